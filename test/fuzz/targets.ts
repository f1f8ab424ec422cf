// The parsers that we wrote: for each, valid inputs, pieces of its format, and the one error that it may throw.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { staysInside } from "../../consumer/page/markup/quick-check.js";
import { PageError } from "../../consumer/page/model/page-error.js";
import { writeParameters, writeWindow } from "../../consumer/page/url/page-state.js";
import { applySteps, readPath, splitQuery } from "../../consumer/page/url/read-path.js";
import { readDescriptors } from "../../src/container/descriptor/read.js";
import { DeploymentError } from "../../src/container/errors.js";
import { packagePath } from "../../src/package-files.js";
import { identifyRequest, readRequest, readResponse } from "../../src/protocol/codec.js";
import { SoapFault, WsrpFault } from "../../src/protocol/faults.js";
import { MessageError } from "../../src/protocol/message-error.js";
import { operationsOf } from "../../src/protocol/operations.js";
import { messageWriter } from "../../src/protocol/schema/write.js";
import { readEnvelope, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { writeFault } from "../../src/protocol/soap/fault.js";
import { scanTokens } from "../../src/protocol/url-tokens/scan.js";
import { runAtOnce } from "../../src/steps.js";
import { VERSIONS, wsrpNamespace } from "../../src/protocol/version.js";
import { arbitrary } from "../protocol/arbitrary.js";
import { assertSameAsSaxes } from "../protocol/same-as-saxes.js";

const XML_WORDS = [
  "<![CDATA[",
  "]]>",
  "<!--",
  "-->",
  "<?x ",
  "<!DOCTYPE a>",
  "<a>",
  "</a>",
  "<a/>",
  ' xmlns=""',
  ' xmlns:w="x"',
  "&amp;",
  "x:y",
  "{",
  "true",
];
const MULTIPART = 'multipart/related; boundary=b; start="<r>"';

function soapSeeds() {
  const messages = VERSIONS.flatMap((version) =>
    [...operationsOf(version)].flatMap(([name, { request, response }]) =>
      [
        [name, request],
        [`${name}Response`, response],
      ].map(([element, field]) => {
        const [value] = fc.sample(arbitrary(field), { numRuns: 1, seed: 1 });
        return writeEnvelope(version, messageWriter(element, field, wsrpNamespace(version))(value));
      }),
    ),
  );
  const attached = writeEnvelope(
    2,
    '<w:getMarkupResponse><w:markupContext><w:itemString href="cid:a"/></w:markupContext></w:getMarkupResponse>',
  );
  const multipart = `--b\r\nContent-ID: <r>\r\n\r\n${attached}\r\n--b\r\nContent-ID: <a>\r\nContent-Type: text/html; charset=utf-8\r\n\r\n<p/>\r\n--b--`;
  const fault = writeFault(2, "getMarkup", new WsrpFault("InvalidHandle", "text"));
  return [...messages.filter((xml) => xml.length < 8000), ...Array(8).fill(multipart), ...Array(4).fill(fault)];
}

function readSoap(bytes) {
  assertSameAsSaxes(bytes.toString().trimStart());
  const envelope = readEnvelope(bytes, bytes[0] === 0x2d ? MULTIPART : "text/xml");
  const { name, namespace } = envelope.payload;
  if (!/Response$|^Fault$/.test(name)) {
    const { version, operation } = identifyRequest(envelope);
    return readRequest(version, operation, envelope);
  }
  const version = namespace.includes("v1") ? 1 : 2;
  const asked = name.replace("Response", "");
  return readResponse(version, operationsOf(version).has(asked) ? asked : "getMarkup", envelope);
}

const MARKUP = [
  '<a id="wsrp_rewrite_a" href="wsrp_rewrite?wsrp-urlType=render&amp;wsrp-mode=wsrp:edit&amp;wsrp-navigationalValues=a%3D1%26b/wsrp_rewrite">x</a>',
  '<script>go("wsrp_rewrite?wsrp\\u002DurlType=resource\\x26wsrp-url=http%3A%2F%2Fa%2F\\x26wsrp-requiresRewrite=true\\/wsrp_rewrite")</script>',
  '<table><tr><td><form action="wsrp_rewrite?wsrp-urlType=blockingAction&wsrp-interactionState=%C3%A9&wsrp-fragmentID=f/wsrp_rewrite"><!-- c --><input></form></td></tr></table>',
];

function readMarkup(bytes) {
  const { literals, urls } = scanTokens(bytes.toString(), "ns_");
  assert.equal(literals.length, urls.length + 1);
  runAtOnce(staysInside(bytes.toString()));
}

const write = (state) =>
  writeParameters(state.parameters) + [...state.windows].map((entry) => writeWindow(...entry)).join("");
const read = (path) => applySteps(readPath(splitQuery(path)[0]).steps, { has: (id) => id === "a" || id === "b" });
const STATE =
  writeParameters([{ keys: ["{urn:a}b"], values: ["é", ""] }]) +
  writeWindow("a", { mode: "wsrp:edit", windowState: "wsrp:maximized", navigationalState: "x=1&y=/" });

/** What reads must also write, and then read the same. */
function readPageState(bytes) {
  const written = write(read(bytes.toString()));
  assert.equal(write(read(written)), written);
}

const IBM = `<!DOCTYPE portlet-app-def PUBLIC "-//IBM//DTD Portlet Application 1.1//EN" "portlet_1.1.dtd">
<portlet-app-def><portlet-app uid="u"><portlet-app-name>A</portlet-app-name>
<portlet id="p" href="WEB-INF/web.xml#s"><portlet-name>P</portlet-name><cache><expires>5</expires><shared>no</shared></cache>
<allows><maximized/></allows><supports><markup name="html"><view/><edit/></markup></supports></portlet></portlet-app>
<concrete-portlet-app uid="c"><portlet-app-name>C</portlet-app-name><concrete-portlet href="#p"><portlet-name>Q</portlet-name>
<default-locale>en</default-locale><language locale="en"><title>T</title></language></concrete-portlet></concrete-portlet-app></portlet-app-def>`;
const WEB_XML =
  '<web-app><servlet id="s"><servlet-name>S</servlet-name><servlet-class>a.B</servlet-class></servlet></web-app>';

/** `folder` is for the descriptor, which is read from a file. */
export function targets(folder) {
  writeFileSync(join(folder, "web.xml"), WEB_XML);
  const readDescriptor = (bytes) => {
    writeFileSync(join(folder, "portlet.xml"), bytes);
    readDescriptors(join(folder, "portlet.xml"), "portlet.xml", 2 ** 20);
  };
  return [
    {
      name: "SOAP",
      seeds: soapSeeds(),
      words: [...XML_WORDS, ' xsi:nil="1"', "cid:", "\r\n--b", "_x0020_", "2020-02-30"],
      parse: readSoap,
      errors: [MessageError, SoapFault],
    },
    {
      name: "URL tokens",
      seeds: MARKUP,
      words: [
        "wsrp_rewrite",
        "wsrp_rewrite?",
        "wsrp_rewrite_",
        "/wsrp_rewrite",
        "wsrp-urlType=",
        "&amp;",
        "\\u00",
        "<script>",
        "<!--",
        "<div ",
        "</",
      ],
      parse: readMarkup,
      errors: [],
    },
    {
      name: "page state",
      seeds: [STATE, `${STATE}/b.nx/@action.iq.tt?a=1`, "/@resource.wa.ub.cfull.gs", "/@notice.wa.kfailed/@late.tx"],
      words: ["/", "/@p", ".k", ".v", ".n", ".m", ".s", "/a", "/b", "~", "@", "?"],
      parse: readPageState,
      errors: [PageError],
    },
    {
      name: "descriptors",
      seeds: [readFileSync(packagePath("examples/samples/WEB-INF/portlet.xml"), "utf8"), IBM],
      words: [...XML_WORDS, "<portlet>", "<portlet/>", "*", "VIEW", "../"],
      parse: readDescriptor,
      errors: [DeploymentError],
    },
  ];
}
