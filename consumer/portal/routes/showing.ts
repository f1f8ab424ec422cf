// A page as one route shows it, and the rendering of its windows to HTML.
import type { WindowSettings } from "../../page/settings.js";
import type { Visit, WindowResult } from "../../page/types.js";
import type { PortalPage } from "../settings.js";
import type { Viewer } from "../viewer.js";
import { frameElement } from "../views/frame.js";
import type { Extras } from "../views/title-bar.js";
import { windowSection } from "../views/window.js";
import { frameBase } from "./frame-ticket.js";

export interface Showing {
  viewer: Viewer;
  page: PortalPage;
  /** The page's URL, to which its state is added. */
  base: string;
  extras: Extras;
  /** As the engine's visit was opened, since a sandboxed frame must open its own in the same way. */
  options: { editDefaults?: boolean; unguarded?: boolean; namespaceSalt?: string };
}

type OnWindow = (id: string, markup: string) => void;

function isSandboxed({ portal }: Viewer, { producer }: WindowSettings): boolean {
  return portal.engine.producers.get(producer)?.settings.isolation === "sandbox";
}

function renderSandboxed(showing: Showing, visit: Visit, id: string, onWindow: OnWindow): Promise<void> {
  const { viewer, extras } = showing;
  const base = frameBase(showing, visit, id);
  const framed = (result: WindowResult): WindowResult => ({
    ...result,
    markup: frameElement(viewer, { title: result.title || id, base, markup: result.markup }).toString(),
    lateUrl: result.lateUrl && showing.base + result.lateUrl.slice(base.length),
  });
  return visit.at(base).render((result) => onWindow(id, windowSection(viewer, visit, framed(result), extras)), [id]);
}

/** Renders in parallel, and gives each window's HTML as soon as it is there. */
export function renderWindows(
  showing: Showing,
  visit: Visit,
  windows: readonly WindowSettings[],
  onWindow: OnWindow,
): Promise<unknown> {
  const { viewer, extras } = showing;
  const inline: string[] = [];
  const renders: Promise<void>[] = [];
  for (const window of windows) {
    if (isSandboxed(viewer, window)) renders.push(renderSandboxed(showing, visit, window.id, onWindow));
    else inline.push(window.id);
  }
  if (inline.length > 0) {
    renders.push(visit.render((result) => onWindow(result.id, windowSection(viewer, visit, result, extras)), inline));
  }
  return renders.length === 1 ? renders[0]! : Promise.all(renders);
}

/** The windows that a portal page shows. */
export function shownWindows(visit: Visit): readonly WindowSettings[] {
  return visit.focus ? [visit.focus] : visit.windows;
}
