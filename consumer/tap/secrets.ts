// Stand-ins for secrets. One value always gets the same one, so a reader can still see whether it came back.
import { createHmac, randomBytes } from "node:crypto";
import { unescape } from "node:querystring";
import { LRUCache } from "lru-cache";
import { escapeAttribute, escapePlainText } from "../../src/protocol/xml/escape.js";
import { SECRET_WORD } from "../client/remote/masking.js";
import { flatCopy } from "../../src/text/flat-copy.js";

const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED = 2048;
/** A shorter secret is hidden only where it stands as a word. */
const UNMISTAKABLE = 12;
const EVERYDAY = /^(true|false|null|none|undefined)$/i;
const MASK = /^MASKED[0-9a-f]{10}$/;

const SECRET_PARAMETER = `[\\w.-]{0,40}(?:${SECRET_WORD.source}|sess(?:ion)?_?id|saml|ticket(?![\\w.-]))[\\w.-]{0,40}`;
/** In a URL or a form, also where that is itself a value in a URL token. */
const PARAMETER = new RegExp(
  `(?<=^|[?&;]|%3[BF]|%26)(${SECRET_PARAMETER}(?:=|%3D))((?:(?!/wsrp_rewrite|%26amp|%3F|\\]\\]>)[^\\s"'&;<>#?\\\\{]){1,4096})`,
  "gi",
);
const JSON_MEMBER = new RegExp(`("${SECRET_PARAMETER}"\\s*:\\s*")((?:[^"\\\\<]|\\\\.){1,4096})(?=")`, "gi");

function patternFor(text: string): string {
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return text.length >= UNMISTAKABLE ? literal : `(?<=^|[^\\p{L}\\p{N}]|%[0-9A-Fa-f]{2})${literal}(?![\\p{L}\\p{N}])`;
}

export class Secrets {
  /** It is never written down, so no guess at a password can be checked against its mask. */
  readonly #key = randomBytes(32);
  /** From each spelling of a secret to its mask. */
  readonly #known = new LRUCache<string, string>({ max: MOST_REMEMBERED });

  /**
   * The mask is valid base64, so a masked message still fits its schema. A value of at least `shortest` characters is
   * remembered, and from then on hidden wherever it turns up, as in a fault that repeats it.
   */
  mask(value: string, shortest = Infinity): string {
    if (value === "" || MASK.test(value)) return value;
    const mask = `MASKED${createHmac("sha256", this.#key).update(value).digest("hex").slice(0, 10)}`;
    if (value.length < shortest || value.length > LONGEST_REMEMBERED || EVERYDAY.test(value)) return mask;
    const text = flatCopy(value.toWellFormed());
    const [inText, inAttribute] = [escapePlainText(text), escapeAttribute(text)];
    for (const spelling of [text, inText, inAttribute, escapePlainText(inAttribute), encodeURIComponent(text)])
      this.#known.set(spelling, mask);
    return mask;
  }

  /** Masks the parameters whose names say that they are secret, and then each secret that is known. */
  hide(text: string): string {
    const masked = text
      .replace(PARAMETER, (_, name: string, value: string) => name + this.mask(unescape(value), 8))
      .replace(JSON_MEMBER, (_, name: string, value: string) => name + this.mask(value, 8));
    const present = [...this.#known.keys()].filter((secret) => masked.includes(secret));
    if (present.length === 0) return masked;
    const pattern = present.sort((a, b) => b.length - a.length).map(patternFor);
    return masked.replace(new RegExp(pattern.join("|"), "gu"), (secret) => this.#known.get(secret)!);
  }
}
