// What a producer can send to a portal.
import { writeResponse } from "../../src/protocol/codec.js";
import { operationsOf, type Operation } from "../../src/protocol/operations.js";
import type { Field } from "../../src/protocol/schema/table.js";
import { writeEnvelope } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { grownFields, messageWith } from "./fields.js";
import { atOnce, request, withReply } from "./portal.js";
import { describe, markup, token } from "./scripted-producer.js";
import { fill, MB, type Input } from "./server.js";

const [REPLY_LIMIT, FRAGMENT_LIMIT] = [63 * MB, 12 * MB];
/** The most text beyond Latin-1 that this heap reads. */
const WIDE_LIMIT = 47 * MB;

const view = (html: string, type?: string): Promise<string> =>
  withReply("getMarkup", markup(html, type), () => request("/pages/v2"));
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
  "a token of escapes": [3 * MB, (n) => view(token(`render&a=${fill("\\/", n)}`))],
  "a script": [FRAGMENT_LIMIT, (n) => view(`<script>${fill("$(document); // color\n", n)}</script>`)],
  "plain text": [FRAGMENT_LIMIT, (n) => view(fill("if a < b, then 'c' is true\n", n), "text/plain")],
  "plain text of brackets": [FRAGMENT_LIMIT, (n) => view(fill("<", n), "text/plain")],
  "XHTML of empty elements": [FRAGMENT_LIMIT, (n) => view(fill("<i/>", n), "application/xhtml+xml")],
};

const RARE_EURO = `${"a".repeat(999)}€`;

function resource(xml: string, send = () => request("resource 2")): Promise<string> {
  const context = `<w:resourceContext>${xml}</w:resourceContext>`;
  return withReply("getResource", messageWith(2, "getResource", "response", "resourceContext", context), send);
}
const binary = (bytes: number): string => `<w:itemBinary>${fill("AAAA", bytes)}</w:itemBinary>`;
const rewritten = (unit: string, bytes: number): string =>
  `<w:itemString>${fill(unit, bytes)}wsrp_rewrite_</w:itemString><w:requiresRewriting>1</w:requiresRewriting>`;

const DOWNLOADS: Record<string, [limit: number, send: Input["send"]]> = {
  one: [REPLY_LIMIT, (n) => resource(binary(n))],
  "ten at once": [REPLY_LIMIT / 2, (n) => resource(binary(n), () => atOnce(10, () => request("resource 2")))],
  "text with a rare €": [WIDE_LIMIT, (n) => resource(`<w:itemString>${fill(RARE_EURO, n)}</w:itemString>`)],
  "rewritten, with a rare €": [2 * FRAGMENT_LIMIT, (n) => resource(rewritten(RARE_EURO, n))],
  "too long to rewrite": [WIDE_LIMIT, (n) => resource(rewritten(RARE_EURO, n))],
};

function withUpdate(xml: string, send = () => request("action 2")): Promise<string> {
  const operation = "performBlockingInteraction";
  const update = `<w:updateResponse>${xml}</w:updateResponse>`;
  return withReply(operation, messageWith(2, operation, "response", "updateResponse", update), send);
}
const returned = (unit: string, bytes: number): Promise<string> =>
  withUpdate(`<w:markupContext><w:itemString>${fill(unit, bytes)}</w:itemString></w:markupContext>`);
const withEvent = (payload = ""): Promise<string> => withUpdate(`<w:events><w:name>a</w:name>${payload}</w:events>`);
const payload = (xml: string): string => `<w:payload><x xmlns="urn:sweep">${xml}</x></w:payload>`;

function withContext(xml: string): Promise<string> {
  const context = `<w:markupContext>${xml}</w:markupContext>`;
  return withReply("getMarkup", messageWith(2, "getMarkup", "response", "markupContext", context), () =>
    request("/pages/v2"),
  );
}
const headElement = `<w:clientAttributes name="javax.portlet.markup.head.element"><w:value>&lt;style>${"a".repeat(2000)}&lt;/style></w:value></w:clientAttributes>`;
const fault = (text: string): string =>
  writeEnvelope(2, `<soap:Fault><faultcode>soap:Server</faultcode><faultstring>${text}</faultstring></soap:Fault>`);

