// npm run soak [-- MINUTES]: mixed traffic through a portal while one of its producers hangs, resets and restarts.
// It fails unless every page is answered by its deadline, and heap, sockets and timers end as they were after warm-up.
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../src/package-files.js";
import { Visitor } from "../test/support/visitor.js";
import {
  freePort,
  launch,
  OTHER_CORE,
  scratch,
  scratchFile,
  SERVER_CORE,
  until,
  wsrpCommand,
  type Server,
} from "./harness/processes.js";
import { APPLICATION, newDataFolder } from "./harness/workload.js";
import { troubledProducer } from "./soak/troubled-producer.js";

const MINUTES = Number(process.argv[2] ?? 10);
const VISITORS = 12;
const VIEWS_PER_VISIT = 40;
const [ASSEMBLY_SECONDS, TIMEOUT_SECONDS] = [1, 2];
/** What the client's own scheduling may add to a deadline. */
const SLACK_MS = 500;
/** Longer than every keep-alive and than the wait of late windows, as they are set below. */
const SETTLE_MS = 15_000;

const applications = [APPLICATION, packagePath("examples/samples")];

/** Caches are set small, so that they are full by the end of the warm-up and what grows after it is a leak. */
async function startWatched(core: string, settings: object, ...args: string[]): Promise<Server> {
  const port = await freePort();
  const config = scratchFile(`${args[0]}.json`, JSON.stringify({ ...settings, server: { keepAliveSeconds: 5 } }));
  const NODE_OPTIONS = `--expose-gc --import=${packagePath("bench/soak/gauges.js")}`;
  const [node, ...rest] = wsrpCommand(
    port,
    ...args,
    "--config",
    config,
    "--log-level",
    "error",
    "--data",
    newDataFolder(),
  );
  const server = launch(core, port, [node!, ...NODE_OPTIONS.split(" "), ...rest]);
  await until(() => fetch(`${server.url}/healthz`));
  return server;
}

type Gauges = Record<"heap" | "sockets" | "timers", number>;

async function gaugesOf({ pid }: Server): Promise<Gauges> {
  const file = join(scratch, `gauges-${pid}`);
  await rm(file, { force: true });
  process.kill(pid, "SIGUSR2");
  return JSON.parse(await until(() => readFile(file, "utf8"))) as Gauges;
}

const steady = await startWatched(OTHER_CORE, { limits: { cachedRows: 100 } }, "producer", ...applications);
const troubled = await troubledProducer(applications);
const producers = Object.entries({ steady, troubled }).map(([name, { url }]) => ({
  name,
  wsdl: `${url}/portlets?WSDL`,
  timeoutSeconds: TIMEOUT_SECONDS,
  breaker: { openSeconds: 2 },
}));
const portlets = ["list.List", "list.CachedList", "samples.Counter", "samples.Table"];
const columns = producers.map(({ name }) => portlets.map((portlet, i) => ({ id: name + i, producer: name, portlet })));
const portal = await startWatched(
  SERVER_CORE,
  {
    producers,
    pages: [{ name: "soak", title: "Soak", public: true, assemblyTimeoutSeconds: ASSEMBLY_SECONDS, columns }],
    limits: { cachedVisitors: 100, markupCacheBytes: "2MB", lateSeconds: 5, sessionIdleSeconds: 20, sweepSeconds: 5 },
  },
  "portal",
);

const seen = { pages: 0, actions: 0, abandoned: 0, placeholders: 0, troubles: 0, slowestMs: 0 };
const failures = new Map<string, number>();
const fail = (what: string): unknown => failures.set(what, (failures.get(what) ?? 0) + 1);
const pick = <T>(items: T[]): T | undefined => items[Math.floor(Math.random() * items.length)];

/** Views a page, and then follows a link, posts a form, or walks away from a request. Returns where that leads. */
async function browse(visitor: Visitor, path: string): Promise<string> {
  const started = performance.now();
  const response = await visitor.fetch(path, { signal: AbortSignal.timeout(30_000) });
  const page = await response.text();
  const took = performance.now() - started;
  seen.pages++;
  seen.slowestMs = Math.max(seen.slowestMs, Math.round(took));
  if (response.status !== 200 || !page.includes("</html>")) fail(`a page was not whole (status ${response.status})`);
  if (took > ASSEMBLY_SECONDS * 1000 + SLACK_MS) fail("a page missed its deadline");
  const ready = (producer: string): number =>
    page.match(new RegExp(`data-window="${producer}\\d" data-state="ready"`, "g"))?.length ?? 0;
  if (ready("steady") < portlets.length) fail("a window of the steady producer was not shown");
  seen.placeholders += portlets.length - ready("troubled");

  const urls = (pattern: RegExp): string[] => [...page.matchAll(pattern)].map((match) => match[1]!);
  const [dice, action] = [Math.random(), pick(urls(/ action="([^"]*@action[^"]*)"/g))];
  if (dice < 0.15 && action) {
    seen.actions++;
    const posted = await visitor.fetch(action, {
      method: "POST",
      body: new URLSearchParams(),
      signal: AbortSignal.timeout(30_000),
    });
    await posted.arrayBuffer();
    if (posted.status !== 303) fail(`an action was answered with ${posted.status}`);
    return posted.headers.get("location") ?? path;
  }
  if (dice < 0.2) {
    seen.abandoned++;
    await (await visitor.fetch(path)).body!.cancel();
  }
  // Not the title bars' links, which would maximise a window and hide the others.
  return pick(urls(/<a href="(\/pages\/soak\/[^"@]*)"/g).filter((url) => !/\.[ms]/.test(url))) ?? path;
}

async function traffic(minutes: number): Promise<void> {
  const end = Date.now() + minutes * 60_000;
  const visit = async (): Promise<void> => {
    while (Date.now() < end) {
      const visitor = new Visitor(portal.url);
      for (let views = 0, path = "/pages/soak"; views < VIEWS_PER_VISIT && Date.now() < end; views++, await sleep(30)) {
        path = await browse(visitor, path).catch((error: Error) => (fail(error.message), "/pages/soak"));
      }
    }
  };
  const trouble = async (): Promise<void> => {
    for (; Date.now() < end; seen.troubles++, await sleep(5000)) await troubled.nextTrouble();
  };
  await Promise.all([trouble(), ...Array.from({ length: VISITORS }, visit)]);
  await sleep(SETTLE_MS);
}

await until(async () => {
  if (!(await (await fetch(`${portal.url}/pages/soak`)).text()).includes("Count: 0")) throw new Error("not ready");
});
await traffic(MINUTES * 0.2);
const before = { portal: await gaugesOf(portal), producer: await gaugesOf(steady) };
await traffic(MINUTES * 0.8);
const after = { portal: await gaugesOf(portal), producer: await gaugesOf(steady) };

console.log(seen);
for (const name of ["portal", "producer"] as const) {
  const [a, b] = [before[name], after[name]];
  console.log(
    `${name}: heap ${a.heap.toFixed(1)} → ${b.heap.toFixed(1)} MB, sockets ${a.sockets} → ${b.sockets}, timers ${a.timers} → ${b.timers}`,
  );
  if (b.heap > a.heap * 1.1 || b.sockets > a.sockets + 4 || b.timers > a.timers + 4)
    fail(`the ${name} did not end flat`);
}
for (const [what, count] of failures) console.error(`FAILED ${count} times: ${what}`);
process.exit(failures.size ? 1 : 0);
