// The portal under test, and one visitor of it.
import type { Operation } from "../../src/protocol/operations.js";
import { scratchFile } from "../harness/processes.js";
import { replies, url } from "./scripted-producer.js";
import { MeasuredServer } from "./server.js";

const page = (name: string, windows: number, producer: string): object => ({
  name,
  public: true,
  // Until it has had a description that it can read, a window would wait for one.
  ...(producer.startsWith("held") && { assemblyTimeoutSeconds: 2 }),
  columns: [Array.from({ length: windows }, (_, i) => ({ id: `w${i}`, producer, portlet: "echo.Echo" }))],
});
const PATIENT = { timeoutSeconds: 100, breaker: { failures: 1e6 } };
/** It asks for the description again at once, and only once for each connection. */
const ALWAYS_ASKING = { refreshSeconds: 0.01, retrySeconds: 0.01, registration: { enabled: false } };
const settings = {
  producers: [1, 2].flatMap((version) => [
    { name: `v${version}`, wsdl: `${url}/${version}`, ...PATIENT },
    { name: `held${version}`, wsdl: `${url}/${version}/held`, ...PATIENT, ...ALWAYS_ASKING },
  ]),
  pages: [...["v1", "v2", "held1", "held2"].map((name) => page(name, 1, name)), page("twenty", 20, "v2")],
};

export const portal = new MeasuredServer([
  "portal",
  "--config",
  scratchFile("portal.json", JSON.stringify(settings)),
  "--data",
  "portal",
]);

/** The cookie of one visitor, and their URLs by such names as `action 2`. */
let visitor: { cookie: string; urls: Map<string, string> } | undefined;

async function arrive(): Promise<NonNullable<typeof visitor>> {
  const urls = new Map<string, string>();
  let cookie = "";
  for (const version of [1, 2]) {
    const response = await fetch(`${portal.url}/pages/v${version}`, { headers: { cookie } });
    const [, action = "", resource = ""] = /<form action="([^"]*)"><img src="([^"]*)"/.exec(await response.text())!;
    cookie ||= response.headers.getSetCookie()[0]!.split(";")[0]!;
    urls.set(`action ${version}`, action).set(`resource ${version}`, resource);
  }
  return { cookie, urls };
}

/** The status, and the state of a page's first window. */
export async function request(path: string, headers = {}, body?: string): Promise<string> {
  visitor ??= await arrive();
  const target = visitor.urls.get(path) ?? path;
  const method = body === undefined ? "GET" : "POST";
  const response = await fetch(portal.url + target, {
    method,
    body,
    redirect: "manual",
    headers: { cookie: visitor.cookie, ...headers },
  });
  const text = Buffer.from(await response.arrayBuffer()).toString("latin1", 0, 50_000);
  const notice = /@notice.*\.k(.*)/.exec(response.headers.get("location") ?? "")?.[1];
  return `${response.status} ${notice ?? /data-state="(\w+)"/.exec(text)?.[1] ?? ""}`.trim();
}

export async function withReply(operation: Operation, xml: string, send: () => Promise<string>): Promise<string> {
  visitor ??= await arrive();
  replies.set(operation, xml);
  return send().finally(() => replies.clear());
}

export async function atOnce(count: number, send: () => Promise<string>): Promise<string> {
  const answers = await Promise.all(Array.from({ length: count }, () => send().catch(() => "")));
  return `${answers.filter((answer) => /^(200|200 ready|303)$/.test(answer)).length} served`;
}
