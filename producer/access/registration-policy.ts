import { createHash } from "node:crypto";
import { WsrpFault } from "../../src/protocol/faults.js";
import { propertyNamer, propertyText } from "../../src/protocol/properties.js";
import type { Property } from "../../src/protocol/types.js";
import type { RegistrationCheck } from "../options.js";
import type { ProducerSettings } from "../settings.js";
import { loadFunction } from "./operator-function.js";

type Settings = ProducerSettings["registration"];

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
    return new RegistrationPolicy(properties, await loadFunction(check, "registration.check", baseFolder));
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
