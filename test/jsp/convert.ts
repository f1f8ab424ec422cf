import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { convertPages } from "../../cli/authoring/jsp/index.js";
import { writeFiles } from "../support/folders.js";

/** Puts each page's template beside it. */
export async function convertInPlace(folder, messageSource) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile());
  const { pages } = await convertPages(folder, files, messageSource);
  writeFiles(folder, Object.fromEntries(pages.map(({ target, template }) => [target, template])));
  return pages;
}
