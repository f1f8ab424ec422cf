// A stylesheet's URLs are relative to where it came from. Under the portal's address each needs a signed URL of its own.
import { TOKEN_END, TOKEN_START } from "../../../src/protocol/url-parameters.js";
import { PageError } from "../model/index.js";

const stringIn = (quote: string): string => String.raw`${quote}[^${quote}\\\n]*(?:\\[^][^${quote}\\\n]*)*${quote}?`;
const STRING = `${stringIn('"')}|${stringIn("'")}`;
const BARE = String.raw`(?:[^\s"'()\\]+|\\.)+`;
/** Comments and other strings are matched too, so that what stands inside them is passed over. */
const REFERENCE = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|(url\(\s*|@import\s*(?=["']))(${STRING}|${BARE})|${STRING}`,
  "gi",
);

function unquote(written: string): string {
  return written
    .replace(/^(["'])([^]*)\1$/, "$2")
    .replace(/\\(?:([0-9a-f]{1,6})\s?|([^]))/gi, (_, hex?: string, character?: string) =>
      hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : character!,
    )
    .trim();
}

/** Only the stylesheet's own origin: one on another host must not get us to sign the producer's addresses. */
function tokenFor(written: string, source: URL): string | undefined {
  if (/^["']?(data:|#|["']?$)/i.test(written) || written.includes("wsrp_rewrite")) return undefined;
  const url = URL.parse(unquote(written), source.href);
  if (url?.origin !== source.origin) return undefined;
  const address = encodeURIComponent(url.origin + url.pathname + url.search);
  const fragment = encodeURIComponent(url.hash.slice(1));
  return `${TOKEN_START}wsrp-urlType=resource&wsrp-url=${address}&wsrp-fragmentID=${fragment}${TOKEN_END}`;
}

/** Leads each `url()` and `@import` of a stylesheet that was fetched from `source` through the portal. */
export async function relocateUrls(
  css: string,
  source: URL,
  most: number,
  rewrite: (text: string) => Promise<string>,
): Promise<string> {
  const between: string[] = [];
  const tokens: string[] = [];
  let end = 0;
  for (const { 0: whole, 1: opening, 2: written, index } of css.matchAll(REFERENCE)) {
    const token = written && tokenFor(written, source);
    if (!token) continue;
    if (tokens.push(token) > most) {
      throw new PageError(502, `This stylesheet has more than ${most} URLs (limits.stylesheetUrls).`);
    }
    between.push(css.slice(end, index) + opening);
    end = index + whole.length;
  }
  if (tokens.length === 0) return css;
  const urls = (await rewrite(tokens.join("\n"))).split("\n");
  return between.map((text, i) => `${text}"${urls[i]}"`).join("") + css.slice(end);
}
