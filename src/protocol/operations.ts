import type { OperationTable, Port } from "./schema/operation.js";
import { operations as v1 } from "./v1/operations.js";
import { operations as v2 } from "./v2/operations.js";
import { wsrpNamespace, type Version } from "./version.js";

export { PORTS, type Port } from "./schema/operation.js";

/** The name of one of the 25 operations. */
export type Operation = keyof typeof v2;

/** An operation's request. Inside, messages have their 2.0 form, whatever the version on the wire. */
export type RequestOf<O extends Operation> = (typeof v2)[O] extends OperationTable<infer R, unknown> ? R : never;
export type ResponseOf<O extends Operation> = (typeof v2)[O] extends OperationTable<unknown, infer R> ? R : never;

const TABLES: Record<Version, ReadonlyMap<string, OperationTable>> = {
  1: new Map<string, OperationTable>(Object.entries(v1)),
  2: new Map<string, OperationTable>(Object.entries(v2)),
};

export function operationsOf(version: Version): ReadonlyMap<Operation, OperationTable> {
  return TABLES[version] as ReadonlyMap<Operation, OperationTable>;
}

export function portOf(operation: Operation): Port {
  return v2[operation].port;
}

/** The OASIS bindings misname these three. */
const ODD_ACTIONS: Partial<Record<Operation, string>> = {
  exportPortlets: "exportPortlet",
  importPortlets: "importPortlet",
  releaseExport: "importPortlet",
};

export function soapActionOf(version: Version, operation: Operation): string {
  return wsrpNamespace(version).replace(/types$/, ODD_ACTIONS[operation] ?? operation);
}

/** The local name of a port's binding, in the version's `bind` namespace. */
export function bindingOf(version: Version, port: Port): string {
  return `WSRP_v${version}_${port}_Binding_SOAP`;
}
