import { PASSWORD } from "../admin/setup.js";
import { WebUser } from "../admin/web-user.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { eventually } from "../support/waiting.js";

test("the demo's pages can be edited and deleted, and stay so after a restart on other ports", async () => {
  const cwd = tempFolder();
  const first = await startWsrp(["demo"], { cwd });
  const admin = new WebUser(first.url);
  const setUp = await admin.get(await eventually(() => /\S+set-up\S+/.exec(first.stdout)[0]));
  await setUp.press("Create the administrator", { name: "admin", password: PASSWORD, again: PASSWORD });
  await (await admin.get("/admin/pages/home/windows/news")).press("Save", { markdown: "The lift works again." });
  await (await admin.get("/admin/pages/outage/delete")).press("Delete page");
  await first.stop();

  const visitor = new WebUser((await startWsrp(["demo"], { cwd })).url);
  await eventually(async () => expect((await visitor.get("/")).text).toContain("Hello World"));
  const home = await visitor.get("/pages/home");
  expect([home.all("title")[0], home.text]).toEqual([
    expect.stringContaining("Intranet"),
    expect.stringContaining("The lift works again."),
  ]);
  expect((await visitor.get("/pages/outage")).status).toBe(404);
});
