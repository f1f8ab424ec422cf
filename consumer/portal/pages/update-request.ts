// Reads a script's request for an update from the end of a page's URL.
import { PortalError } from "../text/index.js";
import { UPDATE_PARAMETER, type UpdateRequest } from "../update-protocol.js";

const PARAMETER = new RegExp(`[?&]${UPDATE_PARAMETER}=([^&]*)$`);

export const asksForUpdate = (url: string): boolean => url.includes(UPDATE_PARAMETER) && PARAMETER.test(url);

const isText = (value: unknown): boolean => typeof value === "string";

function parse(encoded: string): UpdateRequest | undefined {
  try {
    const update = JSON.parse(decodeURIComponent(encoded)) as UpdateRequest;
    const { from = "", arrangement = "", only = "", windows = [], shown = [], withPage = [] } = update;
    const lists = [windows, shown, withPage];
    const sound =
      lists.every((list) => Array.isArray(list)) && [from, arrangement, only, ...lists.flat()].every(isText);
    return sound && typeof update === "object" ? update : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the path as the engine should see it, and the update that was asked for, if any. It may name `limit` windows. */
export function readUpdateRequest(path: string, limit: number): { path: string; update?: UpdateRequest } {
  const match = path.includes(UPDATE_PARAMETER) ? PARAMETER.exec(path) : null;
  if (!match) return { path };
  const update = parse(match[1]!);
  if (!update) throw new PortalError("problem.update", { status: 400 });
  if ((update.windows?.length ?? 0) > limit) throw new PortalError("problem.batch", { status: 400, values: { limit } });
  return { path: path.slice(0, match.index), update };
}
