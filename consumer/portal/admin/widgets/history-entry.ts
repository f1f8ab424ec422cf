// One change, as the history and a conflict both show it.
import { html, type Html } from "../../../../src/text/html.js";
import type { Entry, Kind } from "../../history/index.js";
import type { Text } from "../../text/index.js";
import { differences, differenceTable, labelOf, type Difference } from "./differences.js";
import { time } from "./layout.js";

export function byline(text: Text, { author, at }: Entry): Html {
  return html`<p class="detail">${text(`historyVia.${author.via}`, { name: author.name })} · ${time(at)}</p>`;
}

export function secretChanges(text: Text, kind: Kind, names: string[]): Difference[] {
  return names.map((name) => [labelOf(text, kind, name), "", text("history.secret")]);
}

export function changeTable(text: Text, { kind, before, after, secrets = [] }: Entry): Html | false {
  return differenceTable(text, [
    ...differences(text, kind, before?.settings, after?.settings),
    ...secretChanges(text, kind, secrets),
  ]);
}
