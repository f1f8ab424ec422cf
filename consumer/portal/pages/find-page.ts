import { treeOf, type PortalPage } from "../site/index.js";
import { PortalError } from "../text/index.js";
import type { Viewer } from "../ui/index.js";

/** By its name, or one that it has had. Whether the viewer may see the page is for the engine to say. */
export function findPage({ pages }: Viewer, name: string): PortalPage {
  const page = treeOf(pages).find(name);
  if (!page) throw new PortalError("problem.noPage", { status: 404 });
  return page;
}
