// What only a whole portal and a browser can show.
import { join } from "node:path";
import { launchBrowser } from "../support/browser.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { listen } from "../support/servers.js";
import { counting, painting, script, SCRIPTED, startLab } from "./lab.js";

const APPLICATION_SCOPE = 1;

describeWith(["chromium"], "the producer behind a portal", () => {
  let browser, home;
  beforeAll(async () => {
    const settings = {
      producers: [{ name: "lab", wsdl: `${(await startLab()).url}/portlets?WSDL`, timeoutSeconds: 60 }],
      pages: [
        {
          name: "home",
          title: "Home",
          public: true,
          assemblyTimeoutSeconds: 60,
          columns: [["a", "b"].map((id) => ({ id, producer: "lab", portlet: SCRIPTED }))],
        },
      ],
    };
    const config = join(tempFolder({ "portal.json": JSON.stringify(settings) }), "portal.json");
    home = `${(await startWsrp(["portal", "--config", config])).url}/pages/home`;
    browser = await launchBrowser();
  });

  /** Each window shows what `show` gives, and a button that runs `act`. */
  function portlets(show, act) {
    script((request, response) => {
      if (!response.write) return act(request, response);
      response.write(
        `<form method="post" action="${response.createActionURL()}"><button>Go ${show(request)}</button></form>`,
      );
    });
  }
  const button = (page, id, text) => page.locator(`[data-window="${id}"]`).getByRole("button", { name: `Go ${text}` });

  test("two windows share application scope, and two visitors do not", async () => {
    portlets(
      (request) => request.getPortletSession().getAttribute("count", APPLICATION_SCOPE) ?? 0,
      counting(APPLICATION_SCOPE),
    );
    const [first, second] = [await browser.newPage(), await browser.newPage()];
    await first.goto(home);
    await button(first, "a", 0).click();
    await button(first, "a", 1).waitFor();
    await first.reload();
    await button(first, "b", 1).click();
    await button(first, "b", 2).waitFor();
    await second.goto(home);
    expect(await button(second, "a", 0).count()).toBe(1);
  });

  test.each([true, false])("a first write that also redirects does both (script: %s)", async (javaScriptEnabled) => {
    const elsewhere = await listen((_, response) => response.end("elsewhere"));
    portlets(
      (request) => request.preferences.getValue("colour"),
      (request, response) =>
        painting("red")(request, response).then(() => response.sendRedirect(`${elsewhere.url}/?a&b`)),
    );
    const page = await browser.newPage({ javaScriptEnabled });
    await page.goto(home);
    await button(page, "a", "blue").click();
    if (!javaScriptEnabled) await page.getByRole("link", { name: "Continue" }).click();
    await page.waitForURL(`${elsewhere.url}/?a&b`);
    await page.goto(home);
    expect([await button(page, "a", "red").count(), await button(page, "b", "blue").count()]).toEqual([1, 1]);
  });
});
