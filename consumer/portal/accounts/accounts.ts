import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { isUniqueViolation } from "../../../src/store/failures.js";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { PortalError } from "../text/index.js";
import {
  ACCOUNT_NAME,
  accountOf,
  detailsToStore,
  foldName,
  rolesToStore,
  type Account,
  type Details,
  type RolesProblem,
} from "./account.js";
import { isCommonPassword } from "./common-passwords.js";
import type { AccountLimits } from "./limits.js";
import { Passwords } from "./passwords.js";
import { ADMINISTRATOR } from "./roles.js";
import { digestOf } from "./tokens.js";

type Row = Tables["portal_accounts"];

export interface AccountChange {
  password?: string | undefined;
  /** Takes even one of the most common passwords. */
  allowCommon?: boolean;
  roles?: readonly string[] | undefined;
  details?: Details | undefined;
  disabled?: boolean | undefined;
}

interface Conditions {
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
  readonly #limits: AccountLimits;
  readonly #passwords: Passwords;
  readonly #changed: () => void;

  /** `changed` is called once a change to an existing account has committed. */
  constructor(store: Store, limits: AccountLimits, changed: () => void = () => {}) {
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

  async rolesInUse(): Promise<string[]> {
    const rows = await this.#store.db.selectFrom("portal_accounts").select("roles").distinct().execute();
    return rows.flatMap(({ roles }) => JSON.parse(roles) as string[]);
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

  async add(
    name: string,
    change: AccountChange & { password: string },
    alongside?: Conditions["alongside"],
  ): Promise<Account> {
    if (!ACCOUNT_NAME.test(name)) throw new PortalError("people.badName", { field: "name" });
    return this.#insert(name, await this.#columns(change), alongside);
  }

  /** A new password, like disabling, signs the account out everywhere. */
  async change(id: string, change: AccountChange, conditions: Conditions = {}): Promise<void> {
    const columns = await this.#columns(change);
    await this.#write(conditions, async (db) => {
      await db.updateTable("portal_accounts").set(columns).where("id", "=", id).execute();
      if (columns.password || change.disabled)
        await db.deleteFrom("portal_sign_ins").where("account", "=", id).execute();
    });
  }

  async remove(id: string, conditions: Conditions = {}): Promise<void> {
    await this.#write(conditions, (db) => db.deleteFrom("portal_accounts").where("id", "=", id).execute());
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
        details: detailsToStore({ ...(known && accountOf(known).details), ...details }),
      };
      if (!known) {
        const free = ACCOUNT_NAME.test(name) && !(await this.named(name));
        const stem = name
          .replace(/[\s\p{C}]+/gu, "-")
          .slice(0, 100)
          .toWellFormed();
        return this.#insert(free ? name : `${stem}~${outsideId.slice(0, 6)}`, columns);
      }
      await this.#store.db.updateTable("portal_accounts").set(columns).where("id", "=", known.id).execute();
      this.#changed();
      return accountOf({ ...known, ...columns });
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

  async #insert(name: string, columns: Partial<Row>, alongside?: Conditions["alongside"]): Promise<Account> {
    const row: Row = {
      ...{ id: randomUUID(), name, folded_name: foldName(name), password: null, outside_id: null },
      ...{ roles: "[]", outside_roles: "[]", details: "{}", disabled: 0, created_at: Date.now(), signed_in_at: null },
      roles_problem: null,
      revision: null,
      ...columns,
    };
    try {
      await this.#store.db.transaction().execute(async (db) => {
        await alongside?.(db);
        const most = this.#limits.accounts;
        const lastAllowed = db
          .selectFrom("portal_accounts")
          .select("id")
          .limit(1)
          .offset(most - 1);
        if (await lastAllowed.executeTakeFirst()) throw new PortalError("people.tooMany", { values: { most } });
        await db.insertInto("portal_accounts").values(row).execute();
      });
    } catch (error) {
      if (isUniqueViolation(error)) throw new PortalError("people.nameTaken", { values: { name }, field: "name" });
      throw error;
    }
    return accountOf(row);
  }

  /** The lock keeps two administrators from each demoting the other. */
  async #write({ keepAdministrator, alongside }: Conditions, work: (db: Database) => Promise<unknown>): Promise<void> {
    await this.#store.lock("accounts", () =>
      this.#store.db.transaction().execute(async (db) => {
        await alongside?.(db);
        await work(db);
        if (keepAdministrator && !(await hasAdministrator(db))) throw new PortalError("people.lastAdministrator");
      }),
    );
    this.#changed();
  }
}
