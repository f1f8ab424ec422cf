import fc from "fast-check";
import { Gate } from "../../consumer/client/http/gate.js";

test("no place is overfilled or left idle, each lane keeps its order, and whoever waits is started", () => {
  const step = fc.tuple(
    fc.constantFrom("enter", "enter", "leave", "withdraw"),
    fc.constantFrom("a", "b", "c"),
    fc.nat(),
  );
  fc.assert(
    fc.property(fc.array(step, { size: "medium" }), (steps) => {
      const gate = new Gate(4, 6);
      const [running, waiting] = [[], []];
      const held = (lane) => running.filter((entrant) => entrant.lane === lane).length;
      const take = (list, pick) => list.splice(pick % list.length, 1)[0];
      for (const [action, lane, pick] of steps) {
        const entrant = {
          lane,
          start() {
            expect(waiting.find((other) => other.lane === lane)).toBe(entrant);
            running.push(take(waiting, waiting.indexOf(entrant)));
          },
        };
        if (action === "enter" && waiting.push(entrant) && !gate.enter(entrant)) {
          waiting.pop();
          expect(waiting).toHaveLength(6);
        }
        if (action === "leave" && running.length) gate.leave(take(running, pick));
        if (action === "withdraw" && waiting.length) expect(gate.withdraw(take(waiting, pick))).toBe(true);
        expect([gate.active, gate.waiting]).toEqual([running.length, waiting.length]);
        expect(running.length <= 4 && held(lane) <= 2).toBe(true);
        expect(waiting.filter((other) => running.length < 4 && held(other.lane) < 2)).toEqual([]);
      }
      while (running.length) gate.leave(running.pop());
      expect(waiting).toEqual([]);
    }),
  );
});
