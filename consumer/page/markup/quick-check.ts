// Decides, without building a tree, that a fragment cannot reach outside the element that it is put in.
// It knows only well-behaved HTML. Anything else is answered with "no", and goes to the real parser.
import { STEP_SIZE, type Steps } from "../../../src/steps.js";
import { intern } from "../../../src/text/flat-copy.js";

type Kind = "void" | "text" | "foreign" | "unnestable" | "heading" | "forbidden";

interface Rule {
  kind?: Kind;
  /** Anywhere else, this element would close others or be dropped. */
  parents?: string[];
  /** The only elements that it may hold. */
  children?: string[];
  /** For an element that holds only text: the start of its end tag. */
  end?: RegExp;
}

const RULES = new Map<string, Rule>();

function declare(names: string, rule: (name: string) => Rule): void {
  for (const name of names.split(" ")) RULES.set(name, { ...RULES.get(name), ...rule(name) });
}

declare("area br col embed hr img input link param source track wbr", () => ({ kind: "void" }));
declare("script style textarea iframe noscript noembed noframes xmp", (name) => ({
  kind: "text",
  end: new RegExp(`</${name}[\\t\\n\\f\\r />]`, "gi"),
}));
declare("svg", () => ({ kind: "foreign" }));
declare("a button form nobr select", () => ({ kind: "unnestable" }));
declare("html head body base meta title frame frameset plaintext template math", () => ({ kind: "forbidden" }));
declare("image keygen basefont bgsound rb rp rt rtc", () => ({ kind: "forbidden" }));
declare("li", () => ({ parents: ["ul", "ol", "menu"] }));
declare("dd dt", () => ({ parents: ["dl"] }));
declare("caption colgroup thead tbody tfoot", () => ({ parents: ["table"] }));
declare("col", () => ({ parents: ["table", "colgroup"] }));
declare("tr", () => ({ parents: ["table", "thead", "tbody", "tfoot"] }));
declare("td th", () => ({ parents: ["tr"] }));
declare("table", () => ({ children: ["caption", "colgroup", "col", "thead", "tbody", "tfoot", "tr"] }));
declare("thead tbody tfoot", () => ({ children: ["tr"] }));
declare("tr", () => ({ children: ["td", "th"] }));
declare("colgroup", () => ({ children: ["col"] }));
declare("select optgroup", () => ({ children: ["option", "optgroup"] }));
declare("option", () => ({ parents: ["select", "optgroup", "datalist"], children: [] }));
declare("optgroup", () => ({ parents: ["select"] }));
declare("h1 h2 h3 h4 h5 h6", () => ({ kind: "heading" }));

const SVG_SHAPES = new Set(
  "svg g path circle ellipse line polygon polyline rect text tspan use defs symbol stop lineargradient radialgradient clippath mask".split(
    " ",
  ),
);

