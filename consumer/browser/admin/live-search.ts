// Shows the results of a search while it is typed.
import { announce, fetchScreen, valuesOf } from "./fetch-screen.js";
import { showLocalTimes } from "./times.js";

const PAUSE_MS = 150;

async function showResults(form: HTMLFormElement, signal: AbortSignal): Promise<void> {
  const url = `${form.action}?${valuesOf(form)}`;
  const results = (await fetchScreen(url, { signal })).getElementById("results");
  if (!results || signal.aborted) return;
  document.getElementById("results")!.replaceWith(results);
  history.replaceState(null, "", url);
  announce(results.querySelector("[data-announce]"));
  showLocalTimes();
}

export function enableLiveSearch(): void {
  const form = document.querySelector<HTMLFormElement>("form[data-live]");
  let latest: AbortController | undefined;
  form?.addEventListener("input", () => {
    latest?.abort();
    const { signal } = (latest = new AbortController());
    // After a failure, the form's own button is still there.
    setTimeout(() => showResults(form, signal).catch(() => {}), PAUSE_MS);
  });
}
