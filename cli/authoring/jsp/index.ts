// Converts all the pages of a Java application.
import { PageConverter, type ConvertedPage, type MessageSource } from "./convert-page.js";
import { Sources } from "./sources.js";
import { WebApplication } from "./web-application.js";

export type { ConvertedPage, MessageSource };

/** `files` are all of the application's, relative to `root` and with forward slashes. Nothing is written. */
export async function convertPages(
  root: string,
  files: string[],
  messageSource?: MessageSource,
): Promise<{ pages: ConvertedPage[]; problems: string[] }> {
  const application = await WebApplication.read(root, files);
  const sources = new Sources(application);
  const converter = new PageConverter(application, sources, messageSource);
  return {
    pages: [...sources.all.values()].map((source) => converter.convert(source)),
    problems: application.problems,
  };
}
