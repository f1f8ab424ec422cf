import type { IncomingMessage } from "node:http";
import type { Log } from "../../../src/observe/log.js";
import { traceOf } from "../../../src/observe/trace.js";
import { clientAddress } from "../../../src/request-origin.js";
import type { Account, Accounts, Attempts } from "../accounts/index.js";
import { PortalError } from "../text/index.js";

/** Checks passwords, within the limits on attempts. */
export class PasswordCheck {
  readonly #accounts: Accounts;
  readonly #attempts: Attempts;
  readonly #log: Log;
  readonly #trustProxy: boolean;

  constructor(accounts: Accounts, attempts: Attempts, log: Log, trustProxy: boolean) {
    this.#accounts = accounts;
    this.#attempts = attempts;
    this.#log = log;
    this.#trustProxy = trustProxy;
  }

  async authenticate(request: IncomingMessage, name: string, password: string): Promise<Account> {
    const address = clientAddress(request, this.#trustProxy);
    const account = await this.#attempts.guard(name, address, () => this.#accounts.authenticate(name, password));
    if (account) return account;
    // The name is not logged, since it is sometimes a password typed in the wrong box.
    this.#log.warn({ requestId: traceOf(request).requestId, address }, "a wrong name or password was given");
    throw new PortalError("people.wrongPassword", { status: 403 });
  }
}
