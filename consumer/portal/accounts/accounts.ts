import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { isUniqueViolation } from "../../../src/store/failures.js";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { commandAuthor, Conflict, HistoryWriter, type Author, type HistoryLimits } from "../history/index.js";
import { PortalError } from "../text/index.js";
import {
  ACCOUNT_NAME,
  accountOf,
  detailsToStore,
  foldName,
  recordedAccount,
  rolesToStore,
  type Account,
  type Details,
  type RolesProblem,
} from "./account.js";
import { lockAccount, updateAccount } from "./account-rows.js";
import { isCommonPassword } from "./common-passwords.js";
import type { AccountLimits } from "./limits.js";
import { Passwords } from "./passwords.js";
import { givesBackAccess } from "./revoked-access.js";
import { ADMINISTRATOR } from "./roles.js";
import { digestOf } from "./tokens.js";

type Row = Tables["portal_accounts"];
type Work<T> = (db: Database, history: HistoryWriter) => Promise<T>;

export interface AccountChange {
  password?: string | undefined;
  /** Takes even one of the most common passwords. */
  allowCommon?: boolean;
  roles?: readonly string[] | undefined;
  details?: Details | undefined;
  disabled?: boolean | undefined;
}

interface Conditions {
  /** The default is whoever runs this process. */
  by?: Author;
  /** Refuses the change unless the account is still at this revision. */
  from?: number | undefined;
  /** Refuses a change that would leave the portal without an administrator. */
  keepAdministrator?: boolean;
  /** Runs first in the same transaction, and may throw to stop the change. */
  alongside?: (db: Database) => Promise<void>;
}

/** Who an OpenID provider says has signed in. */
export interface OpenIdUser {
  issuer: string;
  subject: string;
  name: string;
  roles: string[];
  rolesProblem?: RolesProblem | undefined;
  details: Details;
}

const containing = (text: string): string => `%${text.replace(/[!%_]/g, "!$&").replaceAll("\0", "")}%`;

export async function hasAdministrator(db: Database): Promise<boolean> {
  const rows = await db
    .selectFrom("portal_accounts")
    .selectAll()
    .where("disabled", "=", 0)
    .where(sql`roles || outside_roles`, "like", `%"${ADMINISTRATOR}"%`)
    .execute();
  // SQLite's LIKE ignores case.
  return rows.map(accountOf).some(({ roles, outsideRoles }) => [...roles, ...outsideRoles].includes(ADMINISTRATOR));
}

export class Accounts {
  readonly #store: Store;
  readonly #limits: AccountLimits & HistoryLimits;
  readonly #passwords: Passwords;
  readonly #changed: () => void;

  /** `changed` is called once a change to an existing account has committed. */
  constructor(store: Store, limits: AccountLimits & HistoryLimits, changed: () => void = () => {}) {
    this.#store = store;
    this.#limits = limits;
    this.#passwords = new Passwords(limits.waitingPasswords);
    this.#changed = changed;
  }

  async named(name: string): Promise<Account | undefined> {
    const row = await this.#row("folded_name", foldName(name));
    return row && accountOf(row);
  }

  async withId(id: string): Promise<Account | undefined> {
    const row = await this.#row("id", id);
    return row && accountOf(row);
  }

  /** In order of name. `search` is looked for in names and roles. */
  async list(search = "", offset = 0, limit = this.#limits.accounts): Promise<{ accounts: Account[]; total: number }> {
    const matching = this.#store.db
      .selectFrom("portal_accounts")
      .where(
        sql<boolean>`lower(folded_name || roles || outside_roles) like ${containing(foldName(search))} escape '!'`,
      );
    const rows = await matching.selectAll().orderBy("folded_name").limit(limit).offset(offset).execute();
    const { total } = await matching.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow();
    return { accounts: rows.map(accountOf), total };
  }

