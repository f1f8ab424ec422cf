// What a visitor, or a producer, can send to a portal.
import type { Operation } from "../../src/protocol/operations.js";
import type { Field } from "../../src/protocol/schema/table.js";
import { scratchFile } from "../harness/processes.js";
import { grownFields, messageWith } from "./fields.js";
import { markup, replies, token, url } from "./scripted-producer.js";
import { fill, MB, MeasuredServer, type Input } from "./server.js";

const [FORM_LIMIT, REPLY_LIMIT, FRAGMENT_LIMIT, HEADER_LIMIT] = [31 * MB, 63 * MB, 12 * MB, 59_000];

const page = (name: string, windows: number): object => ({
  name,
  public: true,
  columns: [Array.from({ length: windows }, (_, i) => ({ id: `w${i}`, producer: "p", portlet: "a" }))],
});
const settings = {
  producers: [{ name: "p", wsdl: url, timeoutSeconds: 100, breaker: { failures: 1e6 } }],
  pages: [page("one", 1), page("twenty", 20)],
};

export const portal = new MeasuredServer([
  "portal",
  "--config",
  scratchFile("portal.json", JSON.stringify(settings)),
  "--data",
  "portal",
]);

let visitor: { cookie: string; action: string; resource: string } | undefined;

async function arrive(): Promise<NonNullable<typeof visitor>> {
  const response = await fetch(`${portal.url}/pages/one`);
  const [, action = "", resource = ""] = /<form action="([^"]*)"><img src="([^"]*)"/.exec(await response.text())!;
  return { cookie: response.headers.getSetCookie()[0]!.split(";")[0]!, action, resource };
}

/** The status, and the state of a page's first window. */
async function request(path: string, headers = {}, body?: string): Promise<string> {
  visitor ??= await arrive();
  const target = path === "action" || path === "resource" ? visitor[path] : path;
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

async function withReply(operation: Operation, xml: string, send: () => Promise<string>): Promise<string> {
  visitor ??= await arrive();
  replies.set(operation, xml);
  return send().finally(() => replies.clear());
}

async function atOnce(count: number, send: () => Promise<string>): Promise<string> {
  const answers = await Promise.all(Array.from({ length: count }, () => send().catch(() => "")));
  return `${answers.filter((answer) => /^(200|200 ready|303)$/.test(answer)).length} served`;
}

const urlEncoded = (body: string): Promise<string> =>
  request("action", { "content-type": "application/x-www-form-urlencoded" }, body);
const multipart = (disposition: string, data: string): Promise<string> =>
  request(
    "action",
    { "content-type": "multipart/form-data; boundary=b" },
    `--b\r\nContent-Disposition: form-data; name="a"${disposition}\r\n\r\n${data}\r\n--b--\r\n`,
  );
const LINE = `${"a".repeat(60)}\r\n`;

const FORMS: Record<string, Input["send"]> = {
  "%D0%B0": (n) => urlEncoded(`a=${fill("%D0%B0", n)}`),
  "+": (n) => urlEncoded(`a=${fill("+", n)}`),
  "lines of text": (n) => multipart("", fill(LINE, n)),
  "line ends": (n) => multipart("", fill("\r", n)),
  "a long name": (n) => urlEncoded(`${fill("%22", n)}=a`),
  "many fields": (n) => urlEncoded(fill(`a=${"b".repeat(3300)}&`, n)),
  "an upload": (n) => multipart('; filename="a"', fill("a", n)),
  "an upload of near boundaries": (n) => multipart('; filename="a"', fill("\r\n--c", n)),
  "ten uploads at once": (n) => atOnce(10, () => multipart('; filename="a"', fill("a", n))),
};

const URLS: Record<string, Input["send"]> = {
  "one window's state": (n) => request(`/pages/twenty/w0.n${fill("a", n)}`),
  segments: (n) => request(`/pages/twenty${fill("/w1.smaximized", n)}`),
  "public values": (n) => request(`/pages/twenty/@p.ka${fill(".va", n)}`),
  "a query": (n) => request(`/pages/twenty?${fill("wsrp-a=%41&", n)}`),
  "Accept-Language": (n) => request("/pages/twenty", { "accept-language": fill("de-CH;q=0.5, ", n) }),
  "User-Agent": (n) => request("/pages/twenty", { "user-agent": fill("Android ", n) }),
  Cookie: (n) => request("/pages/twenty", { cookie: `a${fill(" ", n)}a` }),
  Range: (n) => request("resource", { range: `bytes=${fill("0-1,", n)}` }),
};

const view = (html: string, type?: string): Promise<string> =>
  withReply("getMarkup", markup(html, type), () => request("/pages/one"));
const LINK = `<a href="${token("render&wsrp-navigationalState=a")}">a</a>`;

const FRAGMENTS: Record<string, [limit: number, send: Input["send"]]> = {
  paragraphs: [FRAGMENT_LIMIT, (n) => view(fill(`<p>${"a".repeat(60)}</p>`, n))],
  "paragraphs with a rare €": [FRAGMENT_LIMIT, (n) => view(fill(`<p>${"a".repeat(999)}€</p>`, n))],
  "too long for the heap": [REPLY_LIMIT, (n) => view(fill(`<p>${"a".repeat(999)}€</p>`, n))],
  "<tr><td>1<td>2<td>3": [2 * MB - 100, (n) => view(`<table>${fill("<tr><td>1<td>2<td>3", n)}</table>`)],
  "unclosed elements": [2 * MB - 100, (n) => view(fill("<div><b>", n))],
  links: [99_000 * LINK.length, (n) => view(fill(LINK, n))],
  "too many links": [FRAGMENT_LIMIT, (n) => view(fill(LINK, n))],
  "namespace tokens": [FRAGMENT_LIMIT, (n) => view(fill("wsrp_rewrite_", n))],
  "unfinished tokens": [MB, (n) => view(fill("%2Fwsrp_rewrite?", n))],
  "a token of backslashes": [3 * MB, (n) => view(token(`render&a=${fill("\\", n)}`))],
  "plain text of brackets": [FRAGMENT_LIMIT, (n) => view(fill("<", n), "text/plain")],
  "XHTML of empty elements": [FRAGMENT_LIMIT, (n) => view(fill("<i/>", n), "application/xhtml+xml")],
};

function download(bytes: number, send: () => Promise<string>): Promise<string> {
  const context = `<w:resourceContext><w:itemBinary>${fill("AAAA", bytes)}</w:itemBinary></w:resourceContext>`;
  return withReply("getResource", messageWith("getResource", "response", "resourceContext", context), send);
}

export function portalInputs(fieldBytes: number): Input[] {
  const seen = new Set<Field>();
  const causes = { getMarkup: "/pages/one", getResource: "resource", performBlockingInteraction: "action" };
  return [
    ...Object.entries(FORMS).map(([name, send]) => ({ name: `form: ${name}`, limit: FORM_LIMIT, send })),
    ...Object.entries(URLS).map(([name, send]) => ({ name: `URL or header: ${name}`, limit: HEADER_LIMIT, send })),
    ...Object.entries(FRAGMENTS).map(([name, [limit, send]]) => ({ name: `fragment: ${name}`, limit, send })),
    { name: "download: one", limit: REPLY_LIMIT, send: (n) => download(n, () => request("resource")) },
    {
      name: "download: ten at once",
      limit: REPLY_LIMIT / 2,
      send: (n) => download(n, () => atOnce(10, () => request("resource"))),
    },
    ...(Object.entries(causes) as [Operation, string][]).flatMap(([operation, path]) =>
      grownFields(operation, "response", seen).map(({ name, envelope }) => ({
        name: `field: ${name}`,
        limit: Math.min(fieldBytes, REPLY_LIMIT),
        send: (bytes: number) => withReply(operation, envelope(bytes), () => request(path)),
      })),
    ),
  ];
}
