// The pages of an application, each with what it learns from the files that it includes or is included in.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fallbackEncoding } from "../../../src/container/authored-text.js";
import { charsetOf, decodeText, xmlCharset } from "../../../src/text/decode.js";
import { messageOf } from "../../../src/user-error.js";
import type { Library, WebApplication } from "./web-application.js";

const PAGE = /\.(jsp|tag)[fx]?$/i;
const DIRECTIVE = /<(?:%@\s*|jsp:directive\.)(\w+)((?:\s*[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)/g;
const ATTRIBUTE = /([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export interface Source {
  path: string;
  text: string;
  /** Why there is no text. */
  unreadable?: string;
  isXml: boolean;
  /** The attributes of its `page` and `tag` directives. */
  settings: Map<string, string>;
  libraries: Map<string, Library>;
  /** The files that its `include` directives and web.xml put into it, whether or not they exist. */
  includes: string[];
  /** The attributes that it takes as fragments, if it is a tag file. */
  fragments: Set<string>;
}

export const resolvePath = (from: string, path: string): string =>
  posix.resolve(posix.dirname(`/${from}`), path).slice(1);

function directivesOf(text: string): [name: string, attributes: Record<string, string | undefined>][] {
  return [...text.replace(/<%--.*?--%>/gs, "").matchAll(DIRECTIVE)].map(([, name, attributes]) => [
    name!,
    Object.fromEntries([...attributes!.matchAll(ATTRIBUTE)].map(([, key, a, b]) => [key!, a ?? b])),
  ]);
}

function decodePage(bytes: Buffer, configured: string | undefined): string {
  const settings = directivesOf(bytes.toString("latin1")).map(([, attributes]) => attributes);
  const charset =
    settings.find(({ pageEncoding }) => pageEncoding)?.pageEncoding ??
    configured ??
    settings.map(({ contentType }) => charsetOf(contentType)).find(Boolean);
  return decodeText(bytes, xmlCharset(bytes, charset), fallbackEncoding(bytes)).replace(/\r\n?/g, "\n");
}

function readSource(application: WebApplication, path: string): Source {
  const source: Source = {
    path,
    text: "",
    isXml: false,
    settings: new Map(),
    libraries: new Map(),
    includes: [],
    fragments: new Set(),
  };
  try {
    source.text = decodePage(
      readFileSync(join(application.root, path)),
      application.properties(path, "page-encoding")[0],
    );
  } catch (error) {
    return { ...source, unreadable: messageOf(error) };
  }
  source.isXml =
    /\.(jsp|tag)x$/i.test(path) ||
    /^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<jsp:root\b/s.test(source.text.slice(0, 4000));
  for (const [, prefix, uri] of source.isXml ? source.text.matchAll(/xmlns:([\w.-]+)\s*=\s*["']([^"']*)/g) : []) {
    if (!uri!.startsWith("http://www.w3.org/")) source.libraries.set(prefix!, application.library(uri!, path));
  }
  for (const [name, attributes] of directivesOf(source.text)) {
    const { prefix, uri = "", tagdir, file } = attributes;
    if (name === "taglib" && prefix)
      source.libraries.set(prefix, tagdir ? application.tagFolder(tagdir) : application.library(uri, path));
    if (name === "include" && file) source.includes.push(resolvePath(path, file));
    if (name === "attribute" && attributes.fragment === "true") source.fragments.add(attributes.name ?? "");
    if (name === "page" || name === "tag")
      for (const [key, value] of Object.entries(attributes)) source.settings.set(key, value!);
  }
  return source;
}

export class Sources {
  readonly all = new Map<string, Source>();
  /** The files that a directive or web.xml puts into another. */
  readonly included = new Set<string>();

  constructor(private readonly application: WebApplication) {
    const waiting = new Set([...application.files].filter((path) => PAGE.test(path)));
    for (const path of waiting) {
      const source = readSource(application, path);
      source.includes.push(...this.around(path, "include-prelude"), ...this.around(path, "include-coda"));
      this.all.set(path, source);
      for (const file of source.includes.filter((each) => application.files.has(each) && each !== path)) {
        waiting.add(file);
        this.included.add(file);
      }
    }
  }

  /** The files that web.xml puts before or after a page. */
  around(path: string, name: "include-prelude" | "include-coda"): string[] {
    return /\.jspx?$/i.test(path) ? this.application.properties(path, name).map((file) => resolvePath("", file)) : [];
  }

  #withIncludes(source: Source, found = new Set<Source>()): Set<Source> {
    found.add(source);
    for (const included of source.includes.flatMap((path) => this.all.get(path) ?? [])) {
      if (!found.has(included)) this.#withIncludes(included, found);
    }
    return found;
  }

  /** The files that Java compiles together with this one, the nearest first. */
  unitOf(source: Source): Source[] {
    const others = this.included.has(source.path) ? [...this.all.values()] : [];
    const units = others.map((other) => this.#withIncludes(other)).filter((unit) => unit.has(source));
    return [...new Set([this.#withIncludes(source), ...units].flatMap((unit) => [...unit]))];
  }

  /** `view.jsp` becomes `view.eta`, unless another file would too. */
  templatePath(path: string): string {
    const stem = path.replace(/\.jsp[fx]?$/i, "");
    const rivals = ["jsp", "jspx", "jspf", "eta"].map((end) => `${stem}.${end}`).filter((file) => file !== path);
    return rivals.some((file) => this.application.files.has(file)) ? `${path}.eta` : `${stem}.eta`;
  }
}
