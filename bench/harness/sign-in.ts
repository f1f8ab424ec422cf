import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { packagePath } from "../../src/package-files.js";
import { Visitor } from "../../test/support/visitor.js";
import type { Server } from "./processes.js";

/** Adds an account to the portal's store, signs in, and returns the browser's cookies. */
export async function signIn(portal: Server, store: string[]): Promise<string> {
  const [name, password] = ["user-a", randomUUID()];
  const add = [packagePath("dist/cli/main.js"), "user", "add", name, "--password-stdin", ...store];
  const adding = promisify(execFile)(process.execPath, add);
  adding.child.stdin!.end(password);
  await adding;
  const visitor = new Visitor(portal.url);
  const token = /name="token" value="([^"]+)"/.exec(await (await visitor.fetch("/sign-in")).text())![1]!;
  await visitor.fetch("/sign-in", { method: "POST", body: new URLSearchParams({ token, name, password }) });
  assert.match(await (await visitor.fetch("/pages/uncached")).text(), /user-a/);
  return visitor.cookie;
}
