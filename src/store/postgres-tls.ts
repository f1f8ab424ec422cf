// libpq's `sslmode`, which `pg` reads as `verify-full` whatever it says. A mode becomes a list of ways to connect,
// strongest first, so that a URL works wherever `psql` takes it, and a certificate that can be verified still is.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import type { ClientConfig } from "pg";
import { messageOf, UserError } from "../user-error.js";

export interface WayToConnect {
  config: ClientConfig;
  /** Whether the server's certificate is checked. Once such a way has worked, no later one in the list is tried. */
  verifies: boolean;
  /** For the log, when this way is less than the URL may have led its writer to expect. */
  warning?: string;
}

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"];
const PARAMETERS = /^(ssl|sslmode|sslrootcert|sslcert|sslkey|sslpassword|sslcrl|sslnegotiation)=/;

const UNVERIFIED =
  "the database's certificate cannot be verified, which this sslmode allows; use sslmode=verify-full with sslrootcert";
const UNENCRYPTED = "the database's connection is not encrypted, which this sslmode allows";

export function waysToConnect(url: string, environment = process.env): WayToConnect[] {
  const [, address = url, query = ""] = /^([^?]*)\?(.*)$/s.exec(url) ?? [];
  const parameters = new URLSearchParams(query);
  // These are `pg`'s own, and keep its meanings.
  if (parameters.has("uselibpqcompat") || (parameters.has("ssl") && !parameters.get("sslmode"))) {
    return [{ config: { connectionString: url }, verifies: false }];
  }

  const setting = (name: string): string | undefined =>
    parameters.get(name) || environment[`PG${name.toUpperCase()}`] || undefined;
  const read = (name: string, usualName?: string): Buffer | undefined => {
    const usual = usualName && join(environment.HOME ?? homedir(), ".postgresql", usualName);
    const path = setting(name) ?? (usual && existsSync(usual) ? usual : undefined);
    try {
      return path === undefined || path === "system" ? undefined : readFileSync(path);
    } catch (error) {
      throw new UserError(`${name}: ${messageOf(error)}`);
    }
  };

  const sslnegotiation = setting("sslnegotiation") as ClientConfig["sslnegotiation"];
  const namesFiles = ["sslrootcert", "sslcert", "sslkey"].some((name) => parameters.get(name));
  const named = parameters.get("sslmode") || (namesFiles || sslnegotiation === "direct" ? "" : environment.PGSSLMODE);
  const mode = named || (namesFiles || sslnegotiation === "direct" ? "require" : "prefer");
  if (!MODES.includes(mode)) throw new UserError(`sslmode is "${mode}"; expected one of ${MODES.join(", ")}`);

  const rest = query.split("&").filter((pair) => pair && !PARAMETERS.test(pair));
  const connectionString = rest.length ? `${address}?${rest.join("&")}` : address;
  const plain: WayToConnect = { config: { connectionString, ssl: false }, verifies: false };
  const host = parameters.get("host") ?? (/^[^/]*\/\/(?:[^/]*@)?([^/:]*)/.exec(address)?.[1] || environment.PGHOST);
  if (mode === "disable" || /^(\/|%2f)/i.test(host ?? "")) return [plain];

  const client = {
    cert: read("sslcert", "postgresql.crt"),
    key: read("sslkey", "postgresql.key"),
    passphrase: setting("sslpassword"),
  };
  const way = (tls: ConnectionOptions, warning?: string): WayToConnect => ({
    config: { connectionString, sslnegotiation, ssl: { ...client, ...tls } },
    verifies: tls.rejectUnauthorized !== false,
    warning,
  });
  if (mode === "no-verify") return [way({ rejectUnauthorized: false })];

  const [ca, crl] = [read("sslrootcert", "root.crt"), read("sslcrl")];
  if (!named && mode === "prefer" && !ca) return [way({ rejectUnauthorized: false }), plain];

  // Node's own authorities count unless the URL names others.
  const ways = [...(ca ? [way({ ca, crl })] : []), ...(ca && parameters.has("sslrootcert") ? [] : [way({ crl })])];
  if (mode === "verify-full" || setting("sslrootcert") === "system") return ways;
  if (ca) ways.push(way({ ca, crl, checkServerIdentity: () => undefined }));
  else if (mode !== "verify-ca") ways.push(way({ rejectUnauthorized: false }, UNVERIFIED));
  if (mode === "allow" || mode === "prefer") ways.push({ ...plain, warning: named ? UNENCRYPTED : undefined });
  return ways;
}
