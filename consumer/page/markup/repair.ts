// Parses a doubtful fragment as a browser would, and writes it again with everything closed.
import { defaultTreeAdapter, html, parse, parseFragment, serialize, type DefaultTreeAdapterTypes } from "parse5";
import { staysInside } from "./quick-check.js";

type Parent = DefaultTreeAdapterTypes.ParentNode;
type Element = DefaultTreeAdapterTypes.Element;

/** These act on the whole document, wherever they stand. */
const DROPPED = new Set(["base", "meta", "title"]);
/** Parsing takes time in proportion to the depth for each tag, and browsers stop nesting here. */
const DEEPEST = 500;
const PASSES = 4;

function isDropped(element: Element): boolean {
  if (element.namespaceURI !== html.NS.HTML) return false;
  // Half a script must not run.
  if (element.tagName === "script") return !element.sourceCodeLocation?.endTag;
  return DROPPED.has(element.tagName) && !element.attrs.some(({ name }) => name === "itemprop");
}

function tidy(parent: Parent, isTop = true): void {
  parent.childNodes = parent.childNodes.filter((node) => !("tagName" in node && isDropped(node)));
  for (const node of parent.childNodes) {
    if (!("tagName" in node)) continue;
    if (node.tagName === "plaintext") node.tagName = node.nodeName = "pre";
    // At the top, it would take over the element that holds the window.
    if (isTop && node.tagName === "template") node.attrs = node.attrs.filter(({ name }) => name !== "shadowrootmode");
    // The parser drops a first newline here, and the serializer does not put it back.
    const first = /^(pre|textarea|listing)$/.test(node.tagName) ? node.childNodes[0] : undefined;
    if (first && "value" in first && first.value.startsWith("\n")) first.value = `\n${first.value}`;
    tidy("content" in node ? node.content : node, false);
  }
}

function boundedAdapter(): typeof defaultTreeAdapter {
  let depth = 0;
  return {
    ...defaultTreeAdapter,
    onItemPush() {
      if (++depth > DEEPEST) throw new Error(`the fragment's elements nest more than ${DEEPEST} deep`);
    },
    onItemPop: () => void depth--,
  };
}

function rewrite(markup: string): string {
  const context = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
  // Without scripting, the content of `noscript` is parsed, and so repaired too.
  const options = { scriptingEnabled: false, sourceCodeLocationInfo: true, treeAdapter: boundedAdapter() };
  const fragment = parseFragment(context, markup, options);
  tidy(fragment);
  return serialize(fragment, { scriptingEnabled: false });
}

/** Writing a tree and parsing it again does not always give that tree, so the result is tried in a small page. */
function leavesPageWhole(markup: string, scriptingEnabled: boolean): boolean {
  const page = `<!doctype html><table><tr><td><div><div>${markup}<wbr></div></div><form>x</form></table>`;
  let holder = (parse(page, { scriptingEnabled }).childNodes[1] as Element).childNodes[1] as Element;
  while (holder.childNodes?.length === 1) holder = holder.childNodes[0] as Element;
  const [outer, after] = (holder.childNodes ?? []) as Element[];
  if (holder.tagName !== "td" || holder.childNodes.length !== 2 || after!.tagName !== "form") return false;
  const [inner] = outer!.childNodes as Element[];
  const isAlone = outer!.childNodes.length === 1 && after!.childNodes[0]?.nodeName === "#text";
  return isAlone && inner!.childNodes.at(-1)?.nodeName === "wbr";
}

export function repair(fragment: string): string {
  for (let pass = 0, last = fragment; pass < PASSES; pass++) {
    const markup = rewrite(last);
    if (staysInside(markup)) return markup;
    if (markup === last && leavesPageWhole(markup, true) && leavesPageWhole(markup, false)) return markup;
    last = markup;
  }
  throw new Error("the fragment is too broken to be put in a page");
}
