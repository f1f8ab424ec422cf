// Shows Markdown as it is typed. The server formats it, so the preview is exactly what visitors will get.
import { fetchScreen, valuesOf } from "./fetch-screen.js";

const PAUSE_MS = 250;

async function showPreview(form: HTMLFormElement, signal: AbortSignal): Promise<void> {
  const body = valuesOf(form);
  body.set("preview", "true");
  const preview = (await fetchScreen(form.action, { method: "POST", body, signal })).getElementById("preview");
  if (preview && !signal.aborted) document.getElementById("preview")!.replaceWith(preview);
}

export function enableLivePreview(): void {
  const form = document.querySelector<HTMLFormElement>("form[data-preview]");
  if (!form) return;
  form.querySelector("textarea")!.spellcheck = true;
  let latest: AbortController | undefined;
  form.addEventListener("input", () => {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    // After a failure, the form's own button is still there.
    setTimeout(() => showPreview(form, signal).catch(() => {}), PAUSE_MS);
  });
  // Following a link of the preview in this tab would lose what has been typed.
  addEventListener("click", ({ target }) =>
    (target as Element).closest("#preview a")?.setAttribute("target", "_blank"),
  );
}
