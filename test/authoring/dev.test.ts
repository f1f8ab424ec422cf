import { filesOf, folderOf, PORTLET_FILE, portletOf } from "../container/applications.js";
import { launchBrowser } from "../support/browser.js";
import { startWsrp } from "../support/cli.js";
import { writeFiles } from "../support/folders.js";
import { describeWith } from "../support/needs.js";

describeWith(["chromium"], "wsrp dev", () => {
  test("the page follows each save by itself, and shows errors with their line", async () => {
    const folder = folderOf(filesOf('doView(q, r) { r.write("<p>first</p>"); }'));
    const { url } = await startWsrp(["dev"], { cwd: folder });
    const page = await (await launchBrowser()).newPage();
    page.setDefaultTimeout(60_000);
    const shows = (selector, text) => page.locator(`[data-window] ${selector}`, { hasText: text }).waitFor();
    const save = (members) => writeFiles(folder, { [PORTLET_FILE]: portletOf(members) });
    await page.goto(`${url}/pages/home`);
    await shows("p", "first");

    save("\ndoView( {");
    await shows(".portlet-msg-error", `${PORTLET_FILE}:3`);
    save(`doView(q, r) { r.write(html\`<form method="post" action="\${r.createActionURL()}"><button>Try</button></form>\`); }
      processAction() { throw new Error("in the action"); }`);
    await page.getByRole("button", { name: "Try" }).click();
    await shows("mark", "processAction");
    expect(await page.locator("[data-window] .portlet-msg-error").textContent()).toBe("Error: in the action");

    save('doView(q, r) { r.write("<p>mended</p>"); }');
    await shows("p", "mended");
  }, 240_000);
});
