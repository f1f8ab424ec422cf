// Runs `wsrp tap` until it is interrupted.
import { closeSync, openSync } from "node:fs";
import { hostname } from "node:os";
import type { ClientSettings } from "../../consumer/client/settings.js";
import { printable } from "../../consumer/rules/format.js";
import { Addresses } from "../../consumer/tap/addresses.js";
import { ExaminerThread } from "../../consumer/tap/examiner-thread.js";
import { formatCall, formatSummary, HEADING } from "../../consumer/tap/format.js";
import { startHar } from "../../consumer/tap/har-file.js";
import { Relay } from "../../consumer/tap/relay.js";
import { Upstream } from "../../consumer/tap/upstream.js";
import { isLoopback } from "../../src/loopback.js";
import { messageOf, UserError } from "../../src/user-error.js";
import { loadProbeSettings, type ProbeFlags } from "../config/probe-settings.js";
import { listen, type Address } from "./listen.js";

export interface TapFlags extends Pick<ProbeFlags, "json" | "ca" | "certificate" | "key" | "proxy" | "follow"> {
  port?: string;
  host?: string;
  record?: string;
}

/** Lines are dropped past this, when whatever reads them has stopped reading. */
const MOST_UNPRINTED_BYTES = 1024 ** 2;

function portFor(wsdl: URL, { port = "3002" }: TapFlags): number {
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new UserError("--port: expected a number from 0 to 65535");
  if (isLoopback(wsdl) && Number(wsdl.port || (wsdl.protocol === "https:" ? 443 : 80)) === Number(port))
    throw new UserError(`port ${port} is the producer's own; choose another for the tap with --port`);
  return Number(port);
}

function upstreamFor(settings: ClientSettings, baseFolder: string): Upstream {
  try {
    return new Upstream(settings, baseFolder);
  } catch (error) {
    // The error names a key of the portal's settings, for which the tap has a flag.
    throw error instanceof UserError
      ? new UserError(error.message.replace(/\btls\.(?=ca|certificate|key)/g, "--"))
      : error;
  }
}

function openRecord(file: string): number {
  try {
    const descriptor = openSync(file, "w", 0o600);
    startHar(descriptor);
    return descriptor;
  } catch (error) {
    throw new UserError(`--record: cannot write ${file}: ${messageOf(error)}`);
  }
}

function welcome(url: string, { loopbackOnly }: Address, { record }: TapFlags): string {
  const elsewhere = isLoopback(new URL(url))
    ? ` From another machine, put this one's name in it, such as ${hostname()}.`
    : "";
  return [
    `Register this in the consumer: ${url}`,
    loopbackOnly
      ? "Only this machine can reach it. For a consumer on another, use --host."
      : `Whoever can reach this port can reach the producer through it, unencrypted.${elsewhere}`,
    ...(record ? [`Recording to ${record}. Secrets are masked; markup and form values are not.`] : []),
    "Ctrl-C ends the tap with a summary.",
    "",
    HEADING,
  ].join("\n");
}

export async function runTap(given: string, flags: TapFlags): Promise<void> {
  if (/^[^/]*\/\/[^/?#]*@/.test(given))
    throw new UserError("leave the user and password out of the URL; the tap passes on those that the consumer sends");
  const { settings, baseFolder } = await loadProbeSettings(given, flags);
  const wsdl = new URL(settings.wsdl);
  const output = flags.json ? process.stderr : process.stdout;
  const print = (text: string): void =>
    void (output.writableLength < MOST_UNPRINTED_BYTES && output.write(`${text}\n`));
  const remark = (text: string): void => print(printable(text));

  const addresses = new Addresses(wsdl, flags.follow ?? false);
  const relay = new Relay(addresses, upstreamFor(settings, baseFolder), {
    onExchange: (exchange) => examiner.add(exchange),
    onRemark: remark,
  });
  // The port comes first, so that a tap which is started twice does not empty the first one's record.
  const address = await listen(relay.server, flags.host || "127.0.0.1", portFor(wsdl, flags), "--port");
  const record = flags.record === undefined ? undefined : openRecord(flags.record);
  const examiner = new ExaminerThread({ wsdl: wsdl.href, record }, (examined) => print(formatCall(examined)), remark);
  // A second signal ends the process at once, as usual.
  const interrupted = new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
  print(welcome(addresses.through(wsdl, address.url)!, address, flags));
  await Promise.race([relay.readWsdl(address.url), interrupted]);
  await interrupted;

  relay.stop();
  const report = await examiner.finish();
  if (record !== undefined) closeSync(record);
  console.log(flags.json ? JSON.stringify(report, undefined, 2) : formatSummary(report));
  process.exitCode = report.sound ? 0 : 1;
}
