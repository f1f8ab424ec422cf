// A password is never a flag, which other users' `ps` and the shell's history would show.
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { decodeText } from "../src/text/decode.js";
import { UserError } from "../src/user-error.js";

async function askTwice(): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => process.exit(130));
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write("\n");
    if (line.done) throw new UserError("no password was given");
    return line.value;
  };
  try {
    const password = await ask("Password: ");
    if (password !== (await ask("Once more: "))) throw new UserError("the two passwords differ");
    return password;
  } finally {
    terminal.close();
  }
}

export async function readPassword(fromStdin: boolean | undefined): Promise<string> {
  if (!fromStdin) {
    if (process.stdin.isTTY) return askTwice();
    throw new UserError("there is no terminal to ask for the password; pipe it in, and add --password-stdin");
  }
  const password = decodeText(await buffer(process.stdin)).replace(/[\r\n]+$/, "");
  if (/[\r\n]/.test(password)) throw new UserError("standard input has several lines; expected only the password");
  return password;
}
