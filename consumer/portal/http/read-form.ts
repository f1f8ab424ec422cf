import type { IncomingMessage } from "node:http";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import { PortalError } from "../text/index.js";

/** Reads one of the portal's own small forms, of at most `limit` bytes. Portlets' forms are read by the page engine. */
export async function readForm(request: IncomingMessage, limit: number): Promise<URLSearchParams> {
  try {
    return new URLSearchParams((await collectBody(request, limit)).toString());
  } catch (error) {
    throw error instanceof MessageError
      ? new PortalError("problem.formSize", { status: 413, values: { limit } })
      : error;
  }
}
