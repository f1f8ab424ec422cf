// What a Java application says about its pages outside them: in web.xml, and in its tag library descriptors.
import { join, posix } from "node:path";
import { messageOf } from "../../../src/user-error.js";
import { childText, findAll, readXml, textOf, type Element } from "../xml-file.js";

export interface Library {
  /** `core`, `fmt`, `fn`, `portlet`, `spring` or `jsp`; absent for a library that is not converted. */
  standard?: string;
  uri: string;
  /** The path of the file that a tag is written in, if it is a tag file. */
  tagFile?: (name: string) => string | undefined;
}

const STANDARD_LIBRARIES: [RegExp, string][] = [
  [/\/jstl\/core(_rt)?$|^jakarta\.tags\.core$|(^|\/)c(-[\w-]+)?\.tld$/, "core"],
  [/\/jstl\/fmt(_rt)?$|^jakarta\.tags\.fmt$|(^|\/)fmt(-[\w-]+)?\.tld$/, "fmt"],
  [/(sun\.com|jcp\.org)\/jsp\/jstl\/functions$|^jakarta\.tags\.functions$|(^|\/)fn\.tld$/, "fn"],
  [/(sun\.com|jcp\.org)\/portlet(_[23]_0)?$|(^|\/)(std-|liferay-)?portlet(_2_0)?\.tld$/, "portlet"],
  [/springframework\.org\/tags$|(^|\/)spring\.tld$/, "spring"],
  [/^http:\/\/java\.sun\.com\/JSP\/Page$/, "jsp"],
];

/** Liferay's own libraries have addresses that end as the standard ones do. */
const isVendors = (uri: string): boolean =>
  /^https?:/.test(uri) && !/^https?:\/\/[\w.]*(sun\.com|jcp\.org|springframework\.org)\//.test(uri);

function matchesPattern(pattern: string, path: string): boolean {
  if (pattern.startsWith("*.")) return path.endsWith(pattern.slice(1));
  return pattern.endsWith("/*") ? `/${path}`.startsWith(pattern.slice(0, -1)) : pattern === `/${path}`;
}

export class WebApplication {
  readonly problems: string[] = [];
  /** By path. */
  readonly #descriptors = new Map<string, Element>();
  #webXml: Element | undefined;
  /** Before Servlet 2.4, `${…}` in a page's text was plain text. */
  predatesEl = false;

  /** `files` are relative to `root`, with forward slashes. */
  private constructor(
    readonly root: string,
    readonly files: ReadonlySet<string>,
  ) {}

  static async read(root: string, files: string[]): Promise<WebApplication> {
    const application = new WebApplication(root, new Set(files));
    for (const path of files.filter((file) => file === "WEB-INF/web.xml" || /\.tld$/i.test(file))) {
      try {
        const { root: element, text } = await readXml(join(root, path));
        if (path !== "WEB-INF/web.xml") application.#descriptors.set(path, element);
        else
          [application.#webXml, application.predatesEl] = [element, /<!DOCTYPE[^>]*Web Application 2\.[23]/.test(text)];
      } catch (error) {
        application.problems.push(`${path} was not read: ${messageOf(error).replaceAll("\n", " ")}`);
      }
    }
    return application;
  }

  /** The values of an element in the `<jsp-property-group>`s that a page is in. */
  properties(path: string, name: string): string[] {
    return findAll(this.#webXml, "jsp-property-group")
      .filter((group) => findAll(group, "url-pattern").some((pattern) => matchesPattern(textOf(pattern), path)))
      .flatMap((group) => findAll(group, name).map(textOf));
  }

  tagFolder(folder: string): Library {
    const candidates = (name: string): string[] =>
      ["tag", "tagx"].map((end) => posix.join(".", folder, `${name}.${end}`));
    return { uri: folder, tagFile: (name) => candidates(name).find((path) => this.files.has(path)) };
  }

  /** `from` is the page that names the library. */
  library(name: string, from: string): Library {
    if (name.startsWith("urn:jsptagdir:")) return this.tagFolder(name.slice("urn:jsptagdir:".length));
    const given = name.replace(/^urn:jsptld:/, "");
    const mapped = findAll(this.#webXml, "taglib").find((taglib) => childText(taglib, "taglib-uri") === given);
    const location = mapped ? childText(mapped, "taglib-location") : given;
    const descriptor =
      this.#descriptors.get(posix.resolve(mapped ? "/WEB-INF" : posix.dirname(`/${from}`), location).slice(1)) ??
      [...this.#descriptors.values()].find((each) => childText(each, "uri") === given);
    const names = [given, descriptor ? childText(descriptor, "uri") : location].filter((uri) => !isVendors(uri));
    const declared = (descriptor && childText(descriptor, "uri")) || given;
    const standard = STANDARD_LIBRARIES.find(([pattern]) => names.some((uri) => pattern.test(uri)))?.[1];
    const tagFile = (tag: string): string | undefined => {
      const entry = findAll(descriptor, "tag-file").find((each) => childText(each, "name") === tag);
      const path = entry && posix.join(".", childText(entry, "path"));
      return path && this.files.has(path) ? path : undefined;
    };
    return { uri: declared, standard: isVendors(declared) ? undefined : standard, tagFile };
  }
}
