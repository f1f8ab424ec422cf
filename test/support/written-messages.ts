// Validates, against the OASIS schemas, every SOAP message that our code writes during a test file.
import { subscribe } from "node:diagnostics_channel";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { referenceDir } from "./needs.js";
import { schemaErrors } from "./oasis.js";

const messages = new Set();
const folder = join(tmpdir(), `wsrp-test-messages-${process.pid}`);

if (referenceDir) subscribe("wsrp-portal:message-written", (xml) => messages.add(xml));

/** The environment that makes a child process hand in its messages. */
export function recordingEnvironment() {
  if (!referenceDir) return { NODE_OPTIONS: "" };
  mkdirSync(folder, { recursive: true });
  return { NODE_OPTIONS: `--import=${import.meta.resolve("./record-messages.js")}`, WSRP_TEST_MESSAGES: folder };
}

export async function validateWrittenMessages() {
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    // The last line is empty, or was cut short by a kill.
    for (const line of readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1))
      messages.add(JSON.parse(line));
  }
  rmSync(folder, { recursive: true, force: true });
  const written = [...messages];
  messages.clear();
  if (written.length) expect((await schemaErrors(written)).slice(0, 3)).toEqual([]);
}
