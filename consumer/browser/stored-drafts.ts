// Carries drafts from one of the tab's documents to the next. `owner` names the page and the person.
import type { Drafts } from "./drafts.js";
import { toJson } from "./json.js";
import { withStorage } from "./tab-storage.js";
import type { TypedField } from "./typed-input.js";

const KEY = "wsrp-drafts";

interface Stored {
  owner: string;
  windows: [string, TypedField[]][];
}

const isSecret = ({ kind }: TypedField): boolean => /password|file|cc-|one-time/.test(kind);

export function storeDrafts({ byWindow }: Drafts, owner: string): void {
  const windows: Stored["windows"] = [...byWindow].map(([id, typed]) => [id, typed.filter((one) => !isSecret(one))]);
  if (windows.length > 0) withStorage((storage) => storage.setItem(KEY, toJson({ owner, windows })));
}

export function takeStoredDrafts({ byWindow }: Drafts, owner: string): void {
  withStorage((storage) => {
    const stored = JSON.parse(storage.getItem(KEY) ?? "null") as Stored | null;
    storage.removeItem(KEY);
    if (stored?.owner === owner) for (const [id, typed] of stored.windows) byWindow.set(id, typed);
  });
}
