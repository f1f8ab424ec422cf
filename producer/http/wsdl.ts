import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { serviceWsdl, standardFiles } from "../../src/protocol/wsdl/definitions.js";
import { ENDPOINTS, serviceAddress, type Asking } from "./addresses.js";
import { reply } from "./reply.js";

/** The folder of the standard files in the form that lets both versions be loaded at once. */
const TOGETHER = "both/";

let files: Map<string, string> | undefined;

export function sendWsdl(asking: Asking, versions: readonly Version[]): void {
  const address = serviceAddress(asking, asking.application);
  const registers = asking.parts.settings.registration.mode !== "out-of-band";
  const offered = ENDPOINTS.filter(
    ({ version, port }) => versions.includes(version) && (registers || port !== "Registration"),
  );
  const ports = offered.map((endpoint) => ({ ...endpoint, address: `${address}/${endpoint.name}` }));
  const filesUrl = `${address}/wsdl/${versions.length > 1 ? TOGETHER : ""}`;
  reply(asking.request, asking.response, 200, SOAP_CONTENT_TYPE, serviceWsdl(ports, filesUrl));
}

/** Sends one of the files that the WSDL imports. Returns whether there is such a file. */
export function sendStandardFile({ request, response }: Asking, name: string): boolean {
  files ??= new Map([
    ...standardFiles(),
    ...[...standardFiles({ together: true })].map(([file, text]) => [TOGETHER + file, text] as const),
  ]);
  const file = files.get(name);
  if (file) reply(request, response, 200, SOAP_CONTENT_TYPE, file);
  return file !== undefined;
}
