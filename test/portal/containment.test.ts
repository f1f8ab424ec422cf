import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { useChromium, windowOf } from "./chromium.js";
import { pager } from "./pager.js";
import { byPortlet, gate, homePage, testPortal } from "./setup.js";

describeWith(["chromium"], "a broken fragment damages only its own window", () => {
  const open = useChromium();
  let producer, portal;
  beforeAll(async () => {
    producer = await scriptedProducer();
    portal = await testPortal(producer, { pages: [homePage(["a", "b"])] });
  });

  test.each([
    "<div><table><tr><td><b><a href='#'>unclosed",
    "<p>text<!-- unclosed",
    "<script>var unclosed = 1;",
    "<script><!--<script>",
    "</div></section></div></main></body></html>stray",
    "</template></slot></form></p>stray",
    "<!doctype html><html hidden><head><title>Other</title><base href='/other/'></head><body hidden>whole</body></html>",
    '<a href="unclosed',
    "<form action='/other'><input name='x'>",
    "<textarea>unclosed",
    "<style>p {",
    "<select><option>unclosed",
    "<svg><foreignObject><div>unclosed",
    "<template><div>unclosed",
    "<noscript>unclosed",
    "<plaintext>for ever",
    "<frameset><frame src='about:blank'></frameset>",
  ])("%s", async (broken) => {
    // The healthy window comes second, where the parser would be led astray.
    const second = gate();
    producer.handlers.getMarkup = byPortlet({ a: broken, b: (request) => second.then(() => pager(request)) });
    const page = await open(`${portal.url}/pages/home`, { waitUntil: "commit" });
    await windowOf(page, "a").waitFor();
    second.open();
    await page.waitForLoadState();

    const children = await page
      .locator("main > .portal-page")
      .evaluate((root) => [...root.children].map((child) => child.dataset.window));
    expect(children).toEqual(["a", "b"]);
    expect(await page.title()).toBe("Home · Portal");
    expect(
      await windowOf(page, "b")
        .locator("output")
        .evaluate((output) => output.closest("a, b, form, table")),
    ).toBeNull();
    expect(await windowOf(page, "b").locator("form").count()).toBe(4);
    expect(await windowOf(page, "b").getByText("Next").isVisible()).toBe(true);
  });
});
