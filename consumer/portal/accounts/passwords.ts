import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { KeyedQueue } from "../../../src/keyed-queue.js";
import { PortalError } from "../text/index.js";

export const SHORTEST_PASSWORD = 8;
const LONGEST_PASSWORD = 1024;

interface Cost {
  N: number;
  r: number;
  p: number;
}

/** Three passes over 32 MB. Each hash records its cost, so this can be raised. */
const COST: Cost = { N: 2 ** 15, r: 8, p: 3 };

const write = ({ N, r, p }: Cost, salt: Buffer, key: Buffer): string =>
  ["scrypt", N, r, p, salt.toString("base64url"), key.toString("base64url")].join("$");

/** Checked when there is no account, so that the time taken does not tell which names exist. */
const DECOY = write(COST, randomBytes(16), randomBytes(32));

/** Hashes one password at a time, so that a rush of sign-ins takes neither the memory nor the thread pool. */
export class Passwords {
  readonly #queue = new KeyedQueue();
  readonly #mostWaiting: number;
  #waiting = 0;

  constructor(mostWaiting: number) {
    this.#mostWaiting = mostWaiting;
  }

  async hash(password: string): Promise<string> {
    const { length } = [...password];
    if (length < SHORTEST_PASSWORD || length > LONGEST_PASSWORD) {
      const values = { least: SHORTEST_PASSWORD, most: LONGEST_PASSWORD };
      throw new PortalError("people.badPassword", { values, field: "password" });
    }
    const salt = randomBytes(16);
    return write(COST, salt, await this.#derive(password, salt, COST));
  }

  async verify(password: string, hash: string | null | undefined): Promise<boolean> {
    const [, N, r, p, salt = "", key = ""] = (hash ?? DECOY).split("$");
    const cost = { N: Number(N), r: Number(r), p: Number(p) };
    const derived = await this.#derive(password, Buffer.from(salt, "base64url"), cost);
    return timingSafeEqual(derived, Buffer.from(key, "base64url"));
  }

  async #derive(password: string, salt: Buffer, cost: Cost): Promise<Buffer> {
    if (this.#waiting >= this.#mostWaiting) throw new PortalError("people.busy", { status: 503 });
    const options = { ...cost, maxmem: 256 * cost.N * cost.r };
    const run = (): Promise<Buffer> =>
      new Promise((resolve, reject) =>
        // Keyboards differ in how they compose an accented letter.
        scrypt(password.normalize("NFKC"), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key))),
      );
    this.#waiting++;
    try {
      return await this.#queue.run("", run);
    } finally {
      this.#waiting--;
    }
  }
}
