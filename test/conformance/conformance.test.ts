// Takes the application in fixtures/suite through a real producer and portal. Its steps.ts says how it is written.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createProducer } from "../../producer/index.js";
import { packagePath } from "../../src/package-files.js";
import { homePage, testPortal } from "../portal/setup.js";
import { onCleanup } from "../support/cleanup.js";
import { recordingLog } from "../support/logs.js";
import { listen } from "../support/servers.js";
import { Visitor } from "../support/visitor.js";

const RUNS = ["none", "worker"].flatMap((isolation) => [1, 2].map((version) => [version, isolation]));
/** The windows that a chapter needs besides the usual three. */
const EXTRA = {
  lifecycle: ["Unborn", "Fragile"],
  caching: ["Cached"],
  security: ["Secret"],
  unavailableInEvent: ["Brittle"],
  secondApplication: ["older.Plain"],
};
let portal;

beforeAll(async () => {
  const urls = {};
  for (const isolation of ["none", "worker"]) {
    const applications = ["suite", "older"].map((name) => join(import.meta.dirname, "fixtures", name));
    const producer = await createProducer({ applications, isolation, strict: true, log: recordingLog().log });
    onCleanup(() => producer.close());
    urls[isolation] = (await listen(producer.listener)).url;
  }
  const pages = RUNS.flatMap(([version, isolation]) => {
    const producer = `${isolation}${version}`;
    const place = (portlet, id = portlet.toLowerCase().replace(".", "-")) => ({
      id,
      producer,
      portlet: portlet.includes(".") ? portlet : `suite.${portlet}`,
    });
    const page = (name, windows) =>
      homePage(windows, { name: `${producer}-${name.toLowerCase()}`, assemblyTimeoutSeconds: 60 });
    const usual = [place("Main"), place("Main", "twin"), place("Peer")];
    const special = Object.entries(EXTRA).map(([name, more]) =>
      page(name, [...usual, ...more.map((one) => place(one))]),
    );
    return [page("report", [place("Report")]), page("usual", usual), ...special];
  });
  const producers = RUNS.map(([version, isolation]) => ({
    name: `${isolation}${version}`,
    wsdl: `${urls[isolation]}/portlets/wsrp${version}?WSDL`,
    timeoutSeconds: 60,
    userCategories: { ada: "ada" },
    profileFields: ["name", "gender"],
  }));
  portal = await testPortal(undefined, { producers, pages });
  const profile = { name: { nickname: "ada" }, gender: "not declared" };
  portal.identity.identify = async ({ headers }) =>
    headers.cookie?.includes("wsrp_test=ada") ? { id: "ada", displayName: "Ada", roles: ["ada"], profile } : undefined;
});

function bodyOf({ body, multipart }) {
  if (!multipart) return body;
  const form = new FormData();
  for (const [name, value] of Object.entries(multipart)) {
    if (name.includes(".")) form.append("file", new Blob([value], { type: "text/plain" }), name);
    else form.append(name, value);
  }
  return form;
}

function match(promises = {}, text) {
  return Object.entries(promises).map(([promise, pattern]) => {
    const holds = new RegExp(pattern.replace(/^!/, ""), "s").test(text) !== pattern.startsWith("!");
    return [promise, holds ? null : `${pattern} in ${text.slice(-700)}`];
  });
}

const agent = (...place) => ({ "user-agent": [new URL(portal.url).host, ...place].join(" ") });

async function report(producer, ...place) {
  const page = await portal.html(`/pages/${producer}-report`, agent(...place));
  return JSON.parse(Buffer.from(/<pre data-report>([^<]*)/.exec(page)[1], "base64").toString());
}

/** Returns each promise that was checked, with what went wrong or null. */
async function walk(producer, version, name, steps) {
  const visitor = new Visitor(portal.url);
  const found = [];
  let url = `/pages/${producer}-${name in EXTRA ? name.toLowerCase() : "usual"}`;
  let page = "";
  for (const [index, { send = {}, ...step }] of steps.entries()) {
    const headers = { ...agent(version, name, index), "accept-language": "en-GB, fr;q=0.5", "x-private": "1" };
    const link = /data-next href="([^"]*)"/.exec(page)?.[1].replaceAll("&amp;", "&");
    let reply = await visitor.fetch(link ?? url, {
      ...send,
      headers: { ...headers, ...send.headers },
      body: bodyOf(send),
    });
    page = await reply.text();
    const head = [...reply.headers].map(([header, value]) => `${header}: ${value}\n`).join("");
    found.push(...match(step.reply, `${reply.status}\n${head}\n${page}`));
    if (page.includes("data-window=")) url = link ?? url;
    else {
      const location = reply.headers.get("location");
      if (location?.startsWith("/")) url = location;
      if (step.returnBy) url = new URL(location).searchParams.get(step.returnBy);
      reply = await visitor.fetch(url, { headers });
      page = await reply.text();
    }
    found.push(...match(step.page, page));
  }
  return [...found, ...(await report(producer, version, name, 0))];
}

test.each(RUNS)("every promise holds over WSRP %i.0, with isolation %s", async (version, isolation) => {
  const producer = `${isolation}${version}`;
  const { chapters } = await report(producer, version);
  const found = [];
  for (const [name, { title, steps }] of Object.entries(chapters)) {
    const own = await walk(
      producer,
      version,
      name,
      steps.filter((step) => version === 2 || !step.needsVersion2),
    );
    found.push(...own.map(([promise, problem]) => ({ promise: `${title}: ${promise}`, problem })));
  }
  expect(found.filter(({ problem }) => problem !== null)).toEqual([]);
  const numbers = Object.values(chapters).map(({ title }) => Number(/\d+/.exec(title)));
  expect([...new Set(numbers)].sort((a, b) => a - b)).toEqual(Array.from({ length: 22 }, (_, i) => i + 5));
  const published = readFileSync(packagePath("docs/conformance.md"), "utf8").replace(/\s+/g, " ");
  expect(published.match(new RegExp(`\\d+(?= checks over WSRP ${version}\\.0)`))?.[0]).toBe(String(found.length));
});
