import { Quota } from "../../producer/state/quota.js";
import { describeEachDatabase } from "../support/stores.js";
import { counting, faultOf, lasting, script, SCRIPTED, startLab } from "./lab.js";

describeEachDatabase("caps", (newLocation) => {
  const start = async (limits) => startLab({ ...(await newLocation()), limits });

  test("registrations: in number, even all at once, and in size", async () => {
    const lab = await start({ registrations: 3, registrationBytes: 1000 });
    await expect(lab.consumer().register({ consumerName: "x".repeat(1000) })).rejects.toThrow("limit of 1000 bytes");
    const first = await lab.registered();
    const outcomes = await Promise.all(Array.from({ length: 8 }, () => faultOf(lab.registered())));
    expect(outcomes.filter((outcome) => outcome === "no fault").length).toBeLessThanOrEqual(2);
    await faultOf(lab.registered());
    await expect(lab.registered()).rejects.toThrow("limit of 3 registrations");
    await first.call("deregister");
    await lab.registered();
  });

  test("clones: for one registration, for unregistered callers, and in all", async () => {
    const lab = await start({ clonesPerRegistration: 2, clones: 5 });
    const [a, b] = [await lab.registered(), await lab.registered()];
    const made = [
      await a.clone(),
      await a.clone(),
      await lab.consumer().clone(),
      await lab.consumer().clone(),
      await b.clone(),
    ];
    for (const full of [a, lab.consumer()])
      await expect(full.clone()).rejects.toThrow("limit of 2 clones for one registration");
    await expect(b.clone()).rejects.toThrow("limit of 5 clones");
    await a.call("destroyPortlets", { portletHandles: [made[0]] });
    await a.clone();
  });

  test("clones: the size of one, and of all", async () => {
    const consumer = await (await start({ cloneBytes: 1000, allCloneBytes: 1500 })).registered();
    const [a, b] = [await consumer.clone(), await consumer.clone()];
    await expect(consumer.set(a, { colour: "x".repeat(1000) })).rejects.toThrow("limit of 1000 bytes");
    await consumer.set(a, { colour: "x".repeat(900) });
    await expect(consumer.set(b, { colour: "x".repeat(900) })).rejects.toThrow("1500 bytes");
    await consumer.set(a, { colour: "small" });
    await consumer.set(b, { colour: "x".repeat(900) });
  });

  test.each([{ sessionsPerRegistration: 3 }, { sessions: 3 }])(
    "sessions that nobody returns to give way to those in use: %j",
    async (limits) => {
      const lab = await start(limits);
      script(counting());
      const [regular, crawler] = [lab.consumer().window(), lab.consumer().window()];
      await regular.render();
      await regular.render();
      await crawler.render();
      for (let i = 0; i < 5; i++) {
        lab.clock.advance(1);
        await lab.consumer().window().render();
      }
      expect([await regular.text(), await faultOf(crawler.render())]).toEqual(["3", "InvalidSession"]);
    },
  );

  test("a session in use never ends for another registration's sake", async () => {
    const lab = await start({ sessions: 1 });
    script(counting());
    const window = (await lab.registered()).window();
    await window.render();
    await window.render();
    await expect(lab.consumer().window().render()).rejects.toThrow("limit of 1 sessions");
    expect(await window.text()).toBe("3");
  });

  test("sessions: the size of one, and of all", async () => {
    const lab = await start({ sessionBytes: 3000, allSessionBytes: 4000 });
    const holding = (size) => script((request) => request.getPortletSession().setAttribute("a", "x".repeat(size)));
    holding(3000);
    await expect(lab.consumer().window().render()).rejects.toThrow("limit of 3000 bytes");
    holding(2000);
    const first = lab.consumer().window();
    await first.render();
    await lab.consumer().window().render();
    expect(await faultOf(first.render())).toBe("InvalidSession");
  });

  test("exports: in number, in one call, in all, and by batch", async () => {
    const consumer = await (
      await start({ exports: 2, exportBytes: 1000, allExportBytes: 1000, batchSize: 3 })
    ).registered();
    const large = await consumer.clone();
    await consumer.set(large, { colour: "x".repeat(600) });
    const keep = (...handles) =>
      consumer.call("exportPortlets", {
        portletContext: handles.map((portletHandle) => ({ portletHandle })),
        lifetime: lasting(60),
      });
    expect((await keep(large, large)).failedPortlets[0].reason.value).toContain("one call may move 1000 bytes");
    await expect(keep(large)).rejects.toThrow("1000 bytes is reached");
    await keep(SCRIPTED);
    await expect(keep(SCRIPTED)).rejects.toThrow("limit of 2 exports");
    await expect(keep(...Array(4).fill(SCRIPTED))).rejects.toThrow("the limit is 3");
  });
});

test.each([{ cachedRows: 1 }, { cachedRowBytes: 1 }])(
  "caches that hold next to nothing give the same answers: %j",
  async (limits) => {
    const consumer = await (await startLab({ limits })).registered();
    const clones = [await consumer.clone(), await consumer.clone()];
    for (const clone of clones) await consumer.set(clone, { colour: clone });
    expect(await Promise.all(clones.map((clone) => consumer.get(clone)))).toEqual(clones);
  },
);

test.each([false, true])(
  "filling a quota of 100,000 rows counts the table only a few times (shared: %s)",
  async (shared) => {
    let [rows, counts, refused] = [0, 0, 0];
    const quota = new Quota({ rows: 100_000, bytes: Infinity }, async () => (counts++, { rows, bytes: 0 }), shared);
    for (let i = 0; i < 101_000; i++)
      await quota.spend(
        { rows: 1, bytes: 10 },
        async () => rows++,
        () => refused++,
      );
    expect([rows, refused]).toEqual([100_000, 1000]);
    expect(counts).toBeLessThan(150);
  },
);