async function withDescription(version: Version, xml: string): Promise<string> {
  await describe(version, xml);
  return request(`/pages/held${version}`);
}

function manyPortlets(version: Version, bytes: number): Promise<string> {
  const markupTypes = [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }];
  const offeredPortlets = Array.from({ length: bytes / 300 }, (_, i) => ({
    portletHandle: i ? `p${i}` : "echo.Echo",
    markupTypes,
    title: { lang: "en", value: "a" },
  }));
  return withDescription(
    version,
    writeResponse(version, "getServiceDescription", { requiresRegistration: false, offeredPortlets }),
  );
}

const REPLIES: Record<string, [limit: number, send: Input["send"]]> = {
  "an action's markup of quotes": [3 * MB, (n) => returned('"', n)],
  "an action's markup with a rare €": [WIDE_LIMIT, (n) => returned(RARE_EURO, n)],
  "an event's text": [FRAGMENT_LIMIT, (n) => withEvent(payload(fill(RARE_EURO, n)))],
  "an event's elements": [3.5 * MB, (n) => withEvent(payload(fill("<a>b</a>", n)))],
  "a title with a rare €": [
    WIDE_LIMIT,
    (n) => withContext(`<w:preferredTitle>${fill(RARE_EURO, n)}</w:preferredTitle>`),
  ],
  "many modes with a rare €": [
    WIDE_LIMIT,
    (n) => withContext(fill(`<w:validNewModes>${RARE_EURO}</w:validNewModes>`, n)),
  ],
  "rare references to €": [
    REPLY_LIMIT,
    (n) => withContext(`<w:itemString>${fill(`${"a".repeat(999)}&#8364;`, n)}</w:itemString>`),
  ],
  "head elements": [2 * MB, (n) => withContext(fill(headElement, n))],
  "a fault with a rare €": [
    WIDE_LIMIT,
    (n) => withReply("getMarkup", fault(fill(RARE_EURO, n)), () => request("/pages/v2")),
  ],
  "many portlets in 1.0": [15 * MB, (n) => manyPortlets(1, n)],
  "many portlets in 2.0": [15 * MB, (n) => manyPortlets(2, n)],
};

/** Makes the portal ask for an operation's reply, and gives it this one. */
function replyWith(version: Version, operation: Operation, xml: string): Promise<string> {
  if (operation === "getServiceDescription") return withDescription(version, xml);
  return withReply(operation, xml, () => {
    if (operation === "handleEvents") return withEvent();
    if (operation === "getMarkup") return request(`/pages/v${version}`);
    return request(`${operation === "getResource" ? "resource" : "action"} ${version}`);
  });
}

function fieldInputs(version: Version, fieldBytes: number): Input[] {
  const seen = new Set<Field>();
  const operations: Operation[] = [
    "getMarkup",
    "getResource",
    "performBlockingInteraction",
    "handleEvents",
    "getServiceDescription",
  ];
  return operations
    .filter((operation) => operationsOf(version).has(operation))
    .flatMap((operation) =>
      // An event's handler returns what an action does, and the portal does other things with it.
      grownFields(version, operation, "response", operation === "handleEvents" ? new Set() : seen).map(
        ({ name, envelope }) => ({
          name,
          limit: Math.min(fieldBytes, REPLY_LIMIT),
          send: (bytes: number) => replyWith(version, operation, envelope(bytes)),
        }),
      ),
    );
}

const named = (kind: string, inputs: typeof FRAGMENTS): Input[] =>
  Object.entries(inputs).map(([name, [limit, send]]) => ({ name: `${kind}: ${name}`, limit, send }));

export function replyInputs(fieldBytes: number): Input[] {
  return [
    ...named("fragment", FRAGMENTS),
    ...named("download", DOWNLOADS),
    ...named("reply", REPLIES),
    ...fieldInputs(2, fieldBytes),
    ...fieldInputs(1, fieldBytes),
  ];
}
