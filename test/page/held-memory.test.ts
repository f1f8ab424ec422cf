// In V8 a part of a string keeps all of it alive. What is remembered of a request or a reply must not hold the rest.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describeWith } from "../support/needs.js";
import { markup } from "../support/scripted-producer.js";
import { tempDatabase } from "../support/stores.js";
import { anchor, setUp, visitorOf } from "./page-host.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function heapBytes() {
  collect();
  return process.memoryUsage().heapUsed;
}

/** What stays on the heap for each of `count` views, after as many to warm up. */
async function heldByEach(count, producer, view) {
  const after = async (first) => {
    for (let i = first; i < first + count; i++) await view(i);
    producer.calls.length = 0;
    return heapBytes();
  };
  const before = await after(0);
  return ((await after(count)) - before) / count;
}

test("cached markup does not hold the reply that it came in", async () => {
  const cacheControl = { expires: -1, userScope: "wsrp:perUser", validateTag: "a tag that is long enough" };
  const reply = markup(`${anchor("render")} and some text after it`, {
    cacheControl,
    preferredTitle: "A title that is long enough",
    locale: "en-GB-oxendict",
    validNewModes: ["urn:example:mode:custom"],
    clientAttributes: [
      { name: "javax.portlet.markup.head.element", value: `<script>${"run();".repeat(50)}` },
      { name: "padding", value: "x".repeat(400_000) },
    ],
  });
  const { host, producer } = await setUp({ handlers: { getMarkup: () => reply } });
  expect(await heldByEach(40, producer, () => visitorOf(host).view())).toBeLessThan(100_000);
  expect(host.counted).toHaveLength(80);
});

describeWith(["postgres"], "on PostgreSQL", () => {
  test("a visitor's id does not hold the rest of their cookies", async () => {
    const location = { database: await tempDatabase(), secretKey: "a key that only the tests use" };
    const reply = markup("<p>Shared</p>", { cacheControl: { expires: -1, userScope: "wsrp:forAll" } });
    const { host, producer } = await setUp({ handlers: { getMarkup: () => reply }, location });
    const view = (i) => {
      const cookie = `wsrp_visitor=${String(i).padStart(22, "0")}; other=${"x".repeat(15_000)}`;
      return visitorOf(host, { user: { id: "user-a" } }, { cookie }).view();
    };
    expect(await heldByEach(300, producer, view)).toBeLessThan(8000);
  });
});
