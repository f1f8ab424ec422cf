import { failureOf } from "../../consumer/client/remote/index.js";
import { fault, hang, htmlError, raw, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { held, rejection, remote, visitor } from "./setup.js";

/** Portlet `a` renders; every other does as `broken` says. */
async function start(broken, settings = {}) {
  const getMarkup = (request, call) =>
    request.portletContext.portletHandle === "a" ? "fine" : producer.broken(request, call);
  const producer = await scriptedProducer({ handlers: { getMarkup }, broken });
  const portal = remote(producer, { breaker: { failures: 3, openSeconds: 600 }, ...settings });
  await portal.ready();
  const user = visitor(portal);
  const fail = async (handles, options) => {
    const errors = [];
    for (const handle of handles) errors.push(await rejection(user.render(handle, {}, options)));
    return errors;
  };
  return { producer, portal, user, fail };
}

test("broken portlets answer at once after repeated failures, and do not shut out their neighbour", async () => {
  const { producer, portal, user, fail } = await start(htmlError);
  expect((await fail("bcbcbcbc")).map((error) => error.kind)).toEqual([
    ...Array(6).fill("http"),
    "unavailable",
    "unavailable",
  ]);
  expect(producer.callsTo("getMarkup")).toHaveLength(6);
  expect(await user.render("a")).toBe("fine");
  expect(portal.status()).toMatchObject({ state: "ready", breaker: "closed", openCircuits: ["b", "c"] });
});

test("a portlet that was stopped for its timeouts still reads as timed out, and only in that window", async () => {
  const { producer, user, fail } = await start(hang);
  const errors = await fail("bbbb", { timeoutMs: 30, circuit: "left" });
  expect([errors[3].kind, failureOf(errors[3]), errors[3].mayHaveArrived]).toEqual(["unavailable", "timeout", false]);
  producer.broken = () => "elsewhere";
  expect(await user.render("b", {}, { circuit: "right" })).toBe("elsewhere");
});

test.each([
  ["faults", fault()],
  ["refusals of one visitor", raw("", {}, 403)],
])("%s do not count", async (_, broken) => {
  const { producer, fail } = await start(broken);
  await fail("bbbbbb");
  expect(producer.callsTo("getMarkup")).toHaveLength(6);
});

test("a producer that fails as a whole is stopped as a whole, until an administrator refreshes it", async () => {
  const { producer, portal, user, fail } = await start(htmlError);
  producer.handlers.getServiceDescription = htmlError;
  await fail("bcd");
  await eventually(() =>
    expect(portal.status()).toMatchObject({
      state: "failing",
      breaker: "open",
      problem: { step: "calls", advice: expect.stringContaining("gateway") },
    }),
  );
  await expect(user.render("a")).rejects.toMatchObject({ kind: "unavailable" });
  producer.handlers.getServiceDescription = producer.usual.getServiceDescription;
  await portal.refresh();
  expect(await user.render("a")).toBe("fine");
});

test("after the pause one trial call goes through, and its success lets in the rest", async () => {
  const trial = held("back");
  const { producer, portal, user, fail } = await start(trial, { breaker: { failures: 2, openSeconds: 0.1 } });
  await producer.stop();
  await fail("aaa");
  await producer.start();
  await eventually(() => expect(portal.status().breaker).toBe("trial"));
  const first = user.render("b");
  await expect(user.render("a")).rejects.toMatchObject({ kind: "unavailable" });
  trial.open();
  expect([await first, await user.render("a"), portal.status().breaker]).toEqual(["back", "fine", "closed"]);
});

test("a portlet that hangs can hold only half the connections", async () => {
  const slow = held();
  const { producer, portal, user } = await start(slow, { limits: { connections: 4, waitingCalls: 3 } });
  const calls = Array.from({ length: 5 }, () => user.render("b"));
  await expect(user.render("b")).rejects.toMatchObject({ kind: "busy" });
  expect(portal.status()).toMatchObject({ activeCalls: 2, waitingCalls: 3 });
  expect(await user.render("a")).toBe("fine");
  slow.open();
  await Promise.all(calls);
  expect(producer.callsTo("getMarkup")).toHaveLength(6);
  expect(portal.status()).toMatchObject({ activeCalls: 0, waitingCalls: 0 });
});

test("the breaker remembers a bounded number of portlets", async () => {
  const { portal, fail } = await start(htmlError, {
    breaker: { failures: 1, openSeconds: 600 },
    limits: { failingPortlets: 2 },
  });
  await fail("bcd");
  expect(portal.status().openCircuits).toEqual(["c", "d"]);
});
