// A page of six fragments against other page assemblers.
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { measure, type Result, type Subject } from "../harness/measure.js";
import { launchNginx } from "../harness/nginx.js";
import { launchPeer, OTHER_CORE, scratchFile, SERVER_CORE, until, type Server } from "../harness/processes.js";
import { times, whole, type Section } from "../harness/report.js";
import { signIn } from "../harness/sign-in.js";
import {
  benchSite,
  call,
  expectFragments,
  markupRequest,
  markupUrl,
  newDataFolder,
  pageSubject,
  register,
  startPortal,
  startProducer,
} from "../harness/workload.js";

const GZIP = { "accept-encoding": "gzip" };

const bytesOf = (url: string, headers = {}): Promise<number> =>
  new Promise((resolve, reject) => {
    get(url, { headers }, (reply) => resolve(buffer(reply).then(({ length }) => length))).on("error", reject);
  });

export async function pages(): Promise<Section> {
  const producer = await startProducer(OTHER_CORE);
  const url = await markupUrl(producer);
  const fragment = (await call(url, "getMarkup", markupRequest(await register(url)))).markupContext.itemString!;
  const upstream = await launchPeer(OTHER_CORE, "constant.js", scratchFile("fragment.html", fragment), "text/html");
  await until(() => fetch(upstream.url));

  // A row that is set beside the peers has a process to itself, as they have, and as long to warm it up.
  const warmed = (subject: Subject): Subject => ({ ...subject, warmUpSeconds: 30 });
  const alone = async (name: string, page: string): Promise<Subject> =>
    warmed(pageSubject(name, await startPortal(SERVER_CORE, benchSite(producer)), page));
  const store = ["--data", newDataFolder()];
  const other = await startPortal(SERVER_CORE, benchSite(producer), store);
  const peer = (name: string, server: Server): Subject => ({
    name,
    server,
    url: server.url,
    check: (reply) => expectFragments(reply, 6),
  });

  const subjects = {
    cached: pageSubject("wsrp portal, cached", other, "cached"),
    cachedGzip: pageSubject("wsrp portal, cached, gzip", other, "cached", GZIP),
    nginx: peer("nginx, server-side includes", await launchNginx(SERVER_CORE, upstream.url)),
    node: peer("node:http, joining", await launchPeer(SERVER_CORE, "join.js", upstream.url)),
    ours: await alone("wsrp portal", "uncached"),
    tailor: warmed(peer("Tailor", await launchPeer(SERVER_CORE, "tailor.js", upstream.url))),
    changing: await alone("wsrp portal, markup that changes", "changing"),
    built: pageSubject("wsrp portal, links built each time", other, "built"),
    signedIn: pageSubject("wsrp portal, signed in", other, "uncached", { cookie: await signIn(other, store) }),
    gzip: pageSubject("wsrp portal, gzip", other, "uncached", GZIP),
    podium: warmed(peer("Podium", await launchPeer(SERVER_CORE, "podium.js", upstream.url))),
    sixty: await alone("wsrp portal, 60 windows", "sixty"),
  };
  const results = await measure(Object.values(subjects));
  const sizes = [];
  for (const path of ["/pages/cached", "/assets/theme.css", "/assets/portal.js"]) {
    sizes.push(`${path} ${whole(await bytesOf(other.url + path))} to ${whole(await bytesOf(other.url + path, GZIP))}`);
  }
  const servers = [...Object.values(subjects).map(({ server }) => server), producer, upstream];
  await Promise.all(servers.map((server) => server.stop()));

  type Row = keyof typeof subjects;
  const of = (row: Row): Result => results.find(({ name }) => name === subjects[row].name)!;
  const ratio = (a: Row, b: Row): string => times(of(a).perSecond, of(b).perSecond);
  const added = (a: Row, b: Row): string => `${whole(1e6 / of(a).perSecond - 1e6 / of(b).perSecond)} µs`;
  const findings = [
    `Uncached: ${ratio("ours", "tailor")} Tailor, ${ratio("ours", "podium")} Podium, ${ratio("ours", "node")} node:http, ${ratio("ours", "nginx")} nginx`,
    `With markup that is never the same twice: ${ratio("changing", "tailor")} Tailor`,
    `With a producer that builds its links each time: ${ratio("built", "tailor")} Tailor`,
    `Cached: ${ratio("cached", "tailor")} Tailor`,
    `60 windows take ${ratio("ours", "sixty")} the time of six`,
    `Resident memory: ${times(of("ours").megabytes, of("tailor").megabytes)} that of Tailor`,
    `gzip adds ${added("cachedGzip", "cached")} to a cached page`,
    `Bytes with gzip: ${sizes.join("; ")}`,
  ];
  return { title: "Pages of six portlets", results, findings, compares: true };
}
