import type { PortalPage } from "../site/index.js";
import { PortalError } from "../text/index.js";
import type { Viewer } from "../ui/index.js";

/** Whether the viewer may see the page is for the engine to say. */
export function findPage({ pages }: Viewer, name: string): PortalPage {
  const page = pages.find((candidate) => candidate.name === name);
  if (!page) throw new PortalError("problem.noPage", { status: 404 });
  return page;
}
