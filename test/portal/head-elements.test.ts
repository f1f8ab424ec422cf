import { describeWith } from "../support/needs.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { documentsLoaded, press, shows, useChromium, windowOf } from "./chromium.js";
import { testPortal, token } from "./setup.js";

describeWith(["chromium"], "head elements in a browser", () => {
  const open = useChromium();

  test("load once and before the markup, and outlive the window that brought them", async () => {
    const producer = await scriptedProducer({
      http: ({ url }, response) =>
        response.setHeader("content-type", "text/javascript").end(`(window.ran ??= []).push("${url.slice(1)}")`),
    });
    const script = (name) =>
      `<script src="${token("resource", `&amp;wsrp-url=${encodeURIComponent(`${producer.url}/${name}`)}`)}"/>`;
    const common = [script("lib"), "<script>ran.push('inline')</script>"];
    const heads = { 0: [...common, "<style>output { top: 7px }</style>"], 1: [...common, script("more")] };
    producer.handlers.getMarkup = ({ markupParams }) => {
      const step = Number(markupParams.navigationalContext?.opaqueValue ?? 0);
      const html = `<output></output><a href="${token("render", "&amp;wsrp-navigationalState=1")}">Next</a>
        <script>document.currentScript.parentNode.querySelector("output").textContent = "${step} " + ran</script>`;
      const clientAttributes = heads[step].map((value) => ({ name: "javax.portlet.markup.head.element", value }));
      return markup(html, { clientAttributes });
    };
    const page = await open(`${(await testPortal(producer)).url}/pages/home`);
    const windows = ["a", "b"].map((id) => windowOf(page, id));
    for (const window of windows) await shows(window.locator("output"), "0 lib,inline");
    for (const window of windows) {
      await press(window, "Next");
      await shows(window.locator("output"), "1 lib,inline,more");
    }
    expect(await windows[0].locator("output").evaluate((output) => getComputedStyle(output).top)).toBe("7px");
    expect([documentsLoaded(page), page.errors, producer.fetches.length]).toEqual([1, [], 2]);
  });
});
