// Narrows a SOAP trace to the calls of one portlet, user, operation or outcome, or to those that hold some text.
import { html, type Html } from "../../../../src/text/html.js";
import type { TraceEntry } from "../../../client/remote/index.js";
import { input, select, type Choice, type Form, type Screen } from "../../ui/index.js";

/** Stands in the list of users for visitors who have not signed in. */
const ANONYMOUS = "(anonymous)";

/** By the name of each list in the form, a call's value in it. */
const FACETS = {
  portlet: ({ portlet }: TraceEntry) => portlet,
  user: ({ userName, portlet }: TraceEntry) => userName ?? (portlet && ANONYMOUS),
  operation: ({ operation }: TraceEntry) => operation,
  outcome: ({ error }: TraceEntry) => (error === undefined ? "succeeded" : "failed"),
};

export function filterCalls(query: Form, calls: readonly TraceEntry[]): TraceEntry[] {
  const sought = query.get("q").toLowerCase();
  return calls.filter(
    (call) =>
      Object.entries(FACETS).every(([name, valueOf]) => !query.get(name) || query.get(name) === valueOf(call)) &&
      [call.portlet, call.userName, call.error, call.request.body, call.reply?.body].some((text) =>
        text?.toLowerCase().includes(sought),
      ),
  );
}

export function filterForm(screen: Screen, path: string, calls: readonly TraceEntry[]): Html {
  const { text, query } = screen;
  const labels = new Map([
    [`user ${ANONYMOUS}`, text("trace.anonymous")],
    ["outcome succeeded", text("trace.succeeded")],
    ["outcome failed", text("outcome.failed")],
  ]);
  const list = (name: keyof typeof FACETS, label: string): Html => {
    // What is chosen stays in the list after its last call has left the trace.
    const values = new Set([...calls.map(FACETS[name]), query.get(name)].flatMap((value) => value || []));
    const choices = [...values].sort().map((value): Choice => [value, labels.get(`${name} ${value}`) ?? value]);
    return select(query, name, label, [["", text("list.all")], ...choices]);
  };
  return html`<form class="filters" id="trace-filter" role="search" action="${screen.url(path)}" data-live>
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("trace.searchHint")}"` })}
${list("portlet", text("pages.portlet"))}${list("user", text("trace.user"))}
${list("operation", text("trace.operation"))}${list("outcome", text("trace.outcome"))}
<button>${text("trace.filter")}</button></form>`;
}
