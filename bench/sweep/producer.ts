// What a consumer can send to a producer.
import { gzipSync } from "node:zlib";
import { operationsOf, type Operation } from "../../src/protocol/operations.js";
import type { Field } from "../../src/protocol/schema/table.js";
import type { Version } from "../../src/protocol/version.js";
import { packagePath } from "../../src/package-files.js";
import { grownFields, messageWith } from "./fields.js";
import { fill, MB, MeasuredServer, type Input } from "./server.js";

const LIMIT = 47 * MB;

export const producer = new MeasuredServer(["producer", packagePath("bench/sweep/echo"), "--data", "producer"]);

async function post(body: string | Buffer, headers = {}): Promise<string> {
  const response = await fetch(`${producer.url}/portlets`, { method: "POST", body, headers });
  const fault = /<faultstring[^>]*>([^<]{0,40})/.exec(await response.text());
  return fault?.[1] ?? String(response.status);
}

const action = (xml: string): string =>
  messageWith(
    2,
    "performBlockingInteraction",
    "request",
    "interactionParams",
    `<w:interactionParams><w:portletStateChange>readOnly</w:portletStateChange>${xml}</w:interactionParams>`,
  );
const field = (xml: string): string =>
  action(`<w:formParameters name="a"><w:value>${xml}</w:value></w:formParameters>`);
const upload = (xml: string): string =>
  action(`<w:uploadContexts><w:mimeType>a/b</w:mimeType><w:uploadData>${xml}</w:uploadData></w:uploadContexts>`);
const numbered = (bytes: number, one: (i: number) => string): string =>
  Array.from({ length: bytes / one(10_000).length }, (_, i) => one(i)).join("");

const extension = (xml: string): string => action(`<w:extensions><x xmlns="urn:sweep">${xml}</x></w:extensions>`);
/** Nearly as many attributes as one element may have. */
const PREFIXED = numbered(190_000, (i) => `xmlns:p${i}="u${i}" p${i}:a="p${i}:a" `);

const MULTIPART = { "content-type": "multipart/related; boundary=b" };
const attached = (encoding: string, data: string, holder = upload): string =>
  `--b\r\n\r\n${holder("cid:a")}\r\n--b\r\nContent-ID: <a>\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${data}\r\n--b--`;

const large = (name: string, send: Input["send"], limit = LIMIT): Input => ({ name: `request: ${name}`, limit, send });

function fieldInputs(version: Version, fieldBytes: number): Input[] {
  const seen = new Set<Field>();
  // A shared type is grown in the first message that has it, so those that a portlet reads come first.
  const first: Operation[] = ["getMarkup", "performBlockingInteraction", "getResource"];
  const operations = [...new Set([...first, ...operationsOf(version).keys()])];
  return operations
    .filter((operation) => operationsOf(version).has(operation))
    .flatMap((operation) => grownFields(version, operation, "request", seen))
    .map(({ name, envelope }) => ({ name, limit: Math.min(fieldBytes, LIMIT), send: (n) => post(envelope(n)) }));
}

export function requestInputs(fieldBytes: number): Input[] {
  return [
    large("an upload", (n) => post(upload(fill("AAAA", n)))),
    large("an upload in lines", (n) => post(upload(fill(`${"A".repeat(76)}\r\n`, n)))),
    large("an attachment", (n) => post(attached("binary", fill("a", n)), MULTIPART)),
    large("a quoted-printable attachment", (n) => post(attached("quoted-printable", fill("=D0", n)), MULTIPART)),
    large("a field of references", (n) => post(field(fill("&lt;", n)))),
    large("a field with a rare €", (n) => post(field(fill(`${"a".repeat(999)}€`, n)))),
    large("a reference without end", (n) => post(field(`&${fill("\r", n)}`))),
    large("bad UTF-8 after many lines", (n) => post(Buffer.from(field(`${fill("\n", n)}\xff`), "latin1"))),
    large("prefixed attributes", (n) => post(extension(fill(`<a ${PREFIXED}/>`, n))), 3.5 * MB),
    large("too many attributes", (n) => post(extension(`<a ${numbered(n, (i) => `a${i}="" `)}/>`)), 4 * MB),
    large("many elements", (n) => post(extension(fill("<a>b</a>", n))), 1.5 * MB),
    large(
      "many fields",
      (n) => post(action(fill('<w:formParameters name="a"><w:value>b</w:value></w:formParameters>', n))),
      4 * MB,
    ),
    large("a field of CDATA sections", (n) => post(field(fill(`<![CDATA[${"a".repeat(999)}€]]>`, n)))),
    large("an attribute with a rare €", (n) =>
      post(action(`<w:formParameters name="${fill(`${"a".repeat(999)}€`, n)}"/>`)),
    ),
    large("an attached field with a rare €", (n) =>
      post(attached("binary", fill(`${"a".repeat(999)}€`, n), field), MULTIPART),
    ),
    large("twenty compressed at once", async (n) => {
      const body = gzipSync(upload(fill("AAAA", n)));
      const answers = await Promise.all(Array.from({ length: 20 }, () => post(body, { "content-encoding": "gzip" })));
      return `${answers.filter((answer) => answer === "200").length} served`;
    }),
    ...fieldInputs(2, fieldBytes),
    ...fieldInputs(1, fieldBytes),
  ];
}
