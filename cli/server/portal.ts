import { portalSettings, startPortal } from "../../consumer/portal/index.js";
import type { ServerFlags } from "../config/flags.js";
import { loadSettings } from "../config/load.js";
import { runServer, type RunningServer } from "./run.js";

export async function runPortal(
  flags: ServerFlags,
  adjust?: (values: Record<string, unknown>) => void,
  start = startPortal,
): Promise<RunningServer> {
  return runServer(await loadSettings("portal", portalSettings, flags, adjust), start);
}
