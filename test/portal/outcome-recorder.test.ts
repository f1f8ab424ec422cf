// What the recorder asks of the database, and what runs of outcomes are taken to mean.
import { mock } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { healthOf } from "../../consumer/portal/outcomes/condition.js";
import { OutcomeRecorder, OutcomeTable, WindowOutcomes } from "../../consumer/portal/outcomes/index.js";
import { recordingLog } from "../support/logs.js";
import { tempStore } from "../support/stores.js";

const FAILURE = { reason: "failed", cause: "broken" };
const placed = (id) => ({ id, pageKey: "home", key: `home/${id}`, settings: { id, producer: "p", portlet: "x" } });

describe("instances on one database", () => {
  let store;
  /** The clock is replaced only within the test, so that the test's own time limit keeps the real one. */
  const clocked = (name, body) =>
    test(name, async () => {
      store = await tempStore({});
      mock.timers.enable({ apis: ["setTimeout", "Date"], now: Date.now() });
      await body().finally(() => mock.timers.reset());
    });

  function instance() {
    const statements = [];
    const watch = {
      transformQuery({ node }) {
        if (it.isAway) throw new Error("the database is away");
        statements.push(node);
        return node;
      },
      transformResult: async ({ result }) => result,
    };
    const table = new OutcomeTable(store.db.withPlugin(watch));
    const { log, entries: logged } = recordingLog();
    const recorder = new OutcomeRecorder(table, true, log);
    const it = {
      statements,
      logged,
      view: (failure, id = "a") => recorder.note(placed(id), "view", failure),
      writes: () =>
        statements.filter(({ kind }) => kind === "InsertQueryNode").map(({ values }) => values.values.length),
      health: async () => (await new WindowOutcomes(table, recorder).read("all"))("home", placed("a").settings),
    };
    return it;
  }

  async function pass(seconds, eachSecond = () => {}) {
    for (let i = 0; i < seconds; i++) {
      eachSecond(i);
      mock.timers.tick(1000);
      await turn();
    }
  }

  clocked("a healthy one writes once a minute, and an idle one asks nothing", async () => {
    const one = instance();
    await pass(185, () => ["a", "b", "c"].forEach((id) => one.view(undefined, id)));
    expect(one.writes()).toEqual([3, 3, 3]);
    await pass(60);
    one.statements.length = 0;
    await pass(600);
    expect(one.statements).toEqual([]);
    expect((await instance().health()).runs).toMatchObject([{ count: 185 }]);
  });

  clocked("an outage of many windows is written in bounded batches, and none is left out", async () => {
    const one = instance();
    for (let i = 0; i < 2500; i++) one.view(FAILURE, `w${i}`);
    await pass(2);
    expect(one.writes()).toEqual(Array(10).fill(200));
    await pass(2);
    expect(one.writes().slice(10)).toEqual([200, 200, 100]);
  });

  clocked("what cannot be written waits, with one warning", async () => {
    const one = Object.assign(instance(), { isAway: true });
    one.view(FAILURE);
    await pass(20);
    one.isAway = false;
    await pass(2);
    expect([(await instance().health()).condition, one.logged.length]).toEqual(["failing", 1]);
  });

  clocked("a window that fails on one and works on another is not called recovered until it has settled", async () => {
    const [bad, good, watcher] = [instance(), instance(), instance()];
    await pass(30, (second) => (second % 2 ? good.view() : bad.view(FAILURE)));
    await pass(10, () => good.view());
    expect((await watcher.health()).condition).toBe("intermittent");
    await pass(300);
    expect((await watcher.health()).condition).toBe("recovered");
  });

  clocked("a flapping window keeps a bounded record, and after a day it is cleared away", async () => {
    const one = instance();
    for (let i = 0; i < 1000; i++) one.view(i % 2 ? undefined : { reason: "failed", cause: "\0".repeat(2000) });
    await pass(2);
    const { runs } = await instance().health();
    expect([runs.length, runs[0].cause.length]).toEqual([12, 500]);
    mock.timers.tick(25 * 3600_000);
    expect(await one.health()).toBeUndefined();
    one.view(FAILURE, "b");
    await pass(2);
    expect(await store.db.selectFrom("portal_outcomes").select("window_id").execute()).toEqual([{ window_id: "b" }]);
  });
});

// One letter for each second: a view that was fine (.) or failed (x), an action that was fine (a), failed (F) or
// found its producer away (U).
test.each([
  ["..", "working"],
  [".x", "failing"],
  [".xx.", "recovered"],
  ["x.x.", "intermittent"],
  [".F.", "actionsFail"],
  [".F.a", "recovered"],
  [".U", "actionsFail"],
  [".U.", "recovered"],
])("%s is %s", (letters, condition) => {
  const runs = [...letters].map((letter, second) => ({
    kind: /[.x]/.test(letter) ? "view" : "action",
    reason: { x: "failed", F: "failed", U: "unavailable" }[letter],
    count: 1,
    first: second * 1000,
    last: second * 1000,
  }));
  expect(healthOf(runs, 10_000).condition).toBe(condition);
});
