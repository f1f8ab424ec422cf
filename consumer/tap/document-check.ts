// What the tap finds when the WSDL and its imports pass, and what it keeps of them.
import { MessageError, quoted } from "../../src/protocol/message-error.js";
import { portOf, type Operation } from "../../src/protocol/operations.js";
import type { Version } from "../../src/protocol/version.js";
import { WSDL } from "../../src/protocol/xml/namespaces.js";
import { parseXml, type ParsedElement } from "../../src/protocol/xml/parse.js";
import { charsetOf, decodeXml, EncodingError } from "../../src/text/decode.js";
import { readPolicy, type StatedPolicy } from "../../src/ws-security/policy/read-policy.js";
import { portsIn, type WsdlPort } from "../client/discovery/wsdl-ports.js";
import { displayUrl } from "../client/http/network-error.js";
import { looksLikeHtml } from "../client/http/status-error.js";
import type { Findings } from "../rules/findings.js";
import { addressDifference, checkServices } from "../rules/wsdl.js";
import type { Exchange, Notice } from "./exchange.js";
import type { ReadBody } from "./read-exchange.js";

const GOES_AROUND = "Calls to the addresses in it will go around the tap.";

export class DocumentCheck {
  #policy: StatedPolicy | "unknown" | undefined = "unknown";
  #ports: WsdlPort[] = [];

  constructor(
    private readonly wsdl: URL,
    private readonly findings: Findings,
  ) {}

  /** The policy that applies to an operation. */
  policyFor(operation: Operation | undefined): StatedPolicy | "unknown" | undefined {
    const policy = this.#policy;
    return policy !== "unknown" && policy?.markupOnly && operation && portOf(operation) !== "Markup"
      ? undefined
      : policy;
  }

  checkPort(url: URL, version: Version, operation: Operation): void {
    const here = this.#ports.filter((port) => port.url?.href === url.href);
    if (here.length === 0 || here.some((port) => port.version === version && port.port === portOf(operation))) return;
    this.findings.warning(
      "wrong-port",
      `${operation} of WSRP ${version}.0 goes to the ${here[0]!.port} port of ${here[0]!.version}.0`,
      "Have the consumer read the WSDL again, or correct the addresses and the version that it was given.",
    );
  }

  check({ method, url: address, document, notices, reply }: Exchange, body: ReadBody | undefined): void {
    const url = new URL(address);
    for (const notice of notices) this.#report(notice, url);
    if (!document || method !== "GET" || reply?.status !== 200 || !body?.bytes || !body.isWhole) return;
    const root = this.#parse(body.bytes, reply.headers["content-type"]);
    const isWsdl = typeof root !== "string" && root.name === "definitions" && root.namespace === WSDL;
    if (typeof root === "string" || (document === "wsdl" && !isWsdl)) {
      const problem = typeof root === "string" ? root : `is not a WSDL: its root element is ${quoted(root.name)}`;
      const advice = "Check the address, which for a WSDL often ends in ?WSDL, and that it needs no sign-in page.";
      return this.findings.error(document, `${displayUrl(url)} ${problem}`, advice);
    }
    // WCF and JAX-WS may put the policy beside the bindings, in an import.
    if (isWsdl) this.#policy ??= readPolicy(root);
    if (document !== "wsdl") return;
    this.#policy = readPolicy(root);
    this.#ports = portsIn([{ root, url }]).ports;
    checkServices(root, this.findings);
  }

  /** The root element, or what is wrong. */
  #parse(bytes: Buffer, type: string | undefined): ParsedElement | string {
    if (bytes.length === 0) return "is empty";
    if (looksLikeHtml(bytes)) return "is a web page";
    try {
      // The W3C's own schemas have a DOCTYPE, which our parser refuses and a consumer's may not.
      const text = decodeXml(bytes, charsetOf(type), "windows-1252").replace(/<!DOCTYPE[^[>]*(\[[^\]]*\]?\s*)?>?/, "");
      return parseXml(text);
    } catch (error) {
      if (error instanceof MessageError || error instanceof EncodingError) return `cannot be read: ${error.message}`;
      throw error;
    }
  }

  #report(notice: Notice, url: URL): void {
    const { findings } = this;
    if (notice.kind === "unchanged") {
      const message = `the addresses in ${displayUrl(url)} were not all led through the tap: ${notice.reason}`;
      findings.warning("wsdl-unchanged", message, GOES_AROUND);
    } else if (notice.kind === "port-elsewhere") {
      const { message, advice } = addressDifference(this.wsdl, new URL(notice.origin));
      findings.warning(
        "address-differs",
        message,
        `The tap sends the calls there. Check that the consumer could too. ${advice}`,
      );
    } else if (notice.kind === "import-not-followed") {
      const advice = "The consumer loads it by itself, so check that it can. Use --follow to lead it through the tap.";
      findings.note("import-not-followed", `an import is on ${notice.origin}, which is not the producer's`, advice);
    } else {
      const advice = `${GOES_AROUND} Tap that address, or use --follow.`;
      findings.warning("wsdl-elsewhere", `${displayUrl(url)} redirects to ${notice.origin}`, advice);
    }
  }
}
