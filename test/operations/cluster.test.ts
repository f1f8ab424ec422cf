import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { tempDatabase, tempStore } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { startBalancer } from "./balancer.js";
import { startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

describeWith(["postgres"], "two portals and two producers behind round-robin balancers", () => {
  let producers, portals, front, back, producerStore, releaseFile;
  const count = async (table) => (await producerStore.db.selectFrom(table).selectAll().execute()).length;

  beforeAll(async () => {
    [front, back] = await Promise.all([startBalancer(), startBalancer()]);
    const [ofProducers, ofPortals] = [{ database: await tempDatabase() }, { database: await tempDatabase() }];
    releaseFile = join(tempFolder(), "release");
    const twice = (start) => Promise.all([start(), start()]);
    producers = await twice(() =>
      startNotesProducer(ofProducers, ["--public-url", back.url], { env: { RELEASE_FILE: releaseFile } }),
    );
    back.backends.push(...producers.map(({ url }) => url));
    portals = await twice(() => startNotesPortal(ofPortals, back.url));
    front.backends.push(...portals.map(({ url }) => url));
    producerStore = await tempStore(ofProducers);
    for (const { url } of portals) await new Visitor(url).arrive();
  });

  test("portals that start together register once", async () => {
    expect(await count("producer_registrations")).toBe(1);
  });

  test("two first writes at once, through two portals, leave one clone that has both", async () => {
    const before = await count("producer_clones");
    for (let round = 1; round <= 3; round++) {
      const visitor = new Visitor(front.url);
      await visitor.view();
      expect(await Promise.all(portals.map(({ url }, i) => visitor.add(`n${i}`, { via: url })))).toEqual([true, true]);
      expect((await visitor.view()).notes).toEqual(["n0", "n1"]);
      expect(await count("producer_clones")).toBe(before + round);
    }
  });

  test("a late window that one portal called is filled by the other, with no second call", async () => {
    const visitor = new Visitor(portals[0].url);
    const page = await (await visitor.fetch("/pages/held")).text();
    expect(page).toContain('data-state="loading"');
    const filled = visitor.fetch(portals[1].url + /"(\/pages\/held[^"]*@late[^"]*)"/.exec(page)[1]);
    writeFileSync(releaseFile, "");
    expect(await (await filled).text()).toContain("Released");
    await eventually(() =>
      expect(producers.flatMap(({ stdout }) => stdout.match(/held: rendering/g) ?? [])).toHaveLength(1),
    );
  });

  test("a visitor's journey goes on when one of each is killed in its middle", async () => {
    const visitor = new Visitor(front.url);
    const notes = [];
    const step = async (note) => {
      expect(await visitor.add(note)).toBe(true);
      notes.push(note);
      // Two views reach both portals, each of which has the last view in its cache.
      for (const view of [await visitor.view(), await visitor.view()])
        expect(view).toEqual({ notes, actions: notes.length });
    };
    await visitor.view();
    for (const note of ["a", "b", "c"]) await step(note);
    expect([front.served.size, back.served.size]).toEqual([2, 2]);
    await Promise.all([portals[0].stop("SIGKILL"), producers[1].stop("SIGKILL")]);
    for (const note of ["d", "e", "f"]) await step(note);
    expect((await new Visitor(front.url).view()).notes).toEqual([]);
  });
});
