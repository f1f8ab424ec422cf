// The help of every command, which is also the record of the flags that we keep.
import { execFileSync } from "node:child_process";

export function commandsHelp(path: string[] = []): string {
  const help = execFileSync(process.execPath, ["dist/cli/main.js", ...path, "--help"], { encoding: "utf8" });
  const listings = help
    .split("\n\n")
    .filter((block) => /^(?!Usage|Options|Arguments|Examples?)[\w ]+:\n {2}\S/.test(block));
  const names = help.includes("[command]")
    ? listings.flatMap((block) => [...block.matchAll(/^ {2}([a-z][\w-]*)/gm)].map((match) => match[1]!))
    : [];
  const own = `${"#".repeat(Math.max(2, path.length + 1))} ${["wsrp", ...path].join(" ")}\n\n\`\`\`text\n${help.trim()}\n\`\`\``;
  return [own, ...names.filter((name) => name !== "help").map((name) => commandsHelp([...path, name]))].join("\n\n");
}
