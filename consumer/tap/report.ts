import type { Version } from "../../src/protocol/version.js";
import type { Finding } from "../rules/findings.js";

export interface CallReport {
  /** In the order in which the calls began. */
  number: number;
  at: string;
  /** For what is no WSRP call, the HTTP method. */
  operation: string;
  version?: Version | undefined;
  portlet?: string | undefined;
  user?: string | undefined;
  path: string;
  milliseconds: number;
  requestBytes: number;
  replyBytes: number;
  status?: number | undefined;
  /** `ok`, or a few words such as `fault InvalidSession`. */
  outcome: string;
  failed: boolean;
  /** The codes of the errors and warnings that it gave rise to. */
  findings: string[];
}

export interface OperationTotal {
  operation: string;
  calls: number;
  failed: number;
  slowestMilliseconds: number;
}

export interface TapReport {
  wsdl: string;
  /** Whether no error was found. */
  sound: boolean;
  /** Of all the calls. */
  operations: OperationTotal[];
  /** The last thousand. */
  calls: CallReport[];
  findings: Finding[];
}

/** One call, and the findings that it was the first to show. */
export interface Examined {
  call: CallReport;
  news: Finding[];
}
