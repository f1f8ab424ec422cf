// /admin/producers/<name>/trace: the SOAP messages of the last calls. The client has masked their secrets.
import { html, type Html } from "../../../../src/text/html.js";
import type { TraceEntry } from "../../../client/remote/index.js";
import { hidden, type Screen } from "../../ui/index.js";
import { findProducer, placeOf, producerPath, titleOf, type AdminSite } from "../lookup/index.js";
import { duration, emptyState, linkButton, showAdminScreen, time } from "../widgets/index.js";
import { filterCalls, filterForm } from "./trace-filter.js";

const MINUTES = 10;
const DEEPEST_INDENT = 20;

/** Puts a message that came as one line on many. The text of its elements is left as it is. */
function indented(xml: string): string {
  let depth = 0;
  let previous = "";
  return xml.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|<[^<>]*>|[^<]+/g, (token) => {
    const kind = /^<\//.test(token)
      ? "end"
      : /^<[?!]-?[^[]|^<.*\/>$/s.test(token)
        ? "empty"
        : /^<\w/.test(token)
          ? "start"
          : "text";
    if (kind === "end") depth = Math.max(0, depth - 1);
    const onNewLine =
      previous !== "" && previous !== "text" && kind !== "text" && !(previous === "start" && kind === "end");
    const line = onNewLine ? `\n${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}${token}` : token;
    if (kind === "start") depth++;
    previous = kind;
    return line;
  });
}

function message({ text }: Screen, title: string, { headers, body, truncated }: TraceEntry["request"]): Html {
  return html`<div><h2>${title}</h2><pre class="headers">${headers.map(([name, value]) => `${name}: ${value}\n`)}</pre>
<pre>${indented(body)}</pre>${truncated && html`<p class="muted">${text("trace.truncated")}</p>`}</div>`;
}

/** The window's title and page, if it is on one. */
function placeOfCall(screen: Screen, site: AdminSite, { window: key = "" }: TraceEntry): string | undefined {
  const [, pageKey, id] = /^(.*)\/([^/]*)$/.exec(key) ?? [];
  const page = [...site.snapshot.pages.values()].find((entry) => entry.key === pageKey)?.page;
  const window = page?.columns.flat().find((one) => one.id === id);
  return window && placeOf(screen, site, page!, window);
}

function entry(screen: Screen, site: AdminSite, call: TraceEntry): Html {
  const { text } = screen;
  const { at, operation, portlet, userName, url, milliseconds, request, reply, error } = call;
  const user = userName ?? (portlet && text("trace.anonymous"));
  const subject = [portlet && html`<code>${portlet}</code>`, placeOfCall(screen, site, call), user].filter(Boolean);
  const status = reply ? `HTTP ${reply.status}` : text("trace.noReply");
  return html`<details class="call"><summary><strong>${operation}</strong><span class="badge ${error ? "danger" : "success"}">${status}</span>
<span class="muted">${duration(screen, milliseconds)}</span><span class="muted when">${time(at)}</span>
<span class="detail">${subject.map((part, index) => html`${index > 0 && " · "}${part}`)}</span></summary>
<p class="detail"><code>${url}</code></p>${error && html`<p class="notice danger">${error}</p>`}
<div class="split">${message(screen, text("trace.request"), request)}${reply && message(screen, text("trace.reply"), reply)}</div></details>`;
}

export async function traceProducer(screen: Screen, site: AdminSite, clustered: boolean): Promise<void> {
  const { text, form } = screen;
  const producer = findProducer(screen, site);
  const { trace, settings } = screen.found(site.clientOf(producer.name));
  const path = `${producerPath(producer.name)}/trace`;
  const seconds = Math.min(MINUTES * 60, settings.limits.traceSeconds);
  if (screen.posted) {
    const until = form.get("do") === "start" ? Math.round(Date.now() + seconds * 1000) : null;
    if (form.get("do") === "clear") trace.clear();
    else await site.change((writer) => writer.traceUntil(producer.name, until));
    return screen.goTo(path);
  }
  const button = (action: "start" | "stop" | "clear", look = ""): Html =>
    screen.post(
      path,
      html`${hidden({ do: action })}<button class="button ${look}">${text(`trace.${action}`, { minutes: Math.ceil(seconds / 60) })}</button>`,
    );
  const { until, entries } = trace;
  const shown = filterCalls(screen.query, entries).toReversed();
  const calls = shown.length
    ? html`<div class="card flush">${shown.map((one) => entry(screen, site, one))}</div>`
    : emptyState(text("list.noMatch"));
  // Once there are calls, Update sends the filter's form, so that what has been chosen there stays.
  const update = entries.length
    ? html`<button class="button primary" form="trace-filter">${text("health.update")}</button>`
    : linkButton(screen, path, "health.update", "primary");
  showAdminScreen(
    screen,
    {
      section: "health",
      title: text("trace.title", { name: titleOf(producer) }),
      parent: [producerPath(producer.name), titleOf(producer)],
      badges: until !== undefined && html`<span class="badge warning">${text("trace.until")} ${time(until)}</span>`,
      lead: html`${text("trace.hint", { count: settings.limits.traceEntries })} ${clustered && text("health.thisInstance")}`,
      actions: html`<div class="button-row">${entries.length > 0 && button("clear")}
${until ? [button("stop"), update] : button("start", "primary")}</div>`,
    },
    entries.length
      ? html`${filterForm(screen, path, entries)}<div id="results">
<h2 class="count" data-announce>${text("trace.count", { shown: shown.length, total: entries.length })}</h2>${calls}</div>`
      : emptyState(text(until ? "trace.waiting" : "trace.off")),
  );
}
