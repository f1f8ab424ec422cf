// The templates and text files of one version of an application, read on first use.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import type { Eta, TemplateFunction } from "eta";
import { PortletException } from "../../portlet/exceptions.js";
import { decodeText, EncodingError } from "../../text/decode.js";
import { html } from "../../text/html.js";
import { messageOf } from "../../user-error.js";
import { lineOfSyntaxError } from "./template-syntax.js";
import { markLocation } from "../loading/source-lines.js";
import { fileWithin } from "../paths.js";

/** `options` carries the blocks that a template hands to its layout. */
export type Template = (data: object, options?: object) => string;

/** The member of a template's data that changes the request for the length of an include. */
export const INCLUDE = Symbol("include");

export interface TemplateData {
  /** `render` is given the part of the data that the query changes. */
  [INCLUDE]: (file: string, query: string, render: (changed: object | undefined) => string) => string;
}

export function splitQuery(path: string): [file: string, query: string] {
  const mark = path.indexOf("?");
  return mark < 0 ? [path, ""] : [path.slice(0, mark), path.slice(mark + 1)];
}

/** Room for every file of a large application, under more than one spelling. */
const MAX_CACHED = 5000;

function decodeFile(bytes: Buffer, charset: string | undefined): string {
  const declared = /<meta\s[^>]*charset\s*=\s*["']?([\w-]+)/i.exec(bytes.toString("latin1", 0, 1024))?.[1];
  // A declaration that could be read as ASCII cannot be UTF-16, whatever it says.
  return decodeText(bytes, charset ?? (/^utf-?16/i.test(declared ?? "") ? undefined : declared));
}

/** A page saved from an editor is a whole document, and a window holds only a fragment. */
function bodyOf(markup: string): string {
  return /<body\b[^>]*>(.*)<\/body\s*>/is.exec(markup)?.[1] ?? markup;
}

export class Templates {
  readonly #cache = new Map<string, Template>();
  #eta: Eta | undefined;

  constructor(private readonly root: string) {}

  /** A `.jsp` path finds the `.eta` or `.html` file that took its place, so that ported code need not change. */
  get(path: string, charset?: string): Template {
    const key = `${charset}:${path}`;
    let template = this.#cache.get(key);
    if (template) return template;
    const stem = posix
      .join("/", path)
      .slice(1)
      .replace(/\.jsp[fx]?$/i, "");
    const isJsp = /\.jsp[fx]?$/i.test(path);
    const name = [isJsp ? `${stem}${posix.extname(path)}.eta` : stem, `${stem}.eta`, `${stem}.html`].find((file) =>
      fileWithin(this.root, file),
    );
    if (!name) {
      throw new PortletException(
        isJsp ? `JSP is not run here: port ${path} to /${stem}.eta.` : `There is no file ${path}.`,
      );
    }
    template = this.#load(name, charset);
    if (this.#cache.size < MAX_CACHED) this.#cache.set(key, template);
    return template;
  }

  #load(name: string, charset: string | undefined): Template {
    let text = "";
    try {
      text = decodeFile(readFileSync(fileWithin(this.root, name)!), charset);
      if (!name.endsWith(".eta")) {
        const content = /\.html?$/i.test(name) ? bodyOf(text) : text;
        return () => content;
      }
      const eta = (this.#eta ??= this.#createEngine());
      const compiled = eta.compile(text);
      return (data, options) => compiled.call(eta, data, { ...options, filepath: name });
    } catch (error) {
      const [problem] = messageOf(error).replace("Bad template syntax\n\n", "").split("\n");
      const hint = error instanceof EncodingError ? "; save it as UTF-8, or name its charset" : "";
      const failure = new PortletException(`${name}: ${problem}${hint}`);
      const inCode = messageOf(error).startsWith("Bad template syntax");
      const line = inCode ? lineOfSyntaxError(this.#eta!, text) : Number(/line (\d+)/.exec(problem!)?.[1] ?? 1);
      markLocation(failure, { file: name, line });
      throw failure;
    }
  }

  #createEngine(): Eta {
    const { Eta } = createRequire(import.meta.url)("eta") as typeof import("eta");
    // `debug` makes a template count its lines, for `RuntimeErr`.
    const eta = new Eta({
      useWith: true,
      debug: true,
      autoTrim: false,
      escapeFunction: (value) => String(html`${value}`),
    });
    eta.RuntimeErr = (error, _source, line, file) => {
      markLocation(error, { file, line });
      throw error;
    };
    // `include` and `layout` come through here, so that they find files as the dispatcher does.
    eta.render = (name: string | TemplateFunction, data: object, from?: { filepath: string }) => {
      const [file, query] = splitQuery(String(name));
      const path = posix.resolve("/", posix.dirname(from?.filepath ?? ""), file);
      const template = this.get(path);
      return (data as TemplateData)[INCLUDE](path, query, (changed) =>
        template(changed ? { ...data, ...changed } : data, from),
      );
    };
    return eta;
  }
}
