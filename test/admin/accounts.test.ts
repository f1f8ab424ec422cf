import { existsSync } from "node:fs";
import { join } from "node:path";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeEachDatabase } from "../support/stores.js";
import { PASSWORD, runPortal } from "./setup.js";

describeEachDatabase("accounts", (newLocation) => {
  test("an administrator adds, finds, changes, disables and removes one, and each change holds at once", async () => {
    const portal = await runPortal({ limits: { accounts: 2 } }, { location: await newLocation() });
    const admin = await portal.as("administrator");
    const add = async (fields) =>
      (await admin.get("/admin/people/new")).press("Add an account", { name: "user-a", password: PASSWORD, ...fields });
    expect((await add({ name: "two words" })).text).toContain("no spaces");
    expect((await add({ name: "ADMINISTRATOR" })).text).toContain("already an account named");
    const list = await add({ roles: "staff, 100%", given: "A" });
    expect((await add({ name: "user-b" })).text).toContain("limits.accounts");
    expect((await admin.get("/admin/people?q=%25")).text).toContain("Accounts: 1");

    const user = (await portal.stranger().signIn("user-a", PASSWORD)).user;
    expect((await user.get("/admin")).status).toBe(403);
    await (await list.follow("user-a")).press("Save", { role: "designer" });
    expect((await user.get("/admin")).status).toBe(200);
    await (await list.follow("user-a")).press("Save", { disabled: "true" });
    await (await list.follow("user-a")).press("Save", { disabled: [] });
    expect((await user.get("/admin")).path).toBe("/sign-in");
    expect(await portal.accounts.named("user-a")).toMatchObject({
      roles: ["designer"],
      details: { given: "A" },
      disabled: false,
    });
    await (await (await list.follow("user-a")).follow("Remove")).press("Remove");
    expect(await portal.accounts.named("user-a")).toBeUndefined();
  });

  test("two administrators who disable each other at once leave one", async () => {
    const portal = await runPortal({}, { location: await newLocation() });
    const admins = [await portal.as("one", ["administrator"]), await portal.as("two", ["administrator"])];
    const forms = await Promise.all(admins.map((admin, i) => admin.get(`/admin/people/${admins[1 - i].id}`)));
    await Promise.all(forms.map((form) => form.press("Save", { disabled: "true" })));
    const left = (await portal.accounts.list()).accounts.filter(({ disabled }) => !disabled);
    expect(left).toHaveLength(1);
    const last = admins.find(({ id }) => id === left[0].id);
    expect((await (await last.get(`/admin/people/${last.id}/remove`)).press("Remove")).text).toContain(
      "no administrator",
    );
  });

  test("wsrp user works in a script, and a running portal follows", async () => {
    const location = await newLocation();
    const portal = await runPortal({}, { location });
    const store = location.data ? ["--data", location.data] : ["--database", location.database];
    const wsrpUser = (args, input) => runWsrp(["user", ...args.split(" "), ...store], { input });
    const added = await wsrpUser(
      "add user-a --role designer,staff --role hr --email a@example.test --password-stdin",
      `\ufeff${PASSWORD}\r\n`,
    );
    expect(added).toEqual({ code: 0, stdout: "Added user-a.\n", stderr: "" });
    const { user, status } = await portal.stranger().signIn("user-a", PASSWORD, "/admin");
    expect(status).toBe(200);
    expect(JSON.parse((await wsrpUser("list --json")).stdout)).toEqual([
      {
        name: "user-a",
        roles: ["designer", "staff", "hr", "user"],
        signIn: "password",
        disabled: false,
        profile: { email: "a@example.test" },
      },
    ]);
    await wsrpUser("roles user-a user");
    expect((await user.get("/admin")).status).toBe(403);
    await wsrpUser("password user-a --password-stdin", "another password");
    expect((await user.get("/account")).path).toBe("/sign-in");
    expect((await user.signIn("user-a", "another password", "/account")).path).toBe("/account");
    await wsrpUser("disable user-a");
    expect((await wsrpUser("list")).stdout).toMatch(/user-a +disabled +user/);
    await wsrpUser("remove user-a");
    expect((await portal.accounts.list()).total).toBe(0);
  }, 180_000);
});

test("wsrp user names the cause of each mistake in one line", async () => {
  const cwd = tempFolder();
  for (const [args, input, words] of [
    ["list", "", "holds no portal"],
    ["add user-a", PASSWORD, "--password-stdin"],
    ["add user-a --password-stdin", "one\ntwo", "several lines"],
    ["add user-a --password-stdin --data d", "short", "8 to 1024 characters"],
    ["enable nobody --data d", "", "no account named nobody"],
  ]) {
    const { code, stderr } = await runWsrp(["user", ...args.split(" ")], { cwd, input });
    expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^wsrp: .*${words}.*\\n$`))]);
  }
  expect(existsSync(join(cwd, ".wsrp"))).toBe(false);
}, 180_000);