  hasAdministrator(): Promise<boolean> {
    return hasAdministrator(this.#store.db);
  }

  /** Those that were given here, and those that the OpenID provider gave. */
  async rolesInUse(): Promise<string[]> {
    const accounts = this.#store.db.selectFrom("portal_accounts");
    const rows = await accounts.select("roles").union(accounts.select("outside_roles as roles")).execute();
    return [...new Set(rows.flatMap(({ roles }) => JSON.parse(roles) as string[]))];
  }

  /** For each problem with the provider's roles claim, the last person to meet it. */
  async rolesProblems(): Promise<Account[]> {
    const accounts = this.#store.db.selectFrom("portal_accounts").selectAll().where("disabled", "=", 0).limit(1);
    const latest = (problem: RolesProblem): Promise<Row[]> =>
      accounts.where("roles_problem", "=", problem).orderBy("signed_in_at", "desc").execute();
    // Providers also leave the claim out for someone in no group, so that is a problem only if nobody gets a role.
    const anyoneHasRoles = await accounts.where("outside_roles", "!=", "[]").executeTakeFirst();
    return [...(await latest("overage")), ...(anyoneHasRoles ? [] : await latest("missing"))].map(accountOf);
  }

  /** The account, if this is its password and it may sign in. */
  async authenticate(name: string, password: string): Promise<Account | undefined> {
    const row = await this.#row("folded_name", foldName(name));
    const right = await this.#passwords.verify(password, row?.password);
    return right && row && !row.disabled ? accountOf(row) : undefined;
  }

  async add(name: string, change: AccountChange & { password: string }, conditions: Conditions = {}): Promise<Account> {
    if (!ACCOUNT_NAME.test(name)) throw new PortalError("people.badName", { field: "name" });
    return this.#insert(name, await this.#columns(change), conditions);
  }

  /** A new password, like disabling, signs the account out everywhere. */
  async change(id: string, change: AccountChange, conditions: Conditions = {}): Promise<void> {
    const columns = await this.#columns(change);
    await this.#write(conditions, async (db, history) => {
      const old = await lockAccount(db, id, conditions.from);
      const { author } = history;
      if (author.via === "program" && (await givesBackAccess(db, accountOf(old), change, author))) throw new Conflict();
      await updateAccount(db, history, old, columns);
      if (columns.password || change.disabled)
        await db.deleteFrom("portal_sign_ins").where("account", "=", id).execute();
    });
  }

  async remove(id: string, conditions: Conditions = {}): Promise<void> {
    await this.#write(conditions, async (db, history) => {
      const old = accountOf(await lockAccount(db, id, conditions.from));
      await db.deleteFrom("portal_accounts").where("id", "=", id).execute();
      await history.record({
        kind: "account",
        subject: id,
        name: old.name,
        action: "removed",
        before: recordedAccount(old),
      });
    });
  }

  /** Finds or makes the account of an OpenID user. It is matched by subject, so that a name cannot claim another's account. */
  admit({ issuer, subject, name, roles, rolesProblem, details }: OpenIdUser): Promise<Account> {
    const outsideId = digestOf(JSON.stringify([issuer, subject]));
    return this.#store.lock(`account ${outsideId}`, async () => {
      const known = await this.#row("outside_id", outsideId);
      const columns = {
        outside_id: outsideId,
        outside_roles: rolesToStore(roles),
        roles_problem: rolesProblem ?? null,
        details: detailsToStore(details),
      };
      if (!known) {
        const free = ACCOUNT_NAME.test(name) && !(await this.named(name));
        const stem = name
          .replace(/[\s\p{C}]+/gu, "-")
          .slice(0, 100)
          .toWellFormed();
        const own = free ? name : `${stem}~${outsideId.slice(0, 6)}`;
        return this.#insert(own, columns, { by: { name: own, via: "provider" } });
      }
      const row = await this.#transaction({ name: known.name, via: "provider" }, async (db, history) => {
        const old = await lockAccount(db, known.id);
        return updateAccount(db, history, old, {
          ...columns,
          details: detailsToStore({ ...accountOf(old).details, ...details }),
        });
      });
      this.#changed();
      return accountOf(row);
    });
  }

  async #row(column: "id" | "folded_name" | "outside_id", value: string): Promise<Row | undefined> {
    if (value.includes("\0")) return undefined;
    return this.#store.db.selectFrom("portal_accounts").selectAll().where(column, "=", value).executeTakeFirst();
  }

  async #columns({ password, allowCommon, roles, details, disabled }: AccountChange): Promise<Partial<Row>> {
    if (password && !allowCommon && (await isCommonPassword(password)))
      throw new PortalError("people.commonPassword", { field: "password" });
    return {
      ...(roles && { roles: rolesToStore(roles) }),
      ...(details && { details: detailsToStore(details) }),
      ...(disabled !== undefined && { disabled: Number(disabled) }),
      ...(password !== undefined && { password: await this.#passwords.hash(password) }),
    };
  }

  async #insert(name: string, columns: Partial<Row>, { by, alongside }: Conditions): Promise<Account> {
    const row: Row = {
      ...{ id: randomUUID(), name, folded_name: foldName(name), password: null, outside_id: null },
      ...{ roles: "[]", outside_roles: "[]", details: "{}", disabled: 0, created_at: Date.now(), signed_in_at: null },
      roles_problem: null,
      revision: 1,
      ...columns,
    };
    try {
      await this.#transaction(by, async (db, history) => {
        await alongside?.(db);
        const most = this.#limits.accounts;
        const lastAllowed = db
          .selectFrom("portal_accounts")
          .select("id")
          .limit(1)
          .offset(most - 1);
        if (await lastAllowed.executeTakeFirst()) throw new PortalError("people.tooMany", { values: { most } });
        await db.insertInto("portal_accounts").values(row).execute();
        await history.record({
          kind: "account",
          subject: row.id,
          name,
          action: "added",
          after: recordedAccount(accountOf(row)),
        });
      });
    } catch (error) {
      if (isUniqueViolation(error)) throw new PortalError("people.nameTaken", { values: { name }, field: "name" });
      throw error;
    }
    return accountOf(row);
  }

  /** The lock keeps two administrators from each demoting the other. */
  async #write({ by, keepAdministrator, alongside }: Conditions, work: Work<void>): Promise<void> {
    await this.#store.lock("accounts", () =>
      this.#transaction(by, async (db, history) => {
        await alongside?.(db);
        await work(db, history);
        if (keepAdministrator && !(await hasAdministrator(db))) throw new PortalError("people.lastAdministrator");
      }),
    );
    this.#changed();
  }

  #transaction<T>(by: Author | undefined, work: Work<T>): Promise<T> {
    return this.#store.db.transaction().execute(async (db) => {
      const history = new HistoryWriter(db, this.#limits, by ?? commandAuthor());
      const result = await work(db, history);
      await history.trim();
      return result;
    });
  }
}
