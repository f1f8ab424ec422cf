import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually, gate } from "../support/waiting.js";
import { remote, visitor } from "./setup.js";

/** Like a servlet container, it begins a session for a call that brings none. Portlets named `static…` need none. */
async function servletProducer(cookie) {
  let serial = 0;
  const producer = await scriptedProducer({ portlets: ["a", "b", "c", "static1", "static2"] });
  producer.handlers.getMarkup = async ({ portletContext: { portletHandle } }, call) => {
    await producer.pause?.(portletHandle);
    if (portletHandle.startsWith("static")) return "none";
    const known = new RegExp(`${cookie}=(\\d+)`).exec(call.headers.cookie ?? "")?.[1];
    if (!known) call.setCookie(`${cookie}=${++serial}; Path=/`);
    return known ?? String(serial);
  };
  const client = remote(producer);
  const page = (portlets, user = visitor(client), options = {}) =>
    Promise.all(portlets.map((portlet) => user.render(portlet, {}, options)));
  /** Renders a page whose calls are all answered only once they have all arrived. */
  async function inParallel(portlets, user) {
    const { open, opened } = gate();
    let arrived = 0;
    producer.pause = () => (++arrived === portlets.length && open(), opened);
    const started = producer.callsTo("getMarkup").length;
    const rendering = page(portlets, user);
    // They are sent in one turn of the event loop, or else they are waiting for each other.
    await new Promise(setImmediate);
    expect(client.status().activeCalls + producer.callsTo("getMarkup").length - started).toBeGreaterThanOrEqual(
      portlets.length,
    );
    return rendering;
  }
  await client.ready();
  return { producer, client, page, inParallel };
}

test("once a producer has set JSESSIONID unasked, a new visitor's windows share one session", async () => {
  const { page, client, inParallel } = await servletProducer("JSESSIONID");
  await page(["c"]);
  const user = visitor(client);
  expect(await page(["static1", "a", "b", "c"], user)).toEqual(["none", "2", "2", "2"]);
  expect(await inParallel(["a", "b", "c"], user)).toEqual(["2", "2", "2"]);
});

test("a cookie of any other name counts once two calls have raced to set it", async () => {
  const { page, inParallel } = await servletProducer("shop");
  expect((await inParallel(["a", "b"])).sort()).toEqual(["1", "2"]);
  expect(await page(["a", "b"])).toEqual(["3", "3"]);
});

test("portlets that were seen to begin no session are called in parallel", async () => {
  const { page, inParallel } = await servletProducer("JSESSIONID");
  await page(["a"]);
  await page(["static1", "static2"]);
  expect(await inParallel(["static1", "static2", "a"])).toEqual(["none", "none", "2"]);
});

test("a first call that hangs holds the others up only for a while, and other visitors not at all", async () => {
  const { page, producer, client } = await servletProducer("JSESSIONID");
  await page(["a"]);
  const { open, opened } = gate();
  producer.pause = (portlet) => portlet === "a" && opened;
  const user = visitor(client);
  const hanging = user.render("a");
  await eventually(() => expect(producer.callsTo("getMarkup")).toHaveLength(2));
  expect(await page(["b"])).toEqual(["2"]);
  expect(await user.render("b")).toBe("3");
  open();
  await hanging;
});
