// Reads the plain XML that SOAP stacks write, several times as quickly as saxes. It gives up at anything else, such as
// a comment or a mistake, so saxes alone decides what is ill-formed. A property test holds the two to the same result.
import { intern } from "../../text/flat-copy.js";
import { referencedCharacter } from "./character-reference.js";
import type { ParsedElement } from "./element.js";
import { NOT_FOR_CDATA } from "./escape.js";
import { nameAt, standsAt, type KnownName } from "./names.js";
import { TreeBuilder, type Name, type XmlLimits } from "./tree.js";

/** Past this, resolving references in one piece could take many times the document's size in heap. */
const LONGEST = 1024 * 1024;
const MOST_ATTRIBUTES = 32;
const LONGEST_NAMESPACE = 200;

const DECLARATION =
  /^<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)?(?: standalone=(["'])(?:yes|no)\3)? ?\?>/;
const VALUE = /="[^"<\t\n]*"|='[^'<\t\n]*'/y;
const CDATA = "<![CDATA[";
const [SLASH, BANG, GREATER] = [0x2f, 0x21, 0x3e];

function afterSpace(xml: string, at: number): number {
  while (at < xml.length && xml.charCodeAt(at) <= 0x20) at++;
  return at;
}

function resolveReferences(text: string): string | undefined {
  let resolved = "";
  let start = 0;
  for (let at; (at = text.indexOf("&", start)) >= 0;) {
    const end = text.indexOf(";", at);
    const reference = end < 0 ? "" : text.slice(at + 1, end);
    const character = referencedCharacter(reference);
    if (!character) return undefined;
    resolved += text.slice(start, at) + character;
    start = end + 1;
  }
  return start ? (resolved + text.slice(start)).toWellFormed() : text;
}

/** A namespace is compared at every element, so it is kept with its declaration's name. */
function valueOf(name: KnownName, xml: string, start: number, end: number): string | undefined {
  if (end - start === name.namespace.length && standsAt(xml, start, name.namespace)) return name.namespace;
  const written = xml.slice(start, end);
  const isNamespace = name.prefix === "xmlns" || name.written === "xmlns";
  if (!isNamespace || written.length > LONGEST_NAMESPACE || written.includes("&")) return resolveReferences(written);
  return (name.namespace = intern(written));
}

/** Returns where the `>` or `/>` should be, or -1. */
function readAttributes(xml: string, from: number, tree: TreeBuilder): number {
  const seen: string[] = [];
  for (let at = from; ; at = VALUE.lastIndex) {
    const start = afterSpace(xml, at);
    const name = start > at && nameAt(xml, start);
    if (!name) return start;
    const equals = (VALUE.lastIndex = start + name.written.length);
    const value = VALUE.test(xml) ? valueOf(name, xml, equals + 2, VALUE.lastIndex - 1) : undefined;
    if (value === undefined || seen.includes(name.written) || seen.push(name.written) > MOST_ATTRIBUTES) return -1;
    tree.attribute(name, value);
  }
}

/** The root element, or nothing if the document is not plain. It throws only as the tree does. */
export function parsePlainXml(source: string, limits: XmlLimits): ParsedElement | undefined {
  if (source.length > LONGEST) return undefined;
  const xml = source.includes("\r") ? source.replace(/\r\n?/g, "\n") : source;
  if (NOT_FOR_CDATA.test(xml) || !xml.isWellFormed()) return undefined;
  const tree = new TreeBuilder(limits);
  const open: Name[] = [];
  let line = 1;
  let lineEnd = xml.indexOf("\n");
  let at = afterSpace(xml, DECLARATION.exec(xml)?.[0].length ?? 0);
  if (xml[at] !== "<") return undefined;
  for (;;) {
    const kind = xml.charCodeAt(at + 1);
    if (kind === BANG) {
      const end = open.length && standsAt(xml, at, CDATA) ? xml.indexOf("]]>", at) : -1;
      if (end < 0) return undefined;
      tree.text(xml.slice(at + CDATA.length, end));
      at = end + 2;
    } else if (kind === SLASH) {
      const name = open.pop();
      if (!name || !standsAt(xml, at + 2, name.written)) return undefined;
      at += 2 + name.written.length;
      if (xml.charCodeAt(at) !== GREATER) return undefined;
      tree.close();
    } else {
      const name = nameAt(xml, at + 1);
      if (!name) return undefined;
      at += 1 + name.written.length;
      if (xml.charCodeAt(at) !== GREATER) at = readAttributes(xml, at, tree);
      const isEmpty = xml.charCodeAt(at) === SLASH;
      if (xml.charCodeAt(isEmpty ? ++at : at) !== GREATER) return undefined;
      for (; lineEnd >= 0 && lineEnd < at; line++) lineEnd = xml.indexOf("\n", lineEnd + 1);
      tree.open(name, line);
      if (isEmpty) tree.close();
      else open.push(name);
    }
    if (open.length === 0) return afterSpace(xml, at + 1) === xml.length ? tree.root : undefined;
    if (xml[++at] === "<") continue;
    const next = xml.indexOf("<", at);
    const written = xml.slice(at, next);
    const text = next < 0 || written.includes("]]>") ? undefined : resolveReferences(written);
    if (text === undefined) return undefined;
    tree.text(text);
    at = next;
  }
}
