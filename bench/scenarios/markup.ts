// getMarkup against other SOAP stacks: rate, memory, and time from start to first markup.
import { writeRequest } from "../../src/protocol/codec.js";
import { serviceWsdl } from "../../src/protocol/wsdl/definitions.js";
import { packagePath } from "../../src/package-files.js";
import { jaxwsPeer } from "../harness/jaxws.js";
import { askOnce, measure, median, type Result, type Subject } from "../harness/measure.js";
import { newDatabase } from "../harness/postgres.js";
import {
  freePort,
  launch,
  launchPeer,
  scratchFile,
  SERVER_CORE,
  until,
  wsrpCommand,
  type Server,
} from "../harness/processes.js";
import { times, whole, type Section } from "../harness/report.js";
import {
  APPLICATION,
  call,
  checkMarkupReply,
  markupRequest,
  markupUrl,
  newDataFolder,
  register,
  soapHeaders,
  startProducer,
} from "../harness/workload.js";

type Request = Pick<Subject, "headers" | "body" | "check">;

async function millisecondsToMarkup(
  command: (port: number) => string[],
  path: string,
  request: Request,
): Promise<number> {
  const runs: number[] = [];
  while (runs.length < 5) {
    const port = await freePort();
    const started = performance.now();
    const server = launch(SERVER_CORE, port, command(port));
    await until(() => askOnce({ ...request, url: server.url + path }));
    runs.push(performance.now() - started);
    await server.stop();
  }
  return median(runs);
}

export async function markup(): Promise<Section> {
  const data = ["--data", newDataFolder()];
  const producer = await startProducer(SERVER_CORE, data);
  const url = await markupUrl(producer);
  const getMarkup = markupRequest(await register(url));
  const request = {
    headers: soapHeaders("getMarkup"),
    body: writeRequest(2, "getMarkup", getMarkup),
    check: checkMarkupReply,
  };

  // The peers answer with the very fragment that our portlet renders.
  const fragment = scratchFile("fragment.html", (await call(url, "getMarkup", getMarkup)).markupContext.itemString!);
  const reply = scratchFile("reply.xml", await (await fetch(url, { method: "POST", ...request })).text());
  const port = { version: 2, port: "Markup", name: "Markup", address: "http://127.0.0.1/markup" } as const;
  const wsdl = scratchFile("service.wsdl", serviceWsdl([port], `${packagePath("wsdl")}/`));
  const jaxwsCommand = await jaxwsPeer(wsdl, fragment);
  const jaxwsPort = await freePort();
  const peer = (name: string, server: Server): Subject => ({ name, server, url: `${server.url}/markup`, ...request });

  async function oursWith(name: string, portlet: string, store?: string[]): Promise<Subject> {
    const server = await startProducer(SERVER_CORE, store);
    const url = await markupUrl(server);
    const body = writeRequest(2, "getMarkup", markupRequest(await register(url), portlet));
    return { name, server, url, ...request, body, warmUpSeconds: 30 };
  }

  const subjects = [
    peer("node:http, constant bytes", await launchPeer(SERVER_CORE, "constant.js", reply, "text/xml; charset=utf-8")),
    await oursWith("wsrp producer, constant fragment", "list.Constant"),
    { name: "wsrp producer", server: producer, url, ...request, warmUpSeconds: 30 },
    await oursWith("wsrp producer, PostgreSQL", "list.List", ["--database", await newDatabase()]),
    { ...peer("JAX-WS RI, no container", launch(SERVER_CORE, jaxwsPort, jaxwsCommand(jaxwsPort))), warmUpSeconds: 60 },
    peer("soap on Express, no container", await launchPeer(SERVER_CORE, "soap-express.js", fragment, wsdl)),
  ];
  const results = await measure(subjects);
  await Promise.all(subjects.map(({ server }) => server.stop()));

  const ourStart = await millisecondsToMarkup(
    (p) => wsrpCommand(p, "producer", APPLICATION, ...data),
    new URL(url).pathname,
    request,
  );
  const theirStart = await millisecondsToMarkup(jaxwsCommand, "/markup", request);
  const [limit, constant, ours, , jaxws, soap] = results;
  const against = ({ perSecond }: Result): string =>
    `${times(perSecond, jaxws!.perSecond)} JAX-WS, ${times(perSecond, soap!.perSecond)} soap, ${whole((100 * perSecond) / limit!.perSecond)}% of node:http`;
  const findings = [
    `A constant fragment: ${against(constant!)}`,
    `Building 36 links: ${against(ours!)}`,
    `Resident memory: ${times(ours!.megabytes, jaxws!.megabytes)} that of JAX-WS`,
    `Start to first markup: ${whole(ourStart)} ms; JAX-WS ${whole(theirStart)} ms`,
  ];
  return { title: "getMarkup, 4 KB", results, findings, compares: true };
}
