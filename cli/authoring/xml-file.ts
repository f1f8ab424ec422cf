// The small XML files around a Java application's pages: tag library descriptors, web.xml and Spring's contexts.
import { readFile } from "node:fs/promises";
import { parseStringPromise, processors } from "xml2js";
import { fallbackEncoding } from "../../src/container/authored-text.js";
import { decodeXml } from "../../src/text/decode.js";

/** Names are without their prefixes, since each file chooses its own. */
export interface Element {
  "#name": string;
  _?: string;
  $?: Record<string, string>;
  $$?: Element[];
}

export async function readXml(path: string): Promise<{ root: Element; text: string }> {
  const bytes = await readFile(path);
  const text = decodeXml(bytes, undefined, fallbackEncoding(bytes));
  const root = (await parseStringPromise(text.trimStart(), {
    explicitRoot: false,
    explicitChildren: true,
    explicitCharkey: true,
    preserveChildrenOrder: true,
    emptyTag: () => ({}),
    tagNameProcessors: [processors.stripPrefix],
  })) as Element | null;
  if (!root) throw new Error("it is empty");
  return { root, text };
}

export const textOf = (element: Element | undefined): string => element?._?.trim() ?? "";

/** The elements of that name, at any depth. */
export function findAll(element: Element | undefined, name: string): Element[] {
  return (element?.$$ ?? []).flatMap((child) => [...(child["#name"] === name ? [child] : []), ...findAll(child, name)]);
}

export const childText = (element: Element, name: string): string =>
  textOf(element.$$?.find((child) => child["#name"] === name));
