import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import { PageError } from "../../page/page-error.js";
import type { Viewer } from "../viewer.js";

/** Reads one of the portal's own small forms. */
export async function readOwnForm(
  { portal, request, text }: Viewer,
  limit = portal.settings.limits.ownFormBytes,
): Promise<URLSearchParams> {
  try {
    return new URLSearchParams((await collectBody(request, limit)).toString());
  } catch (error) {
    throw error instanceof MessageError ? new PageError(413, text("problem.formSize", { limit })) : error;
  }
}
