// Ten times the usual size, and ten times that: time and memory should grow no faster than the work.
import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeRequest } from "../../src/protocol/codec.js";
import { askOnce, measure, median, type Subject } from "../harness/measure.js";
import { OTHER_CORE, SERVER_CORE, startWsrp } from "../harness/processes.js";
import { whole, type Section } from "../harness/report.js";
import {
  APPLICATION,
  call,
  checkMarkupReply,
  expectFragments,
  LINKS,
  markupRequest,
  markupUrl,
  newDataFolder,
  register,
  soapHeaders,
  startPortal,
  startProducer,
} from "../harness/workload.js";

async function pagesOfSize(): Promise<Section["results"]> {
  const producer = await startProducer(OTHER_CORE);
  const subjects: Subject[] = [];
  for (const size of [1, 10, 100]) {
    const preferences = { paragraphs: String(LINKS * size) };
    const columns = [
      Array.from({ length: 6 }, (_, i) => ({
        id: `w${i}`,
        producer: "bench",
        portlet: "list.List",
        preferences,
      })),
    ];
    const server = await startPortal(SERVER_CORE, {
      producers: [{ name: "bench", wsdl: `${producer.url}/portlets?WSDL` }],
      pages: [{ name: "page", title: "Page", public: true, assemblyTimeoutSeconds: 10, columns }],
    });
    const check = (reply: string): void => expectFragments(reply, 6, LINKS * size);
    subjects.push({
      name: `Page of 6 × ${4 * size} KB`,
      server,
      url: `${server.url}/pages/page`,
      check,
      warmUpSeconds: 5,
    });
  }
  const results = await measure(subjects, { count: 3, seconds: 6 });
  await Promise.all([...subjects.map(({ server }) => server), producer].map((server) => server.stop()));
  return results;
}

async function manyPortlets(count: number): Promise<string> {
  const folder = join(newDataFolder(), "many");
  cpSync(APPLICATION, folder, { recursive: true });
  const portlet = (_: unknown, i: number): string =>
    `<portlet><portlet-name>P${i}</portlet-name><portlet-class>bench.List</portlet-class>
      <supports><mime-type>text/html</mime-type></supports><portlet-info><title>P${i}</title></portlet-info></portlet>`;
  const namespace = "http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd";
  writeFileSync(
    join(folder, "WEB-INF/portlet.xml"),
    `<portlet-app xmlns="${namespace}" version="2.0">${Array.from({ length: count }, portlet).join("")}</portlet-app>`,
  );
  const started = performance.now();
  const producer = await startWsrp(SERVER_CORE, "producer", folder, "--data", newDataFolder());
  const start = performance.now() - started;
  const request = {
    url: await markupUrl(producer),
    headers: soapHeaders("getServiceDescription"),
    body: writeRequest(2, "getServiceDescription", {}),
    check: (reply: string) => assert(reply.includes(`many.P${count - 1}<`)),
  };
  const runs: number[] = [];
  while (runs.length < 31) {
    const asked = performance.now();
    await askOnce(request);
    runs.push(performance.now() - asked);
  }
  const finding = `${whole(count)} portlets: start ${whole(start)} ms, service description ${median(runs).toFixed(1)} ms, ${whole(producer.residentMegabytes())} MB`;
  await producer.stop();
  return finding;
}

/** Copies in batches, and at each size renders clones that are not in memory. */
async function manyClones(sizes: number[]): Promise<string[]> {
  const producer = await startProducer(SERVER_CORE);
  const url = await markupUrl(producer);
  const registration = await register(url);
  const batch = {
    fromRegistrationContext: registration,
    toRegistrationContext: registration,
    fromPortletContexts: Array(1000).fill({ portletHandle: "list.List" }),
  };
  const handles: string[] = [];
  const findings: string[] = [];
  for (const size of sizes) {
    const [before, started] = [handles.length, performance.now()];
    while (handles.length < size)
      handles.push(
        ...(await call(url, "copyPortlets", batch)).copiedPortlets!.map((copy) => copy.newPortletContext.portletHandle),
      );
    const perClone = (performance.now() - started) / (size - before);
    const runs: number[] = [];
    for (const handle of handles.slice(before).filter((_, i) => i % ((size - before) / 2000) === 0)) {
      const body = writeRequest(2, "getMarkup", markupRequest(registration, handle));
      const asked = performance.now();
      await askOnce({ url, headers: soapHeaders("getMarkup"), body, check: checkMarkupReply });
      runs.push(performance.now() - asked);
    }
    findings.push(
      `${whole(size)} clones: ${perClone.toFixed(2)} ms to make one, ${median(runs).toFixed(2)} ms to render one for the first time, ${whole(producer.residentMegabytes())} MB`,
    );
  }
  await producer.stop();
  return findings;
}

export async function scale(): Promise<Section> {
  const results = await pagesOfSize();
  const findings = [await manyPortlets(100), await manyPortlets(1000), ...(await manyClones([10_000, 100_000]))];
  return { title: "Growth with size", results, findings };
}
