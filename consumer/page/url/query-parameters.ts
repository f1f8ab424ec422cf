// A GET form, or a script, may add WSRP's own URL parameters to a link's query. They are no fields of the form.
import { unescape } from "node:querystring";
import { isExclusive } from "./page-state.js";
import type { ReadPath } from "./read-path.js";

const PARAMETER = /^wsrp-(navigationalState|interactionState|mode|windowState)=(.*)$/s;

/** Lets those parameters replace the link's own, and returns the rest of the query. */
export function takeParameters(query: string, read: ReadPath): string {
  const { command, steps } = read;
  const target = steps.findLast((step) => "id" in step);
  if (!target || (command && command.kind !== "action")) return query;
  const fields = query.split("&").filter((pair) => {
    const [, name, written = ""] = PARAMETER.exec(pair) ?? [];
    const value = unescape(written.replaceAll("+", " "));
    if (name === "navigationalState") target.window.navigationalState = value || undefined;
    else if (name === "interactionState" && command) command.interactionState = value || undefined;
    else if (name === "windowState" && isExclusive(value)) {
      const fragment = { kind: "fragment", windowId: target.id, windowState: value } as const;
      if (command) command.fragment = fragment;
      else read.command = fragment;
    } else if ((name === "mode" || name === "windowState") && value) target.window[name] = value;
    return name === undefined;
  });
  return fields.join("&");
}
