import fc from "fast-check";
import { RequestQueue } from "../../consumer/client/http/request-queue.js";

test("no connection is overbooked or left idle, each portlet keeps its order, and whoever waits is started", () => {
  const step = fc.tuple(fc.constantFrom("add", "add", "release", "withdraw"), fc.constantFrom("a", "b", "c"), fc.nat());
  fc.assert(
    fc.property(fc.array(step, { size: "medium" }), (steps) => {
      const queue = new RequestQueue(4, 6);
      const [running, waiting] = [[], []];
      const held = (portlet) => running.filter((request) => request.portlet === portlet).length;
      const take = (list, pick) => list.splice(pick % list.length, 1)[0];
      for (const [action, portlet, pick] of steps) {
        const request = {
          portlet,
          start() {
            expect(waiting.find((other) => other.portlet === portlet)).toBe(request);
            running.push(take(waiting, waiting.indexOf(request)));
          },
        };
        if (action === "add" && waiting.push(request) && !queue.add(request)) {
          waiting.pop();
          expect(waiting).toHaveLength(6);
        }
        if (action === "release" && running.length) queue.release(take(running, pick));
        if (action === "withdraw" && waiting.length) expect(queue.withdraw(take(waiting, pick))).toBe(true);
        expect([queue.active, queue.waiting]).toEqual([running.length, waiting.length]);
        expect(running.length <= 4 && held(portlet) <= 2).toBe(true);
        expect(waiting.filter((other) => running.length < 4 && held(other.portlet) < 2)).toEqual([]);
      }
      while (running.length) queue.release(running.pop());
      expect(waiting).toEqual([]);
    }),
  );
});
