// What a sandboxed frame and the document around it say to each other. The document believes none of it.
import type { Interaction } from "./interaction.js";

/** The document tells a frame that it is listening. Until then, the frame follows its own links. */
export const LISTENING = "wsrp:listening";

export const MAX_FRAME_HEIGHT = 20_000;

export interface FrameMessage {
  wsrpHeight?: number;
  /** What follows the base in the URL of a link or a form. */
  wsrpPath?: string;
  fields?: [string, FormDataEntryValue][];
  multipart?: boolean;
  isForm?: boolean;
}

export function toMessage(base: string, { url, body, isForm }: Interaction): FrameMessage {
  return { wsrpPath: url.slice(base.length), fields: body && [...body], multipart: body instanceof FormData, isForm };
}

export function toInteraction(base: string, { wsrpPath, fields, multipart, isForm }: FrameMessage): Interaction {
  const body = fields && (multipart ? new FormData() : new URLSearchParams());
  for (const [name, value] of fields ?? []) body!.append(name, value as string);
  return { url: new URL(base + wsrpPath).href, body, isForm: isForm === true };
}
