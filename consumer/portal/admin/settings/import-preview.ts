// What an import would change, for the administrator to confirm.
import { html, type Html } from "../../../../src/text/html.js";
import type { Kind } from "../../history/index.js";
import {
  changedSecrets,
  recordedSettings,
  takeSecrets,
  writtenPage,
  type Change,
  type ImportPlan,
  type Snapshot,
} from "../../site/index.js";
import type { Text } from "../../text/index.js";
import { differences, differenceTable, secretChanges, type Difference } from "../widgets/index.js";

/** Beyond this many, the pages and producers are only named. */
const MOST_TABLES = 200;

interface Item {
  kind: Kind;
  name: string;
  change: Change | "setDefaults" | "resetDefaults";
  rows?: () => Difference[];
}

function itemsOf(text: Text, { settings, producers, pages, defaults }: ImportPlan, snapshot: Snapshot): Item[] {
  const [stored, imported] = [recordedSettings(snapshot.settings.stored), recordedSettings(settings.after)];
  return [
    ...settings.changes.map(({ key, change }): Item => ({
      kind: "settings",
      name: text(`settings.${key}`),
      change,
      rows: () => differences(text, "settings", { [key]: stored[key] }, { [key]: imported[key] }),
    })),
    ...producers.map(({ change, written, before }): Item => {
      const old = before?.stored?.written ?? {};
      const rows = (): Difference[] => [
        ...differences(text, "producer", takeSecrets(old).plain, takeSecrets(written).plain),
        ...secretChanges(
          text,
          "producer",
          changedSecrets(old, written).map(([path]) => path.join(".")),
        ),
      ];
      return { kind: "producer", name: written.name, change, rows };
    }),
    ...pages.map(({ change, page, before }): Item => ({
      kind: "page",
      name: page.title || page.name,
      change,
      rows: () => differences(text, "page", before && writtenPage(before.page), writtenPage(page)),
    })),
    ...defaults.map(({ page, window, exported }): Item => ({
      kind: "page",
      name: text("overview.window", { window, page: page.title || page.name }),
      change: exported ? "setDefaults" : "resetDefaults",
    })),
  ];
}

export function importPreview(
  text: Text,
  plan: ImportPlan,
  snapshot: Snapshot,
): { list: Html; changesAnything: boolean } {
  const all = itemsOf(text, plan, snapshot);
  const items = all.flatMap(({ kind, name, change, rows }, index) => {
    if (change === "unchanged") return [];
    const table =
      change !== "managed" &&
      index < MOST_TABLES &&
      differenceTable(text, rows?.() ?? [], ["history.now", "history.after"]);
    return html`<li><h2><span class="badge">${text(`historyKind.${kind}`)}</span> ${name} <span class="muted">${text(`transfer.${change}`)}</span></h2>
${table && (change === "add" ? html`<details><summary>${text("history.details")}</summary>${table}</details>` : table)}</li>`;
  });
  const same = all.length - items.length;
  const changesAnything = plan.reorders || all.some(({ change }) => change !== "unchanged" && change !== "managed");
  const list = html`${!changesAnything && html`<p>${text("transfer.nothing")}</p>`}<ul class="rows history">${items}
${plan.reorders && html`<li><h2>${text("history.order")} <span class="muted">${text("transfer.replace")}</span></h2></li>`}</ul>
${same > 0 && html`<p class="muted">${text("transfer.untouched", { count: same })}</p>`}`;
  return { list, changesAnything };
}
