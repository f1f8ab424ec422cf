// What every foreign client does with lab.Greeter, and reports as JSON: register, describe, render, act, clone, deregister.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packagePath } from "../../../src/package-files.js";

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
