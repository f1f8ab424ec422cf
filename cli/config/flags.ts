import type { Command } from "commander";

export interface StoreFlags {
  config?: string;
  data?: string;
  database?: string;
}

export interface ServerFlags extends StoreFlags {
  port?: string;
  host?: string;
  publicUrl?: string;
  logLevel?: string;
  /** For a second server in the process, since the environment describes the first. */
  ignoreEnvironment?: boolean;
}

/** The flags that find a server's settings and its data. */
export function addStoreFlags(command: Command, kind: "producer" | "portal"): Command {
  return command
    .option("--config <file>", `the ${kind}'s settings, as JSON or YAML`)
    .option("--data <dir>", `the folder for the SQLite store (default: .wsrp/${kind})`)
    .option("--database <url>", "a postgres:// URL, in place of --data");
}

export function addListenFlags(command: Command, defaultPort: number): Command {
  return command
    .option("--port <n>", `the port to listen on; 0 takes a free one (default: ${defaultPort})`)
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--public-url <url>", "the URL by which others reach this server, with any path prefix")
    .option("--log-level <level>", "debug, info, warn, error or silent (default: info)");
}

export const SETTINGS_HELP = `
Settings come from flags, else the environment, else the file. In the environment a
key such as publicUrl or log.level is WSRP_PUBLIC_URL or WSRP_LOG_LEVEL.`;
