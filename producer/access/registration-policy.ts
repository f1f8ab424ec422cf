import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { WsrpFault } from "../../src/protocol/faults.js";
import { propertyNamer, propertyText } from "../../src/protocol/properties.js";
import type { Property } from "../../src/protocol/types.js";
import { messageOf, UserError } from "../../src/user-error.js";
import type { RegistrationCheck } from "../options.js";
import type { ProducerSettings } from "../settings.js";

type Settings = ProducerSettings["registration"];

async function loadCheck(path: string): Promise<RegistrationCheck> {
  const { default: check } = await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new UserError(`registration.check: cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  });
  if (typeof check !== "function") throw new UserError(`registration.check: ${path} must export a default function`);
  return check as RegistrationCheck;
}

/** What the operator asks of consumers that register. */
export class RegistrationPolicy {
  /** Changes when the properties that are asked for do. Their wording and order do not count. */
  readonly asked: string;
  readonly #properties: Settings["properties"];
  readonly #check: RegistrationCheck | undefined;

  private constructor(properties: Settings["properties"], check: RegistrationCheck | undefined) {
    const questions = properties.map(({ name, required }) => `${required} ${name}`).sort();
    this.asked = createHash("sha256").update(JSON.stringify(questions)).digest("base64url");
    this.#properties = properties;
    this.#check = check;
  }

  static async load({ properties, check }: Settings, baseFolder: string): Promise<RegistrationPolicy> {
    const loaded = typeof check === "string" ? await loadCheck(resolve(baseFolder, check)) : check;
    return new RegistrationPolicy(properties, loaded);
  }

  /** The values of the properties that were asked for. Any others are passed over. */
  read(given: Property[] = []): Record<string, string> {
    const names = this.#properties.map(({ name }) => name);
    const nameOf = propertyNamer(names);
    const entries = given.map((property) => [nameOf(property.name), propertyText(property)] as const);
    return Object.fromEntries(
      entries.filter((entry): entry is [string, string] => names.includes(entry[0]) && Boolean(entry[1]?.trim())),
    );
  }

  /** Throws the fault for properties that are missing or that the operator's function refuses. */
  async approve(registration: Parameters<RegistrationCheck>[0]): Promise<void> {
    const missing = this.#properties.filter((p) => p.required && !Object.hasOwn(registration.properties, p.name));
    if (missing.length) {
      const names = missing.map(({ name }) => name).join(", ");
      throw new WsrpFault("MissingParameters", `these registration properties need a value: ${names}`);
    }
    const verdict = await this.#check?.(registration);
    if (verdict === undefined || verdict === true) return;
    throw new WsrpFault("OperationFailed", `the registration is refused${verdict ? `: ${verdict}` : ""}`);
  }
}
