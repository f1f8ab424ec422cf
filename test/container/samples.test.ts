import { createContainer } from "../../src/container/container.js";
import { silentLog } from "../../src/observe/log.js";
import { packagePath } from "../../src/package-files.js";
import { createTestPortal } from "../../src/testing/index.js";
import { onCleanup } from "../support/cleanup.js";

async function samples() {
  const portal = await createTestPortal(packagePath("examples/samples"));
  onCleanup(() => portal.close());
  return portal;
}

test("the samples deploy in strict mode", async () => {
  const container = createContainer({ log: silentLog, strict: true });
  await container.deploy(packagePath("examples/samples"));
  expect([...container.catalog.portlets.keys()]).toContain("samples.Greeter");
  await container.close();
});

test("Greeter: OK stores and leaves, Apply stores and stays, Cancel only leaves", async () => {
  const greeter = await (await samples()).open("Greeter");
  expect(greeter.text).toContain("Hello World");
  await greeter.click("Change the name");
  await greeter.submit({ name: "<b>" }, "Apply");
  expect([greeter.mode, greeter.preferences]).toEqual(["edit", { name: ["<b>"] }]);
  await greeter.submit({ name: " " }, "OK");
  expect(greeter.text).toContain("Enter a name.");
  await greeter.submit({ name: "Dropped" }, "Cancel");
  expect(greeter.text).toContain("Hello <b>");
  await greeter.setMode("edit");
  await greeter.submit({ name: "Oslo" });
  expect(greeter.text).toContain("Hello Oslo");
  await greeter.setMode("help");
  await greeter.click("Back");
  expect(greeter.mode).toBe("view");
});

test("Counter: each window counts alone, and all count together", async () => {
  const portal = await samples();
  const [a, b] = [await portal.open("Counter"), await portal.open("Counter")];
  await a.submit();
  await a.submit();
  await b.submit();
  expect(a.text).toContain("Count: 2 In all your counters: 3");
  await a.submit({}, "Reset");
  expect(b.text).toContain("Count: 1 In all your counters: 1");
});

test("Table: sorts, pages, and shrugs off a page that is not there", async () => {
  const portal = await samples();
  const table = await portal.open("Table");
  await table.click("Seats");
  expect(table.text).toContain("Seats Tram");
  await table.click("Next");
  expect(table.parameters).toEqual({ sort: ["seats"], page: ["2"] });
  expect((await portal.open("Table", { parameters: { page: "99", sort: "x" } })).text).toContain("Page 3 of 3");
});

test("Table and Bookings: a booking travels by an event, once, and keeps the table's place", async () => {
  const portal = await samples();
  const [table, bookings] = [await portal.open("Table"), await portal.open("Bookings")];
  await table.click("Next");
  for (let i = 0; i < 2; i++) await table.submit({}, "Book");
  await bookings.sendEvent("room.booked", "No such room");
  expect([table.parameters.page, bookings.text]).toEqual([["2"], "Baobab Nairobi, 24 seats Cancel"]);
  await bookings.submit();
  expect(bookings.text).toContain("None yet");
});

test("Chart and Table follow the chosen city, and go back to all", async () => {
  const portal = await samples();
  const [cities, chart, table] = [await portal.open("Cities"), await portal.open("Chart"), await portal.open("Table")];
  await cities.click("Tokyo");
  expect(chart.text).toContain("76% of 40 desks in Tokyo");
  expect(table.text).not.toContain("Lisbon");
  await cities.click("All offices");
  expect(chart.text).toContain("of 300 desks in all offices");
});

test("Slow: waits as long as its preference says", async () => {
  const slow = await (await samples()).open("Slow", { preferences: { seconds: "0.01" } });
  expect(slow.text).toContain("This took 0.01 s");
});

test("Cities and Clock: a public parameter and an event", async () => {
  const portal = await samples();
  const [cities, clock] = [await portal.open("Cities"), await portal.open("Clock")];
  await cities.click("Tokyo");
  expect(clock.text).toMatch(/^\d\d:\d\d in Tokyo$/);
  await cities.submit();
  expect(cities.events).toEqual([{ name: "{urn:wsrp-portal:samples}city.pinned", value: "Tokyo" }]);
  await cities.click("Lima");
  await clock.sendEvent("city.pinned", "Lisbon");
  expect(clock.text).toMatch(/in Lima Pinned Tokyo \S+ Lisbon/);
});

test("Files: what is uploaded comes back byte for byte", async () => {
  const files = await (await samples()).open("Files");
  await files.submit();
  expect(files.text).toContain("Choose a file first.");
  await files.submit({ file: { fileName: "big", data: Buffer.alloc(300_000) } });
  expect(files.text).toContain("larger than 256 KB");
  const data = Buffer.from([0, 255, 13, 10]);
  await files.submit({ file: { fileName: "é's.bin", data } });
  const download = await files.fetch(files.link(/^Download/));
  expect(download.body).toEqual(data);
  expect(download.headers["content-disposition"]).toBe("attachment; filename*=UTF-8''%C3%A9%27s.bin");
});
