// Who is signed in, in which browser.
import type { Log } from "../../../src/observe/log.js";
import type { Lookup } from "../../../src/store/lookups.js";
import type { RowCache } from "../../../src/store/row-cache.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { accountOf, fullName, profileOf } from "./account.js";
import type { AccountLimits } from "./limits.js";
import type { Person } from "./person.js";
import { ADMINISTRATOR, effectiveRoles } from "./roles.js";
import { digestOf, newToken } from "./tokens.js";

export interface SignedIn extends Person {
  name: string;
  roles: readonly string[];
  /** The digest of the cookie's secret. It names the sign-in, and cannot be used to take it over. */
  signInId: string;
  /** For the hidden `token` field of the portal's forms, where it goes with a mask. */
  token: string;
}

interface SignIn {
  person: SignedIn;
  createdAt: number;
  usedAt: number;
}

/** The time of last use is stored at most this often within the idle limit, to spare a write at each request. */
const NOTES_PER_IDLE_TIME = 20;

export class SignIns {
  readonly #store: Store;
  readonly #log: Log;
  readonly #limits: AccountLimits;
  readonly #formKey: string;
  readonly #cache: RowCache<SignIn | undefined>;
  readonly #byId: Lookup<Tables["portal_accounts"] & { signInId: string; createdAt: number; usedAt: number }>;

  constructor(store: Store, log: Log, limits: AccountLimits, formKey: Buffer) {
    this.#store = store;
    this.#log = log;
    this.#limits = limits;
    this.#formKey = formKey.toString("base64");
    this.#cache = store.cache({ max: limits.cachedSignIns });
    const withAccounts = store.db
      .selectFrom("portal_sign_ins as s")
      .innerJoin("portal_accounts as a", "a.id", "s.account")
      .selectAll("a")
      .select(["s.id as signInId", "s.created_at as createdAt", "s.used_at as usedAt"]);
    this.#byId = store.lookup(withAccounts, ["signInId"]);
  }

  /** Returns the secret for the browser's cookie. */
  async begin(account: string): Promise<string> {
    const [secret, now] = [newToken(), Date.now()];
    const idleSince = Math.round(now - this.#limits.signInIdleSeconds * 1000);
    await this.#store.db.deleteFrom("portal_sign_ins").where("used_at", "<", idleSince).execute();
    const displaced = await this.#store.db.transaction().execute(async (db) => {
      await db.updateTable("portal_accounts").set({ signed_in_at: now }).where("id", "=", account).execute();
      const newest = db.selectFrom("portal_sign_ins").select("id").where("account", "=", account);
      const ended = await db
        .deleteFrom("portal_sign_ins")
        .where("account", "=", account)
        .where("id", "not in", newest.orderBy("used_at", "desc").limit(this.#limits.signInsPerAccount - 1))
        .returning("id")
        .execute();
      const row = { id: digestOf(secret), account, created_at: now, used_at: now };
      await db.insertInto("portal_sign_ins").values(row).execute();
      return ended;
    });
    for (const { id } of displaced) this.#cache.forget(id);
    return secret;
  }

  /** Who holds this sign-in, unless it has ended. Asking counts as using it. */
  async find(id: string): Promise<SignedIn | undefined> {
    return this.#use(await this.#cache.get(id, () => this.#load(id)));
  }

  async end(id: string): Promise<void> {
    await this.#store.db.deleteFrom("portal_sign_ins").where("id", "=", id).execute();
    this.#cache.forget(id);
  }

  /** Empties the cache, so that a change to an account takes effect at once. */
  forget(): void {
    this.#cache.forget();
  }

  async #load(id: string): Promise<SignIn | undefined> {
    const [row] = await this.#byId(id);
    if (!row || row.disabled) return undefined;
    const account = accountOf(row);
    const roles = effectiveRoles([...account.roles, ...account.outsideRoles]);
    const person = {
      id: account.id,
      name: account.name,
      displayName: fullName(account) || account.name,
      roles,
      administrator: roles.includes(ADMINISTRATOR),
      profile: profileOf(account),
      signInId: id,
      token: digestOf(id + this.#formKey),
    };
    return { person, createdAt: row.createdAt, usedAt: row.usedAt };
  }

  #use(signIn: SignIn | undefined): SignedIn | undefined {
    if (!signIn) return undefined;
    const now = Date.now();
    const idleMs = this.#limits.signInIdleSeconds * 1000;
    if (now - signIn.usedAt > idleMs || now - signIn.createdAt > this.#limits.signInSeconds * 1000) return undefined;
    if (now - signIn.usedAt > idleMs / NOTES_PER_IDLE_TIME) {
      signIn.usedAt = now;
      this.#store.db
        .updateTable("portal_sign_ins")
        .set({ used_at: now })
        .where("id", "=", signIn.person.signInId)
        .execute()
        .catch((error: unknown) => this.#log.warn({ err: error }, "cannot note the use of a sign-in"));
    }
    return signIn.person;
  }
}
