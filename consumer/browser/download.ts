// Follows a link to a resource from another origin's page. Left to the browser, the request would be made outside the
// visitor's session, `download` would be ignored, and an error would take the host page's place.
import { send } from "./fetch-update.js";
import type { Interaction } from "./interaction.js";

/** These run no script. A blob has the host page's origin, so any other type is saved rather than shown. */
const VIEWABLE = /^(application\/pdf|text\/plain|image\/(png|jpeg|gif|webp))\b/;
const KEEP_MS = 60_000;

function fileName(disposition: string, url: string): string {
  const [, encoded] = /filename\*=utf-8''([^;\s]+)/i.exec(disposition) ?? [];
  const [, plain] = /filename="?([^";]*)/i.exec(disposition) ?? [];
  const [, last = ""] = /^[^?#]*\/([^@/?#]*)(?:[?#]|$)/.exec(url) ?? [];
  // Unlike `decodeURIComponent`, this takes a broken escape as it is.
  return new URLSearchParams(`=${(encoded ?? plain ?? last).replace(/[+&]/g, encodeURIComponent)}`).get("")!;
}

export async function openResource({ url, body, download, target }: Interaction, session?: string): Promise<void> {
  const response = await send(url, body, session);
  if (!response.ok) throw new Error(`the answer for a resource was HTTP ${response.status}`);
  const disposition = response.headers.get("content-disposition") ?? "";
  const type = response.headers.get("content-type") ?? "";
  const wantsSaving = download !== undefined || /^attachment/i.test(disposition);
  const link = document.createElement("a");
  if (!wantsSaving && !body && /html/.test(type)) link.href = url;
  else {
    link.href = URL.createObjectURL(await response.blob());
    setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
    if (wantsSaving || !VIEWABLE.test(type)) link.download = download || fileName(disposition, url);
  }
  if (!link.hasAttribute("download")) link.target = target ?? "_blank";
  link.click();
}
