// What the context files of a Spring `DispatcherPortlet` name: the controllers to port, the views and the bundles.
import { readFile } from "node:fs/promises";
import { join, posix } from "node:path";
import type { ApplicationDescriptor } from "../../src/container/descriptor/model.js";
import { messageOf } from "../../src/user-error.js";
import type { MessageSource } from "./jsp/index.js";
import { findAll, readXml, textOf, type Element } from "./xml-file.js";

export interface SpringPortlet {
  name: string;
  contexts: string[];
  controllers: string[];
  views: string[];
  bundles: string[];
}

export interface SpringApplication {
  portlets: SpringPortlet[];
  messageSource?: MessageSource;
  problems: string[];
}

const VIEW_PROPERTIES = ["viewName", "formView", "successView", "defaultErrorView", "pages", "url"];
const distinct = (values: string[]): string[] => [...new Set(values)];
const listOf = (text: string): string[] => text.split(/[,;\s]+/).filter(Boolean);

/** A property's values, whether they are in a `p:` attribute, a `value` attribute or `<value>` elements. */
function propertyOf(bean: Element, name: string): string[] {
  const attributes = Object.entries(bean.$ ?? {}).flatMap(([key, value]) => (key.endsWith(`:${name}`) ? [value] : []));
  const elements = (bean.$$ ?? []).filter((child) => child["#name"] === "property" && child.$?.name === name);
  return [...attributes, ...elements.flatMap((each) => each.$?.value ?? findAll(each, "value").map(textOf))].flatMap(
    listOf,
  );
}

class Contexts {
  readonly problems = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly files: string[],
  ) {}

  #matching(location: string, folder: string): string[] {
    const path = posix.resolve(folder, location.replace(/^classpath\*?:\/?/, "/WEB-INF/classes/")).slice(1);
    const pattern = path.replace(/\*\*\/|[^\w/]/g, (part) => ({ "**/": "(.*/)?", "*": "[^/]*" })[part] ?? `\\${part}`);
    return this.files.filter((file) => new RegExp(`^${pattern}$`).test(file));
  }

  /** The files at these locations and those that they import, by path. */
  async read(locations: string[], folder = "/", found = new Map<string, Element>()): Promise<Map<string, Element>> {
    for (const location of locations) {
      const paths = this.#matching(location, folder);
      if (paths.length === 0) this.problems.add(`Spring's context file ${location} was not found; it may be in a jar.`);
      for (const path of paths.filter((each) => !found.has(each))) {
        try {
          const { root } = await readXml(join(this.root, path));
          found.set(path, root);
          const imports = findAll(root, "import").map((each) => each.$?.resource?.replace(/^\//, "") ?? "");
          await this.read(imports, `/${posix.dirname(path)}`, found);
        } catch (error) {
          this.problems.add(`${path} was not read: ${messageOf(error).replaceAll("\n", " ")}`);
        }
      }
    }
    return found;
  }

  /** The classes of a package that are marked `@Controller`, as far as their sources or class files are at hand. */
  async scan(name: string, javaFiles: string[]): Promise<string[]> {
    const folder = `/${name.replaceAll(".", "/")}/`;
    const paths = [...javaFiles, ...this.files.map((file) => join(this.root, file))].map((path) =>
      path.replaceAll("\\", "/"),
    );
    const found: string[] = [];
    for (const path of paths.filter((each) => each.includes(folder) && /\.(java|class)$/.test(each))) {
      if (!/^\s*@Controller\b|stereotype\/Controller;/m.test(await readFile(path, "latin1"))) continue;
      found.push(
        path
          .slice(path.lastIndexOf(folder) + 1)
          .replace(/\.\w+$/, "")
          .replaceAll("/", "."),
      );
    }
    return found.length ? found : [`the annotated classes of ${name}`];
  }
}

function viewsOf(beans: Element[]): string[] {
  const resolvers = beans.filter(
    (bean) => /ViewResolver$/.test(bean.$?.class ?? "") && propertyOf(bean, "prefix").length,
  );
  const paths = resolvers.map((bean) => `${propertyOf(bean, "prefix")[0]}*${propertyOf(bean, "suffix")[0] ?? ""}`);
  const named = beans.filter((bean) =>
    /Controller$|View$|ExceptionResolver$/.test(bean.$?.class ?? bean.$?.parent ?? ""),
  );
  const mapped = named.flatMap((bean) =>
    findAll(bean, "property").filter((each) => each.$?.name === "exceptionMappings"),
  );
  const names = [
    ...named.flatMap((bean) => VIEW_PROPERTIES.flatMap((name) => propertyOf(bean, name))),
    ...mapped.flatMap((property) => findAll(property, "prop").map(textOf)),
  ];
  return [...paths, ...names.map((name) => (name.startsWith("/") ? name : (paths[0]?.replace("*", name) ?? name)))];
}

export async function readSpring(
  root: string,
  files: string[],
  descriptor: ApplicationDescriptor,
  javaFiles: string[],
): Promise<SpringApplication> {
  const dispatchers = descriptor.portlets.filter(({ portletClass }) => /DispatcherPortlet$/.test(portletClass.name));
  const contexts = new Contexts(root, files);
  const usual = files.filter((file) => file === "WEB-INF/applicationContext.xml").join();
  const shared = dispatchers.length ? listOf(descriptor.contextParameters.get("contextConfigLocation") ?? usual) : [];
  const portlets: SpringPortlet[] = [];
  let useCodeAsDefaultMessage = false;
  for (const { name, initParameters } of dispatchers) {
    const own = await contexts.read(
      listOf(initParameters.get("contextConfigLocation") ?? `/WEB-INF/${name}-portlet.xml`),
    );
    const all = await contexts.read(shared, "/", new Map(own));
    const beans = [...all.values()].flatMap((context) => findAll(context, "bean"));
    const mapped = new Set(
      beans
        .filter((bean) => /HandlerMapping$/.test(bean.$?.class ?? ""))
        .flatMap((bean) => findAll(bean, "entry"))
        .flatMap((entry) => entry.$?.["value-ref"] ?? findAll(entry, "ref").map((ref) => ref.$?.bean ?? ref.$?.local)),
    );
    const controllers = beans.flatMap(({ $ = {} }) =>
      $.class && (/Controller$/.test($.class) || mapped.has($.id ?? $.name ?? "")) ? [$.class] : [],
    );
    for (const scan of [...own.values()].flatMap((context) => findAll(context, "component-scan"))) {
      for (const each of listOf(scan.$?.["base-package"] ?? ""))
        controllers.push(...(await contexts.scan(each, javaFiles)));
    }
    const sources = beans.filter((bean) => /MessageSource$/.test(bean.$?.class ?? ""));
    const bundles = sources
      .flatMap((bean) => [...propertyOf(bean, "basename"), ...propertyOf(bean, "basenames")])
      .map((bundle) => bundle.replace(/^classpath\*?:\/?/, ""));
    useCodeAsDefaultMessage ||= sources.some((bean) => propertyOf(bean, "useCodeAsDefaultMessage")[0] === "true");
    portlets.push({
      name,
      contexts: [...all.keys()],
      controllers: distinct(controllers),
      views: distinct(viewsOf(beans)),
      bundles: distinct(bundles),
    });
  }
  const basenames = distinct(portlets.flatMap(({ bundles }) => bundles));
  return { portlets, messageSource: { basenames, useCodeAsDefaultMessage }, problems: [...contexts.problems] };
}
