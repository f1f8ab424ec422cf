// SOAP 1.1 envelopes.
import { runAtOnce, STEP_SIZE, type Steps } from "../../steps.js";
import { charsetOf, decodeInPieces, decodeText, EncodingError, xmlCharset } from "../../text/decode.js";
import { flatCopy } from "../../text/flat-copy.js";
import { splitMultipart, type Attachment } from "../attachments.js";
import { MessageError, quoted } from "../message-error.js";
import { PREFIX } from "../schema/write.js";
import { wsrpNamespace, type Version } from "../version.js";
import { SOAP_12_ENVELOPE, SOAP_ENVELOPE, XSI } from "../xml/namespaces.js";
import { parseXml, parseXmlPieces, type ParsedElement, type XmlLimits } from "../xml/parse.js";

export const SOAP_CONTENT_TYPE = "text/xml; charset=utf-8";

export interface Envelope {
  root: ParsedElement;
  header: ParsedElement | undefined;
  /** The first element in the body. */
  payload: ParsedElement;
  /** Absent unless the message was multipart. */
  attachments?: Attachment[];
}

const start = (version: Version): string =>
  `<soap:Envelope xmlns:soap="${SOAP_ENVELOPE}" xmlns:${PREFIX}="${wsrpNamespace(version)}" xmlns:xsi="${XSI}">`;
const START = { 1: flatCopy(start(1)), 2: flatCopy(start(2)) };

/** `header` is the XML inside `soap:Header`. */
export function writeEnvelope(version: Version, payload: string, header?: string): string {
  const head = header ? `<soap:Header>${header}</soap:Header>` : "";
  return `${START[version]}${head}<soap:Body>${payload}</soap:Body></soap:Envelope>`;
}

export const parseEnvelope = (xml: string, limits?: XmlLimits): Envelope => envelopeOf(parseXml(xml, limits));

function envelopeOf(root: ParsedElement): Envelope {
  if (root.namespace === SOAP_12_ENVELOPE) throw new MessageError("not-soap", "this is SOAP 1.2; WSRP uses SOAP 1.1");
  if (root.name !== "Envelope" || root.namespace !== SOAP_ENVELOPE) {
    throw new MessageError(
      "not-soap",
      `expected a SOAP 1.1 Envelope, found ${quoted(root.name)} in ${quoted(root.namespace)}`,
    );
  }
  const payload = root.child("Body", SOAP_ENVELOPE)?.firstChild;
  if (!payload) throw new MessageError("not-soap", "the SOAP Body is missing or empty");
  return { root, header: root.child("Header", SOAP_ENVELOPE), payload };
}

export interface EnvelopeOptions {
  limits?: XmlLimits;
  /** The encoding of bytes that are not the UTF-8 that they claim to be. Without it they are an error. */
  fallbackEncoding?: string;
}

/** Up to this size a message is read in one step, by the quicker parser. */
export const ONE_STEP_BYTES = 8 * STEP_SIZE;

/** Reads an HTTP body that is no longer compressed: plain or multipart, in whichever encoding it declares. */
export function readEnvelope(bytes: Buffer, contentType = "", options: EnvelopeOptions = {}): Envelope {
  return runAtOnce(readEnvelopeInSteps(bytes, contentType, options));
}

export function* readEnvelopeInSteps(bytes: Buffer, contentType = "", options: EnvelopeOptions = {}): Steps<Envelope> {
  const { limits, fallbackEncoding } = options;
  const multipart = /^\s*multipart\//i.test(contentType) ? yield* splitMultipart(bytes, contentType) : undefined;
  const { body, type } = multipart?.root ?? { body: bytes, type: contentType };
  const charset = xmlCharset(body, charsetOf(type));
  try {
    const envelope = envelopeOf(
      body.length <= ONE_STEP_BYTES
        ? parseXml(decodeText(body, charset, fallbackEncoding), limits)
        : yield* parseXmlPieces(decodeInPieces(body, charset, fallbackEncoding), limits),
    );
    return multipart ? { ...envelope, attachments: multipart.attachments } : envelope;
  } catch (error) {
    throw error instanceof EncodingError
      ? new MessageError("ill-formed", `cannot decode the XML: ${error.message}`)
      : error;
  }
}
