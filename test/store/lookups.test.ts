import { describeEachDatabase, tempStore } from "../support/stores.js";

describeEachDatabase("lookups by key", (newLocation) => {
  test("each of many at once gets what a query of its own would", async () => {
    const store = await tempStore(await newLocation());
    const { db } = store;
    const names = [
      "",
      "plain",
      "it's",
      'a"b\\c',
      "{a,b}",
      "NULL",
      " é😀 ",
      ...Array.from({ length: 600 }, (_, i) => `n${i}`),
    ];
    const keys = names.map((name, i) => ({ name, value: Buffer.from(i % 2 ? [0, 255, i % 256] : []) }));
    const turns = names.map((name, i) => ({ name, holder: `h${i % 3}`, expires: Number.MAX_SAFE_INTEGER - i }));
    await db.insertInto("signing_keys").values(keys).execute();
    await db.insertInto("window_turns").values(turns).execute();
    const keyOf = store.lookup(db.selectFrom("signing_keys").selectAll(), ["name"], ["value"]);
    const turnOf = store.lookup(db.selectFrom("window_turns").selectAll(), ["holder", "name"]);
    const all = store.lookup(db.selectFrom("window_turns").selectAll(), []);

    const [foundKeys, foundTurns, everything, none] = await Promise.all([
      Promise.all([...names, ...names].map((name) => keyOf(name))),
      Promise.all(turns.map(({ holder, name }) => turnOf(holder, name))),
      all(),
      Promise.all([keyOf("missing"), keyOf("plain\0"), turnOf("h0", "plain")]),
    ]);
    expect(foundKeys).toEqual([...keys, ...keys].map((row) => [row]));
    expect(foundTurns).toEqual(turns.map((row) => [row]));
    expect(everything).toHaveLength(turns.length);
    expect(none).toEqual([[], [], []]);
  });
});
