import { unescape } from "node:querystring";
import { splitText } from "../markup/split-text.js";
import type { PageView } from "../page-view.js";
import type { WindowCall } from "../window-call.js";

/** A token that was escaped to be a value in another URL's query, such as the way back from a sign-in page. */
const ESCAPED_TOKEN = /wsrp_rewrite%3F[^&#]*?%2Fwsrp_rewrite/gi;
const HERE = "http://portal.invalid";

/** A portlet's redirect with its tokens rewritten, or nothing if it leads to anything but http or https. */
export async function rewriteRedirect(target: string, call: WindowCall, view: PageView): Promise<string | undefined> {
  const writes: Promise<unknown>[] = [];
  const rewrite = (text: string): string =>
    splitText(text, call, writes).fill((gap) => view.fillGap(call.window.id, gap));
  const unescaped = target.replace(ESCAPED_TOKEN, (token, index: number) =>
    index === 0 ? unescape(token) : encodeURIComponent(view.absolute(rewrite(unescape(token)))),
  );
  const url = URL.parse(rewrite(unescaped), HERE);
  await Promise.all([...writes, ...view.urls.writes]);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin === HERE ? url.pathname.replace(/^\/+/, "/") + url.search + url.hash : url.href;
}
