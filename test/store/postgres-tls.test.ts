// Each `sslmode`, against a real server with each kind of certificate. `psql` says what the result should be.
import { execFile } from "node:child_process";
import { chmodSync, chownSync, copyFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { sql } from "kysely";
import pg from "pg";
import { packagePath } from "../../src/package-files.js";
import { openStore } from "../../src/store/store.js";
import { makeCertificates } from "../client/certificates.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { recordingLog } from "../support/logs.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";

const run = async (program, ...args) => (await promisify(execFile)(program, args)).stdout.trim();
const ENCRYPTED = "select ssl from pg_stat_ssl where pid = pg_backend_pid()";

describeWith(["postgresServer", "openssl"], "TLS to PostgreSQL", () => {
  let url, folder, certificates, administrator;

  beforeAll(async () => {
    certificates = makeCertificates();
    folder = join(tempFolder(), "postgres");
    chmodSync(join(folder, ".."), 0o755);
    url = await run(packagePath(".ci/postgres"), "start", folder);
    onCleanup(() => run(packagePath(".ci/postgres"), "stop", folder));
    administrator = new pg.Client(url);
    await administrator.connect();
    onCleanup(() => administrator.end());
  });

  async function serve(name, admitted = "host all all 127.0.0.1/32 trust") {
    const data = join(folder, "data");
    const files = { "server.crt": `${name}.pem`, "server.key": `${name}.key`, "ca.crt": "ca.pem" };
    for (const [target, source] of name ? Object.entries(files) : []) {
      copyFileSync(certificates.path(source), join(data, target));
      chmodSync(join(data, target), 0o600);
      chownSync(join(data, target), statSync(data).uid, statSync(data).gid);
    }
    writeFileSync(join(data, "pg_hba.conf"), `${admitted}\n`);
    await administrator.query(`alter system set ssl = ${name ? "on" : "off"}`);
    await administrator.query("alter system set ssl_ca_file = 'ca.crt'");
    const loaded = async () => (await administrator.query("select pg_conf_load_time()::text as at")).rows[0].at;
    const before = await loaded();
    await administrator.query("select pg_reload_conf()");
    await eventually(async () => expect(await loaded()).not.toBe(before));
  }

  const byPsql = (database) =>
    run("psql", "-XAt", "-c", ENCRYPTED, database).then(
      (ssl) => (ssl === "t" ? "encrypted" : "plain"),
      () => "refused",
    );

  async function byUs(database, log) {
    const store = await openStore({ database }, log).catch(() => undefined);
    if (!store) return "refused";
    const { rows } = await sql.raw(ENCRYPTED).execute(store.db);
    await store.close();
    return rows[0].ssl ? "encrypted" : "plain";
  }

  test.each([
    ["a certificate for its address", "server", undefined],
    ["a certificate for another name", "misnamed", undefined],
    ["no TLS", undefined, undefined],
    ["TLS only", "misnamed", "hostssl all all 127.0.0.1/32 trust"],
    ["TLS, and only plain connections admitted", "server", "hostnossl all all 127.0.0.1/32 trust"],
  ])("every mode ends as psql's does, on a server with %s", async (_, name, admitted) => {
    await serve(name, admitted);
    const roots = { none: "", right: "ca.pem", wrong: "client.pem" };
    const [ours, theirs] = [{}, {}];
    for (const mode of ["", "disable", "prefer", "require", "verify-ca", "verify-full"]) {
      // With a file and no mode, we insist on TLS where psql only prefers it.
      for (const [kind, file] of Object.entries(mode ? roots : { none: "" })) {
        const query = [mode && `sslmode=${mode}`, file && `sslrootcert=${certificates.path(file)}`].filter(Boolean);
        const [database, key] = [`${url}?${query.join("&")}`, `${mode} with ${kind}`];
        [ours[key], theirs[key]] = await Promise.all([byUs(database), byPsql(database)]);
      }
    }
    expect(ours).toEqual(theirs);
    expect(new Set(Object.values(ours)).size).toBeGreaterThan(1);
  });

  test("a client certificate is sent, also with a locked key", async () => {
    await serve("server", "hostssl all all 127.0.0.1/32 trust clientcert=verify-ca");
    const own = `sslcert=${certificates.path("client.pem")}&sslkey=${certificates.path("locked.key")}`;
    expect(await byUs(`${url}?sslmode=require`)).toBe("refused");
    expect(await byUs(`${url}?sslmode=require&${own}&sslpassword=phrase`)).toBe("encrypted");
  });

  test("a certificate that is not verified is logged, and one that was verified must stay so", async () => {
    await serve("server");
    const { log, text } = recordingLog();
    await byUs(`${url}?sslmode=require`, log);
    expect(text()).toContain("sslmode=verify-full");

    const store = await openStore({ database: `${url}?sslmode=prefer&sslrootcert=${certificates.path("ca.pem")}` });
    onCleanup(() => store.close());
    for (const name of ["misnamed", undefined]) {
      await serve(name);
      await expect(store.lock("needs a new connection", async () => {})).rejects.toThrow(/altnames|support SSL/);
    }
  });

  test("mistakes are named", async () => {
    await expect(openStore({ database: `${url}?sslmode=required` })).rejects.toThrow('sslmode is "required"');
    await expect(openStore({ database: `${url}?sslrootcert=none.pem` })).rejects.toThrow(/sslrootcert: .*none.pem/);
  });
});
