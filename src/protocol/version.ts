import { intern } from "../text/flat-copy.js";

export type Version = 1 | 2;

export const VERSIONS: readonly Version[] = [1, 2];

/** One of a version's four namespaces. */
export function wsrpNamespace(version: Version, part: "types" | "intf" | "bind" | "wsdl" = "types"): string {
  return intern(`urn:oasis:names:tc:wsrp:v${version}:${part}`);
}

const TYPES = new Map(VERSIONS.map((version) => [wsrpNamespace(version), version]));

export function versionOfTypes(namespace: string): Version | undefined {
  return TYPES.get(namespace);
}
