import { packagePath } from "../../src/package-files.js";
import { filesOf, folderOf } from "../container/applications.js";
import { launchBrowser } from "../support/browser.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";

const COUNTING = filesOf(
  `doView(request, response) {
    const url = response.createResourceURL({ a: 1, b: 2 });
    response.write(html\`\${response.createIsland("count", { text: "</script>'\\"&amp;" }, "waiting")}
      <a href="\${response.createRenderURL({ n: Math.random() })}">Again</a>
      <script>window.fromScript = \${scriptData({ url })}</script>\`);
  }
  serveResource(request, response) { response.write(request.getParameter("a") + request.getParameter("b")); }`,
  {
    files: {
      "WEB-INF/browser/count.ts": `const seen: string[] = ((window as any).seen ??= []);
        seen.push("load");
        export default (element: HTMLElement, { text }: { text: string }) => {
          seen.push("start " + element.textContent);
          element.textContent = text;
          return () => seen.push("stop");
        };`,
    },
  },
);

describeWith(["chromium"], "islands", () => {
  let browser, url;
  beforeAll(async () => {
    const starting = startWsrp(["dev", packagePath("examples/island"), folderOf(COUNTING)]);
    [{ url }, browser] = await Promise.all([starting, launchBrowser()]);
  }, 240_000);

  async function open(address) {
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const [errors, scripts] = [[], []];
    page.on("pageerror", (error) => errors.push(error));
    page.on("request", (request) => request.resourceType() === "script" && scripts.push(request.url()));
    await page.goto(address);
    return { page, errors, scripts };
  }

  test("the example is loaded once, has its styles, and talks to each window's own serveResource", async () => {
    const { page, errors, scripts } = await open(`${url}/pages/home`);
    await page.getByLabel("A city in Europe").fill("osl");
    await page.getByLabel("A city in Asia").fill("tok");
    await page.getByText("Oslo").waitFor();
    await page.getByText("Tokyo").waitFor();
    expect(await page.getByText("Oslo").evaluate((item) => getComputedStyle(item).display)).toBe("flex");
    expect(await page.locator("style[data-island]").count()).toBe(1);
    const sources = await page
      .locator("wsrp-island:has(.zone-search)")
      .evaluateAll((all) => all.map((each) => new URL(each.dataset.src, location).href));
    expect([sources.length, scripts.filter((script) => sources.includes(script)).length, errors]).toEqual([2, 1, []]);
  }, 240_000);

  test("an island stops and starts with its window's markup, and data arrives as it was", async () => {
    const { page, errors } = await open(`${url}/pages/home`);
    await page.getByText(`</script>'"&amp;`).waitFor();
    expect(await page.evaluate(async () => (await fetch(window.fromScript.url)).text())).toBe("12");
    await page.getByRole("link", { name: "Again" }).click();
    await page.waitForFunction(() => window.seen.length === 4);
    expect([await page.evaluate(() => window.seen), errors]).toEqual([
      ["load", "start waiting", "stop", "start waiting"],
      [],
    ]);
  }, 240_000);

  test("it also starts through WSRP 1.0, which has no serveResource", async () => {
    const own = folderOf(
      filesOf('doView(q, r) { r.write(r.createIsland("count", { text: "started" })); }', {
        files: { "WEB-INF/browser/count.ts": COUNTING["WEB-INF/browser/count.ts"] },
      }),
    );
    const producer = await startWsrp(["producer", own]);
    const columns = [["a", "b"].map((id) => ({ id, producer: "old", portlet: "app.P" }))];
    const site = {
      producers: [{ name: "old", wsdl: `${producer.url}/portlets?WSDL`, version: 1 }],
      pages: [{ name: "home", title: "Home", public: true, columns }],
    };
    const portal = await startWsrp(["portal", "--config", "site.json"], {
      cwd: tempFolder({ "site.json": JSON.stringify(site) }),
    });
    const { page } = await open(`${portal.url}/pages/home`);
    await page.getByText("started").nth(1).waitFor();
    expect(await page.evaluate(() => window.seen)).toEqual(["load", "start ", "start "]);
  }, 240_000);
});
