// Takes credentials out of messages that an administrator will read. It works on text, since a reply may be ill-formed.
const MASK = "***";

export const SAFE_HEADERS =
  /^(content-(type|length|encoding)|transfer-encoding|soapaction|user-agent|accept-encoding|traceparent|date|server|via|connection|keep-alive|cache-control|vary)$/i;

const SECRET_ELEMENTS = /^(Header|registrationHandle|registrationState|registrationProperties|sessionID|uploadData)$/;
/** What marks the name of a form field, a preference or a header as that of a secret. */
export const SECRET_WORD = /passw|passphrase|pwd|secret|token|cookie|authorization|credential|api[-_]?key/i;
const SECRET_NAME = new RegExp(`\\sname\\s*=\\s*["'][^"']*(${SECRET_WORD.source})`, "i");
const NAMED_ELEMENTS = /^(formParameters|properties|clientAttributes|NamedString|publicValues)$/;
const START_TAG = /<((?:[\w.-]{1,100}:)?(\w{1,100}))(\s[^<>]{0,2000})?>/g;

/** Gateways invent headers for their tokens, so only the values of known ones are shown. */
export function maskHeaders(headers: Record<string, string | string[] | undefined>): [string, string][] {
  const mask = (name: string, value: string): string => {
    if (SAFE_HEADERS.test(name)) return value;
    if (/^cookie$/i.test(name)) return value.replace(/=[^;]*/g, `=${MASK}`);
    if (/^set-cookie$/i.test(name)) return value.replace(/^([^=;]*=)?[^;]*/, `$1${MASK}`);
    return MASK;
  };
  return Object.entries(headers).flatMap(([name, values = []]) =>
    [values].flat().map((value): [string, string] => [name, mask(name, value)]),
  );
}

/** Where an element's content ends: at its end tag, outside any CDATA, or with the text. */
function endOfContent(xml: string, from: number, name: string): number {
  for (let at = from; ;) {
    const end = xml.indexOf(`</${name}`, at);
    const cdata = xml.indexOf("<![CDATA[", at);
    if (end < 0) return xml.length;
    if (cdata < 0 || cdata > end) return end;
    at = xml.indexOf("]]>", cdata);
    if (at < 0) return xml.length;
  }
}

/** `secrets` are texts to hide wherever they stand, as in a fault that repeats one. */
export function maskXml(xml: string, secrets: readonly string[]): string {
  let masked = "";
  let copied = 0;
  for (const { 0: tag, 1: name, 2: local, 3: attributes = "", index } of xml.matchAll(START_TAG)) {
    if (index < copied || attributes.endsWith("/")) continue;
    if (!SECRET_ELEMENTS.test(local!) && !(NAMED_ELEMENTS.test(local!) && SECRET_NAME.test(attributes))) continue;
    masked += xml.slice(copied, index + tag.length) + MASK;
    copied = endOfContent(xml, index + tag.length, name!);
  }
  masked = (masked + xml.slice(copied)).replace(/(sessionID\s*=\s*["']?)[^"'&;<\s]+/gi, `$1${MASK}`);
  return secrets.reduce((text, secret) => text.replaceAll(secret, MASK), masked);
}
