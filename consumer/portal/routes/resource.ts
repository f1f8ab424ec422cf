import type { Visit } from "../../page/types.js";
import type { Viewer } from "../viewer.js";
import { SANDBOX } from "../views/frame.js";
import { isSandboxed } from "./showing.js";

/** A sandboxed producer's HTML or SVG must not become a document of the portal's origin, however it is reached. */
export function serveResource(viewer: Viewer, visit: Visit): Promise<void> {
  if (isSandboxed(viewer, visit.target!)) viewer.response.setHeader("content-security-policy", `sandbox ${SANDBOX}`);
  return visit.serveResource();
}
