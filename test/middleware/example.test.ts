import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../src/package-files.js";
import { onCleanup } from "../support/cleanup.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { eventually } from "../support/waiting.js";
import { recordingEnvironment } from "../support/written-messages.js";

test("the Express example shows the sample portlets, and keeps a visitor's preference", async () => {
  const producer = await startWsrp(["producer", packagePath("examples/samples")]);
  const child = spawn(process.execPath, [packagePath("examples/express/server.js"), `${producer.url}/portlets?WSDL`], {
    cwd: tempFolder(),
    env: { ...process.env, ...recordingEnvironment(), PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onCleanup(() => child.kill("SIGKILL"));
  const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = String(printed).trim();
  const headers = { cookie: (await fetch(url)).headers.get("set-cookie").split(";")[0] };
  const open = (path) =>
    eventually(async () => {
      const page = await (await fetch(new URL(path, url), { headers })).text();
      expect(page).toMatch(/data-window="hello" data-state="ready".*data-window="slow" data-state="loading"/s);
      return page;
    });

  const form = await open(/href="([^"]*)">Personalise/.exec(await open(url))[1]);
  const body = new URLSearchParams({ name: "Example", button: "ok" });
  const saved = await fetch(new URL(/action="([^"]*)"/.exec(form)[1], url), {
    method: "POST",
    headers,
    body,
    redirect: "manual",
  });
  expect(saved.status).toBe(303);
  expect(await open(url)).toMatch(/Hello,? Example/);
});
