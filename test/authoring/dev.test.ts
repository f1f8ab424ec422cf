import { descriptorOf, filesOf, folderOf, PORTLET_FILE, portletOf } from "../container/applications.js";
import { launchBrowser } from "../support/browser.js";
import { startWsrp } from "../support/cli.js";
import { writeFiles } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";

test("it follows new portlets and modes, and shows the page to a user with roles and a locale", async () => {
  const view = `doView(q, r) { r.write([this.getPortletName(), q.getRemoteUser(), q.isUserInRole("boss"), q.isUserInRole("x"), q.getLocale()].join()); }`;
  const folder = folderOf(filesOf(view, { modes: [] }));
  const { url } = await startWsrp(["dev", "--user", "ann", "--roles", "boss, clerk", "--locale", "de_CH"], {
    cwd: folder,
  });
  const page = async () => (await fetch(`${url}/pages/home`)).text();
  await eventually(async () => expect(await page()).toContain("P,ann,true,false,de-CH"), 60_000);
  expect(await page()).not.toContain("Help");

  const second = /<portlet>.*<\/portlet>/s.exec(descriptorOf({ modes: [] }))[0].replace(">P<", ">Second<");
  writeFiles(folder, { "WEB-INF/portlet.xml": descriptorOf({ modes: ["help"], app: second }) });
  await eventually(async () => expect(await page()).toContain("Second,ann,true"), 60_000);
  expect(await page()).toContain("Help");
}, 240_000);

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
