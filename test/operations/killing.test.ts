// A write is acknowledged only once it is durable.
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { notesConsumer, startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

const KILLS = 8;
const WRITERS = 4;
const MOST_WRITES = 200;
const LIMIT_MS = 300_000;

/** Kills the server while several writers are at work, after a number of writes that differs from round to round. */
async function killWhileWriting(server, round, write) {
  let acknowledged = 0;
  let killed;
  const writer = async (_, id) => {
    for (let n = 0; n < MOST_WRITES && !killed; n++) {
      if (!(await write(id, `r${round}w${id}n${n}`).catch(() => false))) continue;
      if (++acknowledged > 4 + round * 2) killed ??= server.stop("SIGKILL");
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, writer));
  expect(await killed).toBeNull();
}

describeEachDatabase("SIGKILL during concurrent preference writes", (newLocation) => {
  test(
    "of the producer loses none that it acknowledged",
    async () => {
      const location = await newLocation();
      let producer = await startNotesProducer(location);
      const consumer = await notesConsumer(producer.url);
      // Two writers share each clone.
      const clones = [await consumer.clone(), await consumer.clone()];
      const acknowledged = [[], []];
      for (let round = 0; round < KILLS; round++) {
        await killWhileWriting(producer, round, async (id, note) => {
          await consumer.add(clones[id % 2], note);
          return acknowledged[id % 2].push(note);
        });
        producer = await startNotesProducer(location, ["--port", producer.port]);
        for (const [i, clone] of clones.entries()) {
          expect(await eventually(() => consumer.notesOf(clone))).toEqual(expect.arrayContaining(acknowledged[i]));
        }
      }
    },
    LIMIT_MS,
  );

  test(
    "of the portal loses none that it acknowledged",
    async () => {
      const producer = await startNotesProducer(await newLocation());
      const location = await newLocation();
      let portal = await startNotesPortal(location, producer.url);
      const acknowledged = new Map();
      for (let round = 0; round < KILLS; round++) {
        await new Visitor(portal.url).arrive();
        // Each write is a new visitor's first, since that is when the portal has a clone to record.
        await killWhileWriting(portal, round, async (_, note) => {
          const visitor = new Visitor(portal.url);
          await visitor.view();
          return (await visitor.add(note)) && acknowledged.set(visitor, note);
        });
        portal = await startNotesPortal(location, producer.url, ["--port", portal.port]);
      }
      expect(acknowledged.size).toBeGreaterThan(KILLS * 4);
      for (const [visitor, note] of acknowledged) expect((await visitor.arrive()).notes).toEqual([note]);
    },
    LIMIT_MS,
  );
});
