import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { serviceWsdl, standardFiles } from "../../src/protocol/wsdl/definitions.js";
import { POLICY_ID, policyOf } from "../access/policy.js";
import { ENDPOINTS, type Addresses } from "../addresses.js";
import type { HttpCall } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import { reply } from "./reply.js";

/** The folder of the standard files in the form that lets both versions be loaded at once. */
const TOGETHER = "both/";
/** The folder of the standard files whose markup operations refer to the policy, as WebLogic's do. */
const WEBLOGIC = "weblogic/";
const FOLDERS = ["", TOGETHER, WEBLOGIC, WEBLOGIC + TOGETHER];

/** Serves the producer's WSDL, and the files that it imports. */
export class WsdlEndpoint {
  readonly #folders = new Map<string, Map<string, string>>();

  constructor(
    private readonly addresses: Addresses,
    private readonly settings: Pick<ProducerSettings, "registration" | "authentication">,
  ) {}

  send({ request, response, application }: HttpCall, versions: readonly Version[]): void {
    const address = this.addresses.service(request, application);
    const registers = this.settings.registration.mode !== "out-of-band";
    const offered = ENDPOINTS.filter(
      ({ version, port }) => versions.includes(version) && (registers || port !== "Registration"),
    );
    const ports = offered.map((endpoint) => ({ ...endpoint, address: `${address}/${endpoint.name}` }));
    const policy = policyOf(this.settings.authentication, /[?&]policy=weblogic(&|$)/i.test(request.url ?? ""));
    const filesUrl = `${address}/wsdl/${policy?.onOperations ? WEBLOGIC : ""}${versions.length > 1 ? TOGETHER : ""}`;
    reply(request, response, 200, SOAP_CONTENT_TYPE, serviceWsdl(ports, filesUrl, policy));
  }

  /** Returns whether there is such a file. */
  sendImport({ request, response }: HttpCall, name: string): boolean {
    const folder = name.slice(0, name.lastIndexOf("/") + 1);
    if (FOLDERS.includes(folder) && !this.#folders.has(folder)) {
      const markupPolicy = folder.startsWith(WEBLOGIC) ? POLICY_ID : undefined;
      this.#folders.set(folder, standardFiles({ together: folder.endsWith(TOGETHER), markupPolicy }));
    }
    const file = this.#folders.get(folder)?.get(name.slice(folder.length));
    if (file) reply(request, response, 200, SOAP_CONTENT_TYPE, file);
    return file !== undefined;
  }
}
