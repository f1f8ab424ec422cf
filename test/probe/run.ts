import { remoteProducerSettings } from "../../consumer/client/remote/index.js";
import { probe } from "../../consumer/probe/probe.js";

export const runProbe = (producer, settings = {}, options = {}) =>
  probe(remoteProducerSettings.parse({ name: "probe", wsdl: producer.wsdl, timeoutSeconds: 60, ...settings }), options);

export const codesOf = (report) => report.findings.map(({ severity, code }) => `${severity} ${code}`);

/** The report has this one finding, with advice, and its verdict follows from that. */
export function expectOnly(report, code, text) {
  expect(codesOf(report)).toEqual([code]);
  const [{ message, advice }] = report.findings;
  expect(`${message} ${advice}`).toMatch(text);
  expect(advice).toMatch(/\w.*\.$/);
  expect(report.sound).toBe(!code.startsWith("error"));
}
