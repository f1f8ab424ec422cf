// The tap's lines and its summary, as people read them.
import { counted, findingLines, formatSize, printable, tallyOf } from "../rules/format.js";
import type { CallReport, Examined, TapReport } from "./report.js";

/** A width below zero aligns to the right. */
const CALL_COLUMNS = [-4, 8, 29, 4, 22, 12, -8, -8, -8, 0];
const TOTAL_COLUMNS = [31, -6, -6, -9];

const row = (widths: number[], cells: (string | number)[]): string =>
  printable(
    cells
      .map((cell, i) => (widths[i]! < 0 ? String(cell).padStart(-widths[i]!) : String(cell).padEnd(widths[i]!)))
      .join(" "),
  );

export const HEADING = row(CALL_COLUMNS, [
  "#",
  "At",
  "Operation",
  "WSRP",
  "Portlet",
  "User",
  "Time",
  "Request",
  "Reply",
  " Outcome",
]);

const outcomeOf = ({ outcome, findings }: CallReport): string =>
  outcome + (findings.length ? ` [${findings.join(", ")}]` : "");

/** A call without its figures. */
export const callSummary = (call: CallReport): string =>
  [`#${call.number}`, call.operation, call.portlet, call.user, outcomeOf(call)].filter(Boolean).join(" ");

function callLine(call: CallReport): string {
  const { number, at, operation, version, portlet = "-", user = "-", path } = call;
  const [first, second, ...rest] = CALL_COLUMNS;
  // What is no WSRP call has its path in place of the version and the portlet.
  const widths = version ? CALL_COLUMNS : [first!, second!, rest[0]! + rest[1]! + rest[2]! + 2, ...rest.slice(3)];
  const what = version ? [operation, `${version}.0`, portlet] : [`${operation} ${path}`];
  const figures = [`${call.milliseconds} ms`, formatSize(call.requestBytes), formatSize(call.replyBytes)];
  return row(widths, [
    number,
    new Date(at).toTimeString().slice(0, 8),
    ...what,
    user,
    ...figures,
    ` ${outcomeOf(call)}`,
  ]);
}

/** A call's line, and under it each finding that is new. */
export const formatCall = ({ call, news }: Examined): string =>
  [callLine(call), ...news.flatMap(findingLines).map(printable), ...(news.length ? [""] : [])].join("\n");

export function formatSummary({ operations, findings }: TapReport): string {
  const sum = (key: "calls" | "failed"): number => operations.reduce((total, one) => total + one[key], 0);
  const hasCalls = operations.some(({ operation }) => !/^(GET|HEAD)$/.test(operation));
  return [
    "",
    row(TOTAL_COLUMNS, ["Summary", "Calls", "Failed", "Slowest"]),
    ...operations.map((one) =>
      row(TOTAL_COLUMNS, [`  ${one.operation}`, one.calls, one.failed, `${one.slowestMilliseconds} ms`]),
    ),
    ...findings.flatMap(findingLines).map(printable),
    "",
    `${counted(sum("calls"), "call")}, ${sum("failed")} failed. Found: ${tallyOf(findings) || "nothing"}.`,
    ...(hasCalls ? [] : ["No SOAP call came. Check that the consumer has the tap's URL, and no copy of the old WSDL."]),
  ].join("\n");
}
