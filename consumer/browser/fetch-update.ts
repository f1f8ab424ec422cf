// Asks the portal for an update, and reads the answer as it streams in.
import type { Interaction } from "./interaction.js";
import { toJson } from "./json.js";
import { SESSION_HEADER, UPDATE_PARAMETER } from "../portal/update-protocol.js";
import type { UpdatedWindow, UpdateHead, UpdateRequest } from "../portal/update-protocol.js";

/** The portal answered, and said no. */
export class Refusal extends Error {
  /** Where to sign in, if that would help. */
  readonly signIn: UpdateHead["signIn"];

  constructor({ error, signIn }: UpdateHead) {
    super(error);
    this.signIn = signIn;
  }
}

export interface Update {
  head: UpdateHead;
  windows: AsyncIterable<UpdatedWindow>;
}

async function* jsonLines(body: ReadableStream<BufferSource>): AsyncGenerator<unknown> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done;) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
}

export function send(url: string, body: Interaction["body"], session: string | undefined): Promise<Response> {
  const headers: HeadersInit = session ? { [SESSION_HEADER]: session } : {};
  return fetch(url, { method: body ? "POST" : "GET", body, credentials: "include", headers });
}

export async function fetchUpdate(
  { url, body }: Interaction,
  request: UpdateRequest,
  session?: string,
): Promise<Update> {
  const address = url.split("#")[0]!;
  const query = `${address.includes("?") ? "&" : "?"}${UPDATE_PARAMETER}=${encodeURIComponent(toJson(request))}`;
  const response = await send(address + query, body, session);
  if (!response.headers.get("content-type")?.includes("ndjson")) {
    throw new Error(`the answer was HTTP ${response.status}, and not from a page of the portal`);
  }
  const lines = jsonLines(response.body!);
  const head = (await lines.next()).value as UpdateHead;
  if (head.error) throw new Refusal(head);
  return { head, windows: lines as AsyncIterable<UpdatedWindow> };
}
