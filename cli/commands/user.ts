import type { Command } from "commander";
import type { Account, Accounts } from "../../consumer/portal/accounts/index.js";
import { UserError } from "../../src/user-error.js";
import { addStoreFlags, type StoreFlags } from "../config/flags.js";
import { readPassword } from "../password-prompt.js";
import { warnOfTwinRoles } from "../role-warning.js";
import { withEngine, withPortalData, type WhenAbsent } from "../server/portal-data.js";

interface Flags extends StoreFlags {
  role?: string[];
  passwordStdin?: boolean;
  givenName?: string;
  familyName?: string;
  email?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  wsrp user add admin --role administrator
  printf %s "$PASSWORD" | wsrp user add user-a --role staff --password-stdin
  wsrp user list --data .wsrp/demo/portal`;

const STDIN_HELP = "read the password from standard input instead of asking";

const splitRoles = (text: string): string[] => text.split(",").flatMap((role) => role.trim() || []);

/** `roles` are those that `work` is about to give. */
function withAccounts<T>(
  flags: Flags,
  work: (accounts: Accounts) => Promise<T>,
  { whenAbsent = "refuse", roles = [] }: { whenAbsent?: WhenAbsent; roles?: string[] | undefined } = {},
): Promise<T> {
  return withPortalData(flags, whenAbsent, async (settings, { store }) => {
    const { Accounts } = await import("../../consumer/portal/accounts/index.js");
    await warnOfTwinRoles(roles, settings, store);
    return work(new Accounts(store, settings.limits));
  });
}

async function existing(accounts: Accounts, name: string): Promise<Account> {
  const account = await accounts.named(name);
  if (!account) throw new UserError(`there is no account named ${name}; "wsrp user list" shows them`);
  return account;
}

/** A common password is only warned of, since scripts that set up a test portal rely on them. */
async function newPassword(flags: Flags): Promise<string> {
  const password = await readPassword(flags.passwordStdin);
  const { isCommonPassword } = await import("../../consumer/portal/accounts/index.js");
  if (await isCommonPassword(password))
    console.error("warning: this is one of the most common passwords; anyone could guess it");
  return password;
}

async function add(name: string, flags: Flags): Promise<void> {
  const password = await newPassword(flags);
  const details = { given: flags.givenName, family: flags.familyName, email: flags.email };
  await withAccounts(
    flags,
    (accounts) => accounts.add(name, { password, allowCommon: true, roles: flags.role, details }),
    { whenAbsent: "create", roles: flags.role },
  );
  console.log(`Added ${name}.`);
}

async function list(flags: Flags): Promise<void> {
  const { accounts } = await withAccounts(flags, (all) => all.list());
  const rows = accounts.map(({ name, roles, outsideRoles, local, disabled, details }) => ({
    name,
    roles: [...new Set([...roles, ...outsideRoles, "user"])],
    signIn: local ? "password" : "openId",
    disabled,
    profile: details,
  }));
  if (flags.json) return console.log(JSON.stringify(rows, null, 2));
  if (rows.length === 0) return console.log("There are no accounts.");
  const width = rows.reduce((widest, { name }) => Math.max(widest, name.length), "NAME".length);
  console.log(`${"NAME".padEnd(width)}  SIGN-IN   ROLES`);
  for (const { name, roles, signIn, disabled } of rows) {
    console.log(`${name.padEnd(width)}  ${(disabled ? "disabled" : signIn).padEnd(8)}  ${roles.join(", ")}`);
  }
}

export function addUserCommand(program: Command): void {
  const user = program
    .command("user")
    .summary("manage a portal's accounts")
    .description("Manages a portal's accounts. A running portal follows at once.")
    .addHelpText("after", EXAMPLES);
  const subcommand = (usage: string, description: string): Command =>
    addStoreFlags(user.command(usage).description(description), "portal");
  const onAccount = (name: string, flags: Flags, work: (all: Accounts, one: Account) => Promise<void>): Promise<void> =>
    withAccounts(flags, async (accounts) => work(accounts, await existing(accounts, name)));

  subcommand("add <name>", "make an account")
    .option("--role <role>", "administrator, designer or your own; may be repeated", (role, before: string[] = []) => [
      ...before,
      ...splitRoles(role),
    ])
    .option("--password-stdin", STDIN_HELP)
    .option("--given-name <text>", "for the profile")
    .option("--family-name <text>", "for the profile")
    .option("--email <address>", "for the profile")
    .action(add);

  subcommand("list", "show the accounts").option("--json", "print JSON").action(list);

  subcommand("password <name>", "set a password, and sign the account out everywhere")
    .option("--password-stdin", STDIN_HELP)
    .action(async (name: string, flags: Flags) => {
      await onAccount(name, flags, async (accounts, { id, local }) => {
        if (!local) throw new UserError(`${name} signs in through the OpenID provider, and has no password here`);
        await accounts.change(id, { password: await newPassword(flags), allowCommon: true });
      });
      console.log(`Set the password of ${name}.`);
    });

  subcommand("roles <name> <roles...>", 'replace the roles of an account; "user" alone takes the others away').action(
    async (name: string, roles: string[], flags: Flags) => {
      const change = { roles: roles.flatMap(splitRoles) };
      await withAccounts(
        flags,
        async (accounts) => accounts.change((await existing(accounts, name)).id, change),
        change,
      );
      console.log(`Set the roles of ${name}.`);
    },
  );

  for (const [verb, disabled, description] of [
    ["disable", true, "sign an account out, and keep it from signing in"],
    ["enable", false, "let a disabled account sign in again"],
  ] as const) {
    subcommand(`${verb} <name>`, description).action(async (name: string, flags: Flags) => {
      await onAccount(name, flags, (accounts, { id }) => accounts.change(id, { disabled }));
      console.log(`${name} is ${verb}d.`);
    });
  }

  subcommand("remove <name>", "delete an account and its preferences").action(async (name: string, flags: Flags) => {
    const { id } = await withAccounts(flags, (accounts) => existing(accounts, name));
    await withAccounts(flags, (accounts) => accounts.remove(id));
    await withPortalData(flags, "refuse", (settings, host) =>
      withEngine(settings, host, (engine) => engine.forgetUser(id)),
    );
    console.log(`Removed ${name}.`);
  });
}
