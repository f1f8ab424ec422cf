import { PageError } from "../../page/page-error.js";
import type { PortalPage } from "../settings.js";
import type { Viewer } from "../viewer.js";

/** Whether the viewer may see the page is for the engine to say. */
export function findPage({ pages, text }: Viewer, name: string): PortalPage {
  const page = pages.find((candidate) => candidate.name === name);
  if (!page) throw new PageError(404, text("problem.noPage"));
  return page;
}
