import type { Database } from "../../../src/store/schema/index.js";
import { History, type Author } from "../history/index.js";
import type { Account } from "./account.js";

/** How far back to look. What is older than this, or than the history, no open form remembers. */
const CHANGES = 1000;

interface Access {
  roles?: readonly string[] | undefined;
  disabled?: boolean | undefined;
}

/** Signing in counts as one more right, under a name that no role can have. */
const rightsOf = ({ roles = [], disabled }: Access): string[] => [...roles, ...(disabled ? [] : [""])];

/** Whether a change would enable the account, or give it a role, after someone other than `author` last took that away. */
export async function givesBackAccess(
  db: Database,
  account: Account,
  change: Access,
  author: Author,
): Promise<boolean> {
  const gained = rightsOf(change).filter((right) => !rightsOf(account).includes(right));
  if (gained.length === 0) return false;
  const entries = await new History(db).since("account", account.id, 0, CHANGES);
  return gained.some((right) => {
    const taken = entries.find(({ before }) => before && rightsOf(before.settings).includes(right));
    return taken && (taken.author.name !== author.name || taken.author.via !== author.via);
  });
}
