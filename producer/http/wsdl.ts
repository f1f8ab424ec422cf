import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { serviceWsdl, standardFiles } from "../../src/protocol/wsdl/definitions.js";
import { ENDPOINTS, type Addresses } from "../addresses.js";
import type { HttpCall } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import { reply } from "./reply.js";

/** The folder of the standard files in the form that lets both versions be loaded at once. */
const TOGETHER = "both/";

/** Serves the producer's WSDL, and the files that it imports. */
export class WsdlEndpoint {
  #files: Map<string, string> | undefined;

  constructor(
    private readonly addresses: Addresses,
    private readonly settings: Pick<ProducerSettings, "registration">,
  ) {}

  send({ request, response, application }: HttpCall, versions: readonly Version[]): void {
    const address = this.addresses.service(request, application);
    const registers = this.settings.registration.mode !== "out-of-band";
    const offered = ENDPOINTS.filter(
      ({ version, port }) => versions.includes(version) && (registers || port !== "Registration"),
    );
    const ports = offered.map((endpoint) => ({ ...endpoint, address: `${address}/${endpoint.name}` }));
    const filesUrl = `${address}/wsdl/${versions.length > 1 ? TOGETHER : ""}`;
    reply(request, response, 200, SOAP_CONTENT_TYPE, serviceWsdl(ports, filesUrl));
  }

  /** Returns whether there is such a file. */
  sendImport({ request, response }: HttpCall, name: string): boolean {
    this.#files ??= new Map([
      ...standardFiles(),
      ...[...standardFiles({ together: true })].map(([file, text]) => [TOGETHER + file, text] as const),
    ]);
    const file = this.#files.get(name);
    if (file) reply(request, response, 200, SOAP_CONTENT_TYPE, file);
    return file !== undefined;
  }
}
