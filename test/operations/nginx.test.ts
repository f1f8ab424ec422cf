// Runs the nginx configuration that the operations guide shows.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, fetch } from "undici";
import { packagePath } from "../../src/package-files.js";
import { makeCertificates } from "../client/certificates.js";
import { launchBrowser } from "../support/browser.js";
import { onCleanup } from "../support/cleanup.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith, findProgram } from "../support/needs.js";
import { freePort } from "../support/servers.js";
import { eventually } from "../support/waiting.js";

function startNginx(replacements) {
  const folder = tempFolder();
  chmodSync(folder, 0o755);
  let site = /```nginx\n([^]*?)```/.exec(readFileSync(packagePath("docs/operations.md"), "utf8"))[1];
  for (const [shown, used] of Object.entries(replacements)) {
    expect(site).toContain(shown);
    site = site.replace(shown, used);
  }
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder}/${kind};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; pid ${folder}/pid; events {} http { access_log off; ${paths.join(" ")} ${site} }`,
  );
  const nginx = spawn(findProgram("nginx"), ["-e", "stderr", "-c", join(folder, "nginx.conf")], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const ended = once(nginx, "exit");
  onCleanup(() => nginx.kill() && ended);
}

describeWith(["nginx", "openssl", "chromium"], "behind nginx, with TLS and path prefixes", () => {
  let origin, dispatcher;

  beforeAll(async () => {
    const { folder, text } = makeCertificates();
    const [port, portalPort] = [await freePort(), await freePort()];
    origin = `https://127.0.0.1:${port}`;
    dispatcher = new Agent({ connect: { ca: text("ca.pem") } });
    const env = { WSRP_TRUST_PROXY: "true" };
    const producer = await startWsrp(
      ["producer", packagePath("examples/samples"), "--public-url", `${origin}/producer`],
      { env },
    );
    startNginx({
      "listen 443": `listen 127.0.0.1:${port}`,
      "127.0.0.1:3000": `127.0.0.1:${portalPort}`,
      "127.0.0.1:3001": `127.0.0.1:${producer.port}`,
      "/etc/ssl/example.com.pem": join(folder, "server.pem"),
      "/etc/ssl/example.com.key": join(folder, "server.key"),
    });
    await eventually(async () => expect((await fetch(`${origin}/producer/healthz`, { dispatcher })).status).toBe(200));
    const page = (name, portlet) => ({
      name,
      title: name,
      public: true,
      assemblyTimeoutSeconds: 60,
      columns: [[{ id: name, producer: "samples", portlet }]],
    });
    const settings = {
      producers: [
        { name: "samples", wsdl: `${origin}/producer/portlets?WSDL`, timeoutSeconds: 60, tls: { ca: "ca.pem" } },
      ],
      pages: [page("hello", "samples.Greeter"), page("slow", "samples.Slow")],
    };
    writeFileSync(join(folder, "portal.json"), JSON.stringify(settings));
    await startWsrp(
      [
        "portal",
        "--config",
        join(folder, "portal.json"),
        "--port",
        String(portalPort),
        "--public-url",
        `${origin}/portal`,
      ],
      { env },
    );
  });

  test("the WSDL names only public addresses", async () => {
    const wsdl = await (await fetch(`${origin}/producer/portlets?WSDL`, { dispatcher })).text();
    const locations = [...wsdl.matchAll(/location="([^"]+)"/g)].map((match) => match[1]);
    expect(locations.length).toBeGreaterThan(8);
    expect(locations.filter((location) => !location.startsWith(`${origin}/producer/`))).toEqual([]);
  });

  test("a page's shell comes through while its portlet is still at work", async () => {
    const body = (await fetch(`${origin}/portal/pages/slow`, { dispatcher })).body.getReader();
    let page = "";
    while (!page.includes("</template>")) page += Buffer.from((await body.read()).value);
    expect(page).not.toMatch(/data-state="(ready|timeout)"/);
    await body.cancel();
  });

  test("a visitor stores a preference, with secure cookies and nothing missing", async () => {
    const context = await (await launchBrowser()).newContext({ ignoreHTTPSErrors: true });
    const page = await context.newPage();
    const failures = [];
    page.on("response", (response) => response.status() >= 400 && failures.push(response.url()));
    await page.goto(`${origin}/portal/pages/hello`);
    await page.getByText("Change the name").click();
    await page.getByLabel("Name", { exact: true }).fill("Proxy");
    await page.getByRole("button", { name: "OK" }).click();
    await page.getByText("Hello Proxy").waitFor();
    expect(page.url()).toContain(`${origin}/portal/pages/hello`);
    expect((await context.cookies()).map(({ secure, path }) => [secure, path])).toEqual([[true, "/portal"]]);
    expect(failures).toEqual([]);
  });
});
