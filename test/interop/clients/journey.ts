// What every foreign client does with lab.Greeter, and reports as JSON: register, describe, render, act, clone, deregister.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packagePath } from "../../../src/package-files.js";
import { LAB } from "../../producer/lab.js";
import { startWsrp } from "../../support/cli.js";
import { tempFolder } from "../../support/folders.js";
import { eventually } from "../../support/waiting.js";

/** For a test that generates and compiles a client. */
export const COMPILING_MS = 400_000;

/** Starts `wsrp producer`, and resolves to the WSDL URL that it prints. */
export async function printedWsdl(settings = {}) {
  const cwd = tempFolder({ "producer.json": JSON.stringify(settings) });
  const run = await startWsrp(["producer", LAB, "--config", "producer.json"], { cwd });
  await eventually(() => expect(run.stdout).toMatch(/WSDL: \S+\n/));
  return /WSDL: (\S+)/.exec(run.stdout)[1];
}

/** The WSDL of one version alone. */
export const wsdlOfVersion = (wsdl, version) => wsdl.replace("?", `/wsrp${version}?`);

/** The names of the services in the printed WSDL. */
export const SERVICES = { 1: "WSRP_v1_Service", 2: "WSRPService" };

export const clientFile = (name) => packagePath("test/interop/clients", name);

export async function runClient(program, args) {
  const { stdout } = await promisify(execFile)(program, args, { env: { ...process.env, no_proxy: "127.0.0.1" } });
  return JSON.parse(stdout);
}

export const JOURNEY = {
  offered: expect.arrayContaining(["lab.Greeter"]),
  before: expect.stringContaining("Hello World"),
  after: expect.stringContaining("Hello Zoë &amp; 😀"),
  cloned: "Zoë & 😀",
  fault: "InvalidRegistration",
};
