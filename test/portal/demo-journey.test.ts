// The real command, the real producer and the sample portlets, in a browser.
import { readFileSync } from "node:fs";
import { startWsrp } from "../support/cli.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { press, seriousViolations, useChromium, windowOf } from "./chromium.js";

describeWith(["chromium"], "the demo in a browser", () => {
  const open = useChromium();
  let demo;
  beforeAll(async () => {
    demo = await startWsrp(["demo"]);
    const home = async () => (await fetch(`${demo.url}/pages/home`)).text();
    await eventually(async () => expect(await home()).toContain("Hello World"), 60_000);
  });

  /** On a busy machine any window may miss the assembly timeout. Without script, a visitor then follows its link. */
  const sees = (window, text) =>
    eventually(async () => {
      const link = window.getByRole("link", { name: "Load it now" });
      if (await link.isVisible()) await link.click({ timeout: 5000 });
      expect(await window.textContent({ timeout: 2000 })).toContain(text);
    }, 40_000);

  describe.each([true, false])("with script %s", (javaScriptEnabled) => {
    test("links, forms, preferences and sessions work beside a portlet that comes late", async () => {
      const page = await open(demo.url, { javaScriptEnabled });
      const [hello, counter, table, slow] = ["hello", "counter", "table", "slow"].map((id) => windowOf(page, id));
      await sees(slow, "This took 2 s");

      await sees(hello, "Hello World");
      await press(hello, "Personalise");
      await sees(hello, "Apply");
      await hello.getByLabel("Name").fill("<Ünï>");
      await press(hello, "OK");
      await sees(hello, "Hello <Ünï>");
      await sees(counter, "Count: 0");
      await press(counter, "Add one");
      await sees(counter, "Count: 1");
      await sees(table, "Page 1");
      await press(table, "Next");
      await sees(table, "Page 2");
      await press(table, "Book Baobab");
      await sees(windowOf(page, "bookings"), "Nairobi, 24 seats");
      await page.reload();
      await sees(counter, "Count: 1");
      await sees(table, "Page 2");

      await sees(windowOf(await open(page.url(), { javaScriptEnabled }), "hello"), "Hello World");
      await sees(hello, "Hello <Ünï>");
      await hello.getByLabel("More").click();
      await press(hello, "Reset to defaults");
      await page.getByRole("button", { name: "Reset to defaults" }).click();
      await sees(hello, "Hello World");
      expect(page.errors).toEqual([]);
    }, 180_000);

    test("events, public parameters, an upload and a download", async () => {
      const page = await open(`${demo.url}/pages/events`, { javaScriptEnabled });
      const city = await windowOf(page, "cities").locator("li a").first().textContent();
      await press(page, city);
      await sees(windowOf(page, "clock"), `in ${city}`);
      await sees(windowOf(page, "desks"), `desks in ${city}`);
      await press(page, `Pin ${city}`);
      await sees(windowOf(page, "clock"), "Unpin all");

      await press(page.getByRole("navigation"), "Files");
      await page
        .locator("[type=file]")
        .setInputFiles({ name: "note.txt", mimeType: "text/plain", buffer: Buffer.from("bytes") });
      await press(page, "Upload");
      const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download note.txt")]);
      expect(readFileSync(await download.path(), "utf8")).toBe("bytes");
    });
  });

  test("the outage drill shows its timeout message", async () => {
    const archive = windowOf(await open(`${demo.url}/pages/outage`), "archive");
    await sees(archive, "slow on purpose. The rest");
    expect(await archive.getAttribute("data-state")).toBe("timeout");
  });

  test.each(["home", "events", "handbook", "files", "late"])("axe finds nothing serious on %s", async (name) => {
    const page = await open(`${demo.url}/pages/${name}`);
    await eventually(async () => expect(await page.locator("[data-state=loading]").count()).toBe(0));
    expect(await seriousViolations(page)).toEqual([]);
  });
});
