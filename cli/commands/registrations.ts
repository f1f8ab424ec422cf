import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { ProducerSettings } from "../../producer/settings.js";
import type { Registration, Registrations } from "../../producer/state/registrations.js";
import { UserError } from "../../src/user-error.js";
import { addStoreFlags, type StoreFlags } from "../config/flags.js";

type Listed = Registration & { clones: number };

/** Only `create` may make a store: elsewhere, a folder that has none is a slip of the hand. */
async function withRegistrations(
  flags: StoreFlags,
  mayCreateStore: boolean,
  work: (registrations: Registrations, settings: ProducerSettings) => Promise<void>,
): Promise<void> {
  const [{ loadSettings }, { withHost }, { producerSettings }, { Registrations }, { sqliteFile }] = await Promise.all([
    import("../config/load.js"),
    import("../server/host.js"),
    import("../../producer/settings.js"),
    import("../../producer/state/registrations.js"),
    import("../../src/store/sqlite.js"),
  ]);
  const settings = await loadSettings("producer", producerSettings, flags);
  const { data } = settings.server;
  if (data && !mayCreateStore && !existsSync(sqliteFile(data))) {
    throw new UserError(`there is no store in ${data}; name the producer's with --data, --database or --config`);
  }
  await withHost(settings, ({ store }) =>
    work(new Registrations({ store, limits: settings.own.limits, now: Date.now }), settings.own),
  );
}

function toJson({ handle, data, application, account, asked, created_at, expires_at, clones }: Listed): object {
  const { consumerName: name, consumerAgent: agent, properties } = data;
  const times = { created: new Date(created_at), expires: expires_at === null ? null : new Date(expires_at) };
  return { handle, name, agent, outOfBand: asked === null, application, account, properties, ...times, clones };
}

function toTable(registrations: Listed[]): string {
  const day = (time: number | null): string => (time === null ? "never" : new Date(time).toISOString().slice(0, 10));
  // Consumers choose their names, which must not steer the terminal.
  const tame = (text: string | null): string => text?.replace(/\p{C}/gu, "\ufffd").slice(0, 40) ?? "any";
  const rows = [
    ["HANDLE", "CONSUMER", "APPLICATION", "ACCOUNT", "CREATED", "EXPIRES", "CLONES"],
    ...registrations.map((r) => [
      r.handle,
      ...[r.data.consumerName, r.application, r.account].map(tame),
      day(r.created_at),
      day(r.expires_at),
      String(r.clones),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column]!.length), 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function addProperty(text: string, properties: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new UserError("--property: expected name=value");
  return { ...properties, [text.slice(0, equals)]: text.slice(equals + 1) };
}

export function addRegistrationsCommand(program: Command): void {
  const group = program
    .command("registrations")
    .summary("list, create and remove a producer's registrations")
    .description("Lists, creates and removes a producer's registrations. A running producer sees changes at once.");

  addStoreFlags(group.command("list", { isDefault: true }), "producer")
    .description("show each registration and the number of its clones")
    .option("--json", "print JSON, with the registration properties")
    .action((flags: StoreFlags & { json?: boolean }) =>
      withRegistrations(flags, false, async (registrations) => {
        const all = await registrations.list();
        if (flags.json) console.log(JSON.stringify(all.map(toJson), null, 2));
        else console.log(all.length ? toTable(all) : "There are no registrations.");
      }),
    );

  addStoreFlags(group.command("create"), "producer")
    .description("register a consumer out of band, and print the handle to give it")
    .argument("<name>", "the consumer's name")
    .option("--application <name>", "make it good only at this application's own service")
    .option("--account <name>", "make it good only for this one of authentication.consumers")
    .option("--property <name=value>", "a registration property; may be repeated", addProperty)
    .action(
      (
        name: string,
        flags: StoreFlags & { application?: string; account?: string; property?: Record<string, string> },
      ) =>
        withRegistrations(flags, true, async (registrations, settings) => {
          const { registerOutOfBand } = await import("../../producer/out-of-band.js");
          const { application, account, property: properties } = flags;
          console.log(await registerOutOfBand(registrations, settings, { name, application, account, properties }));
        }),
    );

  addStoreFlags(group.command("remove"), "producer")
    .description("end a registration, with its clones and sessions")
    .argument("<handle>", "the registration's handle")
    .action((handle: string, flags: StoreFlags) =>
      withRegistrations(flags, false, async (registrations) => {
        const registration = await registrations.find(handle);
        if (!registration)
          throw new UserError('there is no registration with that handle; see "wsrp registrations list"');
        await registrations.end([handle]);
        console.log("Removed the registration. The producer clears its clones and sessions away.");
      }),
    );
}
