// An uploaded logo. It is kept as a data: URL, whose type comes from the bytes and never from the file's name.
import { SaxesParser } from "saxes";
import { decodeXml } from "../../../src/text/decode.js";
import { messageOf } from "../../../src/user-error.js";
import { PortalError, type TextKey } from "../text/index.js";

export const LOGO_KILOBYTES = 256;

const SVG = "http://www.w3.org/2000/svg";
const SIGNATURES = {
  "image/png": /^89504e470d0a1a0a/,
  "image/jpeg": /^ffd8ff/,
  "image/gif": /^474946383[79]61/,
  "image/webp": /^52494646.{8}57454250/,
};

const refusal = (key: TextKey, values = {}): PortalError => new PortalError(key, { values, field: "logo" });

/** Browsers run no script in an `<img>`, and the logo is served sandboxed. This is for when it is saved and opened. */
function checkSvg(text: string): void {
  const parser = new SaxesParser({ xmlns: true });
  const refuse = (what: string): never => {
    throw refusal("settings.logoActive", { what });
  };
  let isRoot = true;
  parser.on("processinginstruction", ({ target }) => target === "xml-stylesheet" && refuse("<?xml-stylesheet?>"));
  // A browser would apply these declarations, and our parser does not.
  parser.on("doctype", (doctype) => doctype.includes("[") && refuse("declarations in its DOCTYPE"));
  parser.on("opentag", ({ uri, local, attributes }) => {
    if (isRoot && (uri !== SVG || local !== "svg")) throw refusal("settings.logoType");
    isRoot = false;
    if (/^(script|foreignObject|handler)$/i.test(local) || /xhtml|MathML/.test(uri)) refuse(`<${local}>`);
    for (const { name, local, value } of Object.values(attributes)) {
      if (/^on/i.test(local)) refuse(name);
      if (local === "href" && !/^\s*(#|data:image\/(png|jpe?g|gif|webp)[;,])/i.test(value))
        refuse(`an outside ${name}`);
      if (local === "attributeName" && /href|^\s*on/i.test(value)) refuse(`an animated ${value}`);
    }
  });
  try {
    parser.write(text).close();
  } catch (error) {
    throw error instanceof PortalError ? error : refusal("settings.logoBroken", { cause: messageOf(error) });
  }
}

/** The `data:` URL of a file that is fit to be the logo. */
export function logoFromFile(file: Buffer): string {
  if (file.length > LOGO_KILOBYTES * 1024) throw refusal("settings.logoSize", { most: LOGO_KILOBYTES });
  const start = file.toString("hex", 0, 12);
  const [type] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (type) return `data:${type};base64,${file.toString("base64")}`;
  let text = "";
  try {
    text = decodeXml(file, undefined, "windows-1252");
  } catch {
    // It is refused below, as anything else is that is not text.
  }
  if (!/^\s*</.test(text) || !/<(\w+:)?svg\b/.test(text)) throw refusal("settings.logoType");
  // Stored as UTF-8 with no declaration, so that a browser reads the very characters that were checked.
  const svg = text.trimStart().replace(/^<\?xml\s[^>]*\?>/, "");
  checkSvg(svg);
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
}

export function readLogo(dataUrl: string): { type: string; bytes: Buffer } {
  const [, type = "", data = ""] = /^data:([^;,]*);base64,(.*)$/s.exec(dataUrl) ?? [];
  return { type, bytes: Buffer.from(data, "base64") };
}
