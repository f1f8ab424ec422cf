// Follows docs/tutorial.md in a folder where the package is installed: writes each file, and runs each command.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

const BLOCK = /(?:^`(\S+)`:\n\n)?^```(\w+)\n(.*?)^```/gms;
const get = async (url) => (await fetch(url, { signal: AbortSignal.timeout(60_000) })).text();

export async function followTutorial(folder) {
  const wsrp = join(folder, "node_modules", "wsrp-portal", "dist", "cli", "main.js");
  const options = { cwd: folder, env: { ...process.env, NODE_OPTIONS: "" }, timeout: 240_000 };
  const servers = {};

  async function run(line) {
    const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    const args = words[0] === "npx" ? [wsrp, ...words.slice(2)] : words.slice(1);
    if (!["dev", "producer"].includes(args[1])) return promisify(execFile)(process.execPath, args, options);
    const child = spawn(process.execPath, [...args, "--port", "0"], {
      ...options,
      stdio: ["ignore", "pipe", "ignore"],
    });
    const server = (servers[args[1]] = { child, ended: once(child, "exit") });
    server.url = /http:\S+/.exec((await Promise.race([once(child.stdout, "data"), server.ended]))[0])?.[0];
    assert(server.url, `${line} printed no URL`);
  }

  try {
    const tutorial = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");
    for (const [, path, language, content] of tutorial.matchAll(BLOCK)) {
      if (language === "sh") for (const line of content.trim().split("\n")) await run(line);
      else {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content);
      }
    }
    assert.match(await get(servers.dev.url), /To do \(1\)[^]*Write a portlet/);
    assert.match(await get(servers.producer.url), /todo\.Todo/);
    assert(existsSync(join(folder, "todo.war")));
  } finally {
    for (const { child } of Object.values(servers)) child.kill();
    await Promise.all(Object.values(servers).map(({ ended }) => ended));
  }
}