/** What follows the name in a tag. */
const TAG_END = /(?:[ \t\r\n]+[\w:.@-]+(?:=(?:"[^"]*"|'[^']*'|[\w#%.:-]+(?=[ \t\r\n>])))?)*[ \t\r\n]*\/?>/y;
const NAME = /^[a-z][a-z0-9-]{0,99}$/i;
const COMMENT_START = /<!--(?![->])/y;
const [SLASH, LESS, GREATER] = [0x2f, 0x3c, 0x3e];

interface Element extends Rule {
  /** As in the markup, and in lower case. */
  written: string;
  name: string;
}

/** The names met lately, by their hash. Most tags then need no new string and no search for their rule. */
const recent = new Array<Element | undefined>(512).fill(undefined);

function elementAt(html: string, start: number): Element | undefined {
  let end = start;
  let hash = 0;
  for (let c; (c = html.charCodeAt(end)) > 0x20 && c !== GREATER && c !== SLASH && c !== LESS; end++)
    hash = (hash * 33 + c) & 511;
  const known = recent[hash];
  if (known?.written.length === end - start && isAt(html, start, known.written)) return known;
  if (!NAME.test(html.slice(start, end))) return undefined;
  const written = intern(html.slice(start, end));
  const name = intern(written.toLowerCase());
  const { kind, parents, children, end: endTag } = RULES.get(name) ?? {};
  return (recent[hash] = { written, name, kind, parents, children, end: endTag });
}

/** For a few characters, this is quicker than `startsWith`. */
function isAt(html: string, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (html.charCodeAt(at + i) !== text.charCodeAt(i)) return false;
  return true;
}

/** The index after the tag whose name ends at `at`, or -1. */
function endOfTag(html: string, at: number): number {
  if (html.charCodeAt(at) === GREATER) return at + 1;
  TAG_END.lastIndex = at;
  return TAG_END.test(html) ? TAG_END.lastIndex : -1;
}

function fitsIn(open: Element[], element: Element): boolean {
  const { name, kind, parents } = element;
  const parent = open.length ? open[open.length - 1] : undefined;
  if (parent?.children && !parent.children.includes(name)) return false;
  if (kind === "forbidden" || (parents && !parents.includes(parent?.name ?? ""))) return false;
  if (kind !== "heading" && kind !== "unnestable") return true;
  for (const other of open) if (kind === "heading" ? other.kind === kind : other.name === name) return false;
  return true;
}

/** Where the end tag of an element that holds only text starts, or -1. */
function endOfText(html: string, from: number, name: string, end: RegExp): number {
  end.lastIndex = from;
  const index = end.exec(html)?.index ?? -1;
  const text = html.slice(from, index);
  // After `<!--`, a `<script` makes the browser pass over the next end tag.
  if (name === "script") return text.includes("<!--") && /<script/i.test(text) ? -1 : index;
  return name === "noscript" && /<noscript/i.test(text) ? -1 : index;
}

/** The index after a comment that has no `--` but its last, or -1. */
function endOfComment(html: string, at: number): number {
  COMMENT_START.lastIndex = at;
  const dashes = COMMENT_START.test(html) ? html.indexOf("--", at + 4) : -1;
  return dashes >= 0 && html[dashes + 2] === ">" ? dashes + 3 : -1;
}

/** Deeper than this, browsers stop nesting. */
const DEEPEST = 200;

const nextTag = (html: string, from: number): number =>
  html.charCodeAt(from) === LESS ? from : html.indexOf("<", from);

export function* staysInside(html: string): Steps<boolean> {
  const open: Element[] = [];
  let svgDepth = 0;
  let stepEnd = STEP_SIZE;
  for (let at = html.indexOf("<"), next; at >= 0; at = nextTag(html, next)) {
    if (at > stepEnd) {
      yield;
      stepEnd = at + STEP_SIZE;
    }
    const isEnd = html.charCodeAt(at + 1) === SLASH;
    const nameStart = at + (isEnd ? 2 : 1);
    const element = elementAt(html, nameStart);
    if (!element) {
      next = html[at + 1] === " " ? at + 1 : endOfComment(html, at);
      if (next < 0) return false;
      continue;
    }
    const { name, kind } = element;
    next = endOfTag(html, nameStart + name.length);
    if (next < 0) return false;
    if (isEnd) {
      if (open.pop()?.name !== name) return false;
      if (svgDepth) svgDepth--;
      continue;
    }
    if (!fitsIn(open, element)) return false;
    if (svgDepth || kind === "foreign") {
      if (!SVG_SHAPES.has(name)) return false;
      if (html.charCodeAt(next - 2) === SLASH) continue;
      svgDepth++;
    } else if (kind === "void") continue;
    else if (element.end) {
      const end = endOfText(html, next, name, element.end);
      // `noscript` holds markup when scripts are off, and text when they are on.
      if (end < 0 || (name === "noscript" && !(yield* staysInside(html.slice(next, end))))) return false;
      next = end;
    }
    if (open.push(element) > DEEPEST) return false;
  }
  return open.length === 0;
}
