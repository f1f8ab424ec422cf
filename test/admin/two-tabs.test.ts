// Conflicts, history and settings in Chromium.
import { readFileSync } from "node:fs";
import { PHONE, press, seriousViolations, useChromium } from "../portal/chromium.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { administeredPortal, BASIC, makePage, MARKUP, register } from "./setup.js";

const SLOW = 600_000;
const WIDE = { width: 1280, height: 800 };

/** The screen says this, and is sound both wide and narrow. */
async function check(page, words) {
  await page.locator("main", { hasText: words }).waitFor();
  await page.waitForLoadState();
  for (const size of [PHONE.viewport, WIDE]) {
    await page.setViewportSize(size);
    expect(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)).toBe(false);
  }
  expect([await seriousViolations(page), await page.locator('[src="x"]').count()]).toEqual([[], 0]);
}

describeWith(["chromium"], "in a browser", () => {
  const open = useChromium();
  let portal, admin;
  beforeAll(async () => {
    ({ portal, admin } = await administeredPortal());
    await register(admin, await scriptedProducer(), BASIC);
  });
  async function twoTabs(path) {
    const url = portal.url + path;
    const first = await open(url, {
      cookies: [...admin.cookies].map(([name, value]) => ({ name, value, url: portal.url })),
    });
    const second = await first.context().newPage();
    await second.goto(url);
    return [first, second];
  }
  const save = async (page) => {
    await press(page, "Save");
    await page.getByText("Saved.").waitFor();
  };

  test(
    "a stale tab neither restores an account's access nor opens a private page",
    async () => {
      const { id } = await portal.addAccount("leaver", ["administrator"]);
      const [first, second] = await twoTabs(`/admin/people/${id}`);
      await first.getByLabel("administrator", { exact: true }).uncheck();
      await first.getByLabel("Disabled").check();
      await first.getByLabel("Job title").fill(MARKUP);
      await save(first);
      await second.getByLabel("Telephone").fill("123");
      await press(second, "Save");
      await check(second, "Someone else changed this");
      await save(second);
      expect(await portal.accounts.withId(id)).toMatchObject({
        disabled: true,
        roles: [],
        details: { phone: "123", jobTitle: MARKUP },
      });

      await makePage(admin, "Pay", ["a"], { audience: "everyone" });
      for (const tab of [first, second]) await tab.goto(`${portal.url}/admin/pages/pay/settings`);
      await first.getByLabel("People who sign in").check();
      await first.getByLabel("Title", { exact: true }).fill("Wages");
      await save(first);
      await second.getByLabel("Title", { exact: true }).fill("Pay slips");
      await press(second, "Save");
      await check(second, "You both changed this");
      await save(second);
      expect((await portal.stranger().get("/pages/pay")).path).toBe("/sign-in");

      await press(second, "Remove: a");
      await press(second, "Remove");
      await press(second, "History");
      await check(second, "Who changed what");
      await press(second, "Removed pages and windows");
      await check(second, "Can come back until");
      await press(second, "Bring back: a on Pay slips");
      await second.getByText("It is back").waitFor();
      await press(second, "History");
      await press(second, "Go back to before this: Wages");
      await check(second, "What will change");
    },
    SLOW,
  );

  test(
    "a logo is uploaded and cannot run script, and an export is imported again",
    async () => {
      const [page, other] = await twoTabs("/admin/settings");
      const logo =
        '<svg xmlns="http://www.w3.org/2000/svg" width="37" height="37"><circle cx="18" cy="18" r="18" fill="teal"/></svg>';
      await page.getByLabel("Title").fill("Harbour");
      await page
        .getByLabel("Logo", { exact: true })
        .setInputFiles({ name: "a.svg", mimeType: "image/svg+xml", buffer: Buffer.from(logo) });
      await save(page);
      await check(page, "Sites that may embed");
      expect(await page.locator(".site-brand img").evaluate((image) => image.naturalWidth)).toBe(37);
      await other.goto(`${portal.url}/assets/logo`);
      expect(await other.evaluate(() => window.origin)).toBe("null");

      const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
      const file = JSON.parse(readFileSync(await download.path(), "utf8"));
      file.settings.title = MARKUP;
      file.producers[0].name = "copy";
      file.pages.push({ name: "extra" });
      await page
        .getByLabel("An exported file")
        .setInputFiles({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(file)) });
      await press(page, "Check the file");
      await check(page, "The file leaves these out");
      await page.getByLabel("Password").fill("typed");
      await press(page, "Check the file");
      await check(page, "Producer copy Add");
      await press(page, "Import");
      await page.getByText("Imported.").waitFor();
      expect(await page.title()).toBe(`History · ${MARKUP}`);
    },
    SLOW,
  );
});
