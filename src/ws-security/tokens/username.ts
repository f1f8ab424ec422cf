import { createHash, randomBytes } from "node:crypto";
import { escapeAttribute } from "../../protocol/xml/escape.js";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { newId } from "../elements.js";
import { BASE64, PASSWORD_DIGEST, PASSWORD_TEXT, WSSE, WSU } from "../names.js";
import { timeText } from "../time.js";
import type { Token } from "./token.js";

export interface UsernameToken {
  name: string;
  password: string | undefined;
  isDigest: boolean;
  nonce: Buffer | undefined;
  /** As it was written, since that is what a digest covers. */
  created: string | undefined;
}

function passwordXml(password: string, digest: boolean, created: string): string {
  const nonce = randomBytes(16);
  const text = digest
    ? createHash("sha1").update(nonce).update(created).update(password).digest("base64")
    : escapeAttribute(password);
  return (
    `<wsse:Password Type="${digest ? PASSWORD_DIGEST : PASSWORD_TEXT}">${text}</wsse:Password>` +
    `<wsse:Nonce EncodingType="${BASE64}">${nonce.toString("base64")}</wsse:Nonce><wsu:Created>${created}</wsu:Created>`
  );
}

export function writeUsernameToken(
  name: string,
  { password, digest }: { password?: string; digest: boolean },
  now: number,
): Token {
  const id = newId("Username");
  const proof = password === undefined ? "" : passwordXml(password, digest, timeText(now));
  const start = `<wsse:UsernameToken xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}" wsu:Id="${id}">`;
  return {
    kind: "username",
    id,
    xml: `${start}<wsse:Username>${escapeAttribute(name)}</wsse:Username>${proof}</wsse:UsernameToken>`,
  };
}

export function readUsernameToken(element: ParsedElement): UsernameToken {
  const password = element.child("Password");
  const nonce = element.child("Nonce");
  return {
    name: element.child("Username")?.text.trim() ?? "",
    password: password?.text || undefined,
    isDigest: /PasswordDigest$/.test(password?.attribute("Type") ?? password?.attribute("Type", WSSE) ?? ""),
    nonce: nonce && Buffer.from(nonce.text, "base64"),
    created: element.child("Created")?.text,
  };
}
