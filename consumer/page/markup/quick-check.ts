// Decides, without building a tree, that a fragment cannot reach outside the element that it is put in.
// It knows only well-behaved HTML. Anything else is answered with "no", and goes to the real parser.
import { STEP_SIZE, type Steps } from "../../../src/steps.js";

type Kind = "void" | "text" | "foreign" | "unnestable" | "forbidden";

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
declare("h1 h2 h3 h4 h5 h6", () => ({ kind: "unnestable" }));

const HEADING = /^h[1-6]$/;
const SVG_SHAPES = new Set(
  "svg g path circle ellipse line polygon polyline rect text tspan use defs symbol stop lineargradient radialgradient clippath mask".split(
    " ",
  ),
);

const TAG =
  /<\/?[a-zA-Z][a-zA-Z0-9-]*(?:[ \t\r\n]+[\w:.@-]+(?:=(?:"[^"]*"|'[^']*'|[\w#%.:-]+(?=[ \t\r\n>])))?)*[ \t\r\n]*\/?>/y;
const COMMENT_START = /<!--(?![->])/y;
const SLASH = 0x2f;

function nameAt(html: string, start: number): string {
  let end = start;
  let hasCapital = false;
  for (let c; (c = html.charCodeAt(end)) > 0x20 && c !== 0x3e && c !== SLASH; end++) hasCapital ||= c < 0x61;
  return hasCapital ? html.slice(start, end).toLowerCase() : html.slice(start, end);
}

function fitsIn(open: string[], name: string, rule: Rule | undefined, parentRule: Rule | undefined): boolean {
  if (parentRule?.children && !parentRule.children.includes(name)) return false;
  if (!rule) return true;
  if (rule.kind === "forbidden" || (rule.parents && !rule.parents.includes(open.at(-1) ?? ""))) return false;
  if (rule.kind !== "unnestable") return true;
  return HEADING.test(name) ? !open.some((other) => HEADING.test(other)) : !open.includes(name);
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

export function* staysInside(html: string): Steps<boolean> {
  const open: string[] = [];
  const rules: (Rule | undefined)[] = [];
  let svgDepth = 0;
  let stepEnd = STEP_SIZE;
  for (let at = html.indexOf("<"), next; at >= 0; at = html.indexOf("<", next)) {
    if (at > stepEnd) {
      yield;
      stepEnd = at + STEP_SIZE;
    }
    TAG.lastIndex = at;
    if (!TAG.test(html)) {
      next = html[at + 1] === " " ? at + 1 : endOfComment(html, at);
      if (next < 0) return false;
      continue;
    }
    next = TAG.lastIndex;
    if (html.charCodeAt(at + 1) === SLASH) {
      if (open.pop() !== nameAt(html, at + 2)) return false;
      rules.pop();
      if (svgDepth) svgDepth--;
      continue;
    }
    const name = nameAt(html, at + 1);
    const rule = RULES.get(name);
    if (!fitsIn(open, name, rule, rules[rules.length - 1])) return false;
    if (svgDepth || rule?.kind === "foreign") {
      if (!SVG_SHAPES.has(name)) return false;
      if (html.charCodeAt(next - 2) === SLASH) continue;
      svgDepth++;
    } else if (rule?.kind === "void") continue;
    else if (rule?.end) {
      const end = endOfText(html, next, name, rule.end);
      // `noscript` holds markup when scripts are off, and text when they are on.
      if (end < 0 || (name === "noscript" && !(yield* staysInside(html.slice(next, end))))) return false;
      next = end;
    }
    rules.push(rule);
    if (open.push(name) > DEEPEST) return false;
  }
  return open.length === 0;
}
