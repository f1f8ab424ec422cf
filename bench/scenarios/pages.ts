// A page of six fragments against other page assemblers.
import assert from "node:assert/strict";
import { measure, type Subject } from "../harness/measure.js";
import { launchPeer, OTHER_CORE, scratchFile, SERVER_CORE, until, type Server } from "../harness/processes.js";
import { times, type Section } from "../harness/report.js";
import { signIn } from "../harness/sign-in.js";
import {
  call,
  expectFragments,
  markupRequest,
  markupUrl,
  newDataFolder,
  pageOf,
  register,
  startPortal,
  startProducer,
} from "../harness/workload.js";

export async function pages(): Promise<Section> {
  const producer = await startProducer(OTHER_CORE);
  const url = await markupUrl(producer);
  const fragment = (await call(url, "getMarkup", markupRequest(await register(url)))).markupContext.itemString!;
  const upstream = await launchPeer(OTHER_CORE, "constant.js", scratchFile("fragment.html", fragment), "text/html");
  await until(() => fetch(upstream.url));

  const data = newDataFolder();
  const portal = await startPortal(
    SERVER_CORE,
    {
      producers: [{ name: "bench", wsdl: `${producer.url}/portlets?WSDL` }],
      pages: [pageOf("uncached", "bench", "list.List"), pageOf("cached", "bench", "list.CachedList")],
    },
    data,
  );
  const ours = (name: string, page: string, headers = {}): Subject => ({
    name,
    server: portal,
    url: `${portal.url}/pages/${page}`,
    headers,
    check(reply) {
      expectFragments(reply, 6);
      assert(!reply.includes("wsrp_rewrite"), "links were not rewritten");
    },
  });
  const peer = (name: string, server: Server): Subject => ({
    name,
    server,
    url: server.url,
    check: (reply) => expectFragments(reply, 6),
  });

  const subjects = [
    ours("wsrp portal, cached", "cached"),
    ours("wsrp portal", "uncached"),
    ours("wsrp portal, signed in", "uncached", { cookie: await signIn(portal, data) }),
    peer("Tailor", await launchPeer(SERVER_CORE, "tailor.js", upstream.url)),
    peer("Podium", await launchPeer(SERVER_CORE, "podium.js", upstream.url)),
  ];
  const results = await measure(subjects);
  await Promise.all([...subjects.map(({ server }) => server), producer, upstream].map((server) => server.stop()));

  const [cached, uncached, , tailor, podium] = results.map((result) => result.perSecond) as number[];
  const findings = [
    `Uncached: ${times(uncached!, podium!)} Podium, ${times(uncached!, tailor!)} Tailor`,
    `Cached: ${times(cached!, tailor!)} Tailor`,
  ];
  return { title: "Pages of six portlets", results, findings, compares: true };
}
