import type { IncomingMessage } from "node:http";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import { PortalError } from "../text/index.js";

async function readMultipart(body: Buffer, contentType: string): Promise<URLSearchParams> {
  const values = new URLSearchParams();
  const parts = await new Response(body, { headers: { "content-type": contentType } }).formData().catch(() => {
    throw new PortalError("form.expired", { status: 400 });
  });
  for (const [name, value] of parts) {
    values.append(name, typeof value === "string" ? value : Buffer.from(await value.arrayBuffer()).toString("base64"));
  }
  return values;
}

/**
 * Reads one of the portal's own small forms, of at most `limit` bytes, which `setting` names. A file's value is its base64.
 * Portlets' forms are read by the page engine.
 */
export async function readForm(
  request: IncomingMessage,
  limit: number,
  setting = "ownFormBytes",
): Promise<URLSearchParams> {
  try {
    const body = await collectBody(request, limit);
    const type = request.headers["content-type"] ?? "";
    return /^multipart\/form-data/i.test(type) ? await readMultipart(body, type) : new URLSearchParams(body.toString());
  } catch (error) {
    throw error instanceof MessageError
      ? new PortalError("problem.formSize", { status: 413, values: { limit, setting } })
      : error;
  }
}
