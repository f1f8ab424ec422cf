import { setTimeout as sleep } from "node:timers/promises";
import { hang } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually, gate } from "../support/waiting.js";
import { anchor, linksOf, setUp, visitorOf } from "./page-host.js";

async function withLateWindow(options) {
  const held = gate();
  let calls = 0;
  const getMarkup = () => {
    const reply = `${anchor("blockingAction")}#${++calls}`;
    return held.opened.then(() => reply);
  };
  const all = await setUp({ handlers: { getMarkup }, page: { assemblyTimeoutSeconds: 0.05 }, ...options });
  const { a } = await all.visitor.view("/page/a.nx");
  expect(a).toMatchObject({ state: "loading", title: "a", markup: "" });
  await eventually(() => expect(calls).toBe(1));
  return { ...all, held, lateUrl: a.lateUrl };
}

const untilAnswered = (host, calls = 1) =>
  eventually(() => expect(host.counted.filter((outcome) => outcome === "producer")).toHaveLength(calls));

describeEachDatabase("a window that misses the assembly timeout", (newLocation) => {
  test.each(["before", "after"])(
    "is filled from the first call, when the browser asks %s it has ended",
    async (when) => {
      const location = await newLocation();
      const { visitor, host, another, held, lateUrl } = await withLateWindow({ location });
      await eventually(async () => expect(await host.rows("late_windows")).toHaveLength(location.database ? 1 : 0));
      const asker = location.database ? visitor.via(await another()) : visitor;
      const early = when === "before" && asker.view(lateUrl);
      held.open();
      if (!early) await untilAnswered(host);
      const page = await (early || asker.view(lateUrl));
      expect(page).toMatchObject({ url: "/page/a.nx", a: { state: "ready", markup: expect.stringMatching(/#1$/) } });
      expect((await asker.act(linksOf(page.a)[0])).status).toBe("done");
      expect((await asker.view(lateUrl)).a.markup).toMatch(/#2$/);
    },
  );

  test("is not given to another visitor", async () => {
    const { host, held, lateUrl } = await withLateWindow({ location: await newLocation() });
    held.open();
    expect((await visitorOf(host).view(lateUrl)).a.markup).toMatch(/#2$/);
  });

  test("is kept for limits.lateSeconds", async () => {
    const { visitor, host, held, lateUrl } = await withLateWindow({
      location: await newLocation(),
      limits: { lateSeconds: 0.001 },
    });
    held.open();
    await untilAnswered(host);
    await sleep(5); // Longer than it is kept.
    await eventually(async () => {
      await host.engine.sweep();
      expect(await host.rows("late_windows")).toEqual([]);
    });
    expect((await visitor.view(lateUrl)).a.markup).toMatch(/#2$/);
  });
});

test("a late window that then times out shows its message", async () => {
  const windows = [{ id: "a", timeoutSeconds: 1, timeoutMessage: "Too slow" }];
  const { visitor } = await setUp({ handlers: { getMarkup: hang }, windows, page: { assemblyTimeoutSeconds: 0.01 } });
  expect((await visitor.view((await visitor.view()).a.lateUrl)).a).toMatchObject({
    state: "timeout",
    message: "Too slow",
  });
});

test.each([{ lateWindows: 1 }, { lateBytes: 10 }])("past %o, a late window is rendered again", async (limits) => {
  const { visitor, host, held, lateUrl } = await withLateWindow({ limits });
  await visitor.view();
  held.open();
  await untilAnswered(host, 2);
  expect((await visitor.view(lateUrl)).a.markup).toMatch(/#3$/);
});
