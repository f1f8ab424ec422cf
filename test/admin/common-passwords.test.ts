import { isCommonPassword } from "../../consumer/portal/accounts/index.js";
import { runWsrp } from "../support/cli.js";
import { PASSWORD, runPortal } from "./setup.js";

const REFUSAL = "one of the most common passwords";

test("the commonest passwords are known in any case, as are short repeats", async () => {
  const common = [
    "password",
    "PassWord1",
    "12345678",
    "qwertyuiop",
    "ｐａｓｓｗｏｒｄ",
    "zzzzzzzzzz",
    "x7!x7!x7!",
    "        ",
  ];
  for (const password of common) expect([password, await isCommonPassword(password)]).toEqual([password, true]);
  expect(await isCommonPassword(PASSWORD)).toBe(false);
});

test("each form that sets a password refuses one", async () => {
  const portal = await runPortal();
  const twice = (password) => ({ name: "admin", password, again: password });
  const admin = portal.stranger();
  const submit = async (path, button, values) => (await (await admin.get(path)).press(button, values)).text;
  expect(await submit(portal.setUpLink, "Create the administrator", twice("password"))).toContain(REFUSAL);
  await submit(portal.setUpLink, "Create the administrator", twice(PASSWORD));
  const own = { current: PASSWORD, password: "password", again: "password" };
  expect(await submit("/account", "Change password", own)).toContain(REFUSAL);
  expect(await submit("/admin/people/new", "Add an account", { name: "other", password: "password" })).toContain(
    REFUSAL,
  );
  const { id } = await portal.accounts.named("admin");
  expect(await submit(`/admin/people/${id}`, "Save", { password: "password" })).toContain(REFUSAL);
});

test("the shell warns of one, and takes it", async () => {
  expect(await runWsrp(["user", "add", "admin", "--password-stdin"], { input: "password" })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(REFUSAL),
  });
});
