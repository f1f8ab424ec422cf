import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packagePath } from "../../src/package-files.js";

test("a short seeded fuzz run ends every case in a result or a typed error", async () => {
  const args = [packagePath("test/fuzz/run.ts"), "--cases", "1500", "--seconds", "600"];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  const reports = [...stdout.matchAll(/^(.+): 1500 cases, (\d+) read/gm)];
  expect(reports.map(([, name]) => name)).toEqual(["SOAP", "URL tokens", "page state", "descriptors"]);
  // Mutations that never get past the first check would prove little.
  for (const [, , read] of reports) expect(Number(read)).toBeGreaterThan(100);
}, 300_000);
