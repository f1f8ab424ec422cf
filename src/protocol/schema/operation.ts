import type { FaultName } from "../faults.js";
import { one, type Complex, type Field, type ValueOf } from "./table.js";

export const PORTS = ["ServiceDescription", "Markup", "Registration", "PortletManagement"] as const;
export type Port = (typeof PORTS)[number];

/** One operation of one version. Its messages are the elements `<name>` and `<name>Response`. */
export interface OperationTable<Request = unknown, Response = unknown> {
  readonly port: Port;
  readonly request: Field<Request>;
  readonly response: Field<Response>;
  /** The faults that it declares. */
  readonly faults: readonly FaultName[];
}

type ResponseOf<R> = R extends { nillable: boolean } ? ValueOf<R> | undefined : ValueOf<R>;

/** `response` is a type, or `nillable(type)`. */
export function operation<Request, R extends Complex | Field<unknown, true>>(
  port: Port,
  request: Complex<Request>,
  response: R,
  faults: FaultName[],
): OperationTable<Request, ResponseOf<R>> {
  const field = (response.kind === "field" ? response : one(response)) as Field<ResponseOf<R>>;
  return { port, request: one(request), response: field, faults };
}
