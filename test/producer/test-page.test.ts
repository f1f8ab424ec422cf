import axe from "axe-core";
import { launchBrowser } from "../support/browser.js";
import { describeWith } from "../support/needs.js";
import { basic } from "./credentials.js";
import { LAB, plainApplication, script, startLab, untilAborted } from "./lab.js";

const PREVIEW = "/portlets/preview/lab.Greeter";

async function shows(options, headers) {
  const { url } = await startLab({ applications: [LAB, plainApplication("other")], ...options });
  const [page, preview] = await Promise.all(["/", PREVIEW].map((path) => fetch(url + path, { headers })));
  return [page.status, (await page.text()).includes("lab.Greeter"), (await preview.text()).includes("Hello")];
}

test("portlets are shown only to those who could call them", async () => {
  const authentication = {
    consumers: [
      { name: "a", password: "p" },
      { name: "b", password: "p", applications: ["other"] },
    ],
  };
  const registration = { mode: "out-of-band" };
  expect(await shows({})).toEqual([200, true, true]);
  expect(await shows({ testPage: false })).toEqual([200, false, false]);
  expect(await shows({ registration })).toEqual([200, false, false]);
  expect(await shows({ registration, testPage: true })).toEqual([200, true, true]);
  expect(await shows({ authentication })).toEqual([401, false, false]);
  expect(await shows({ authentication }, basic("a", "p"))).toEqual([200, true, true]);
  expect(await shows({ authentication }, basic("b", "p"))).toEqual([200, false, false]);
});

test("a preview serves resources, and names a failure without its detail", async () => {
  const { url } = await startLab();
  const preview = `${url}/portlets/preview/lab.Scripted`;
  script((request, response) =>
    response.write(
      response.setStatus ? `é ${request.getResourceID()}` : `[${response.createResourceURL().setResourceID("a b")}]`,
    ),
  );
  const link = /\[(\?.*)\]/.exec(await (await fetch(preview)).text())[1];
  expect(await (await fetch(preview + link)).text()).toBe("é a b");
  script(() => Promise.reject(new Error("secret detail")));
  const failed = await (await fetch(preview)).text();
  expect([failed.includes("lab.Scripted failed"), failed.includes("secret")]).toEqual([true, false]);
});

test("a preview's links keep public parameters", async () => {
  const preview = `${(await startLab()).url}/portlets/preview/lab.Wired`;
  script((request, response) =>
    response.write(`in ${request.getParameter("city")} [${response.createRenderURL({ city: "Oslo" })}]`),
  );
  const link = /\[(\?.*)\]/.exec(await (await fetch(preview)).text())[1];
  expect(await (await fetch(preview + link)).text()).toContain("in Oslo");
});

test("a preview does not wait for a slow portlet", async () => {
  const { url } = await startLab({ limits: { previewSeconds: 0.05 } });
  script(untilAborted());
  expect(await (await fetch(`${url}/portlets/preview/lab.Scripted`)).text()).toContain("did not answer within 0.05 s");
});

describeWith(["chromium"], "the test page in a browser", () => {
  test("lists URLs, portlets and modes, and its previews work", async () => {
    script(() => {});
    const { url } = await startLab();
    const page = await (await launchBrowser()).newPage();
    await page.goto(url);
    for (const path of ["/portlets", "/portlets/wsrp1", "/portlets/wsrp2", "/lab/portlets"]) {
      expect(await page.locator("code").allTextContents()).toContain(`${url}${path}?WSDL`);
    }
    expect(await page.locator("h3").allTextContents()).toContain("Scripted <b>");
    await page.evaluate(axe.source);
    expect(
      await page.evaluate(async () => (await window.axe.run({ iframes: false })).violations.map(({ id }) => id)),
    ).toEqual([]);
    const card = page.locator("article", { hasText: "lab.Greeter" });
    const frame = card.frameLocator("iframe");
    await card.getByRole("link", { name: "edit" }).click();
    await frame.getByRole("link", { name: "Back" }).click();
    await frame.getByText("Hello World").waitFor();
    await frame.getByRole("textbox").press("Enter");
    await frame.getByText("A preview runs no actions").waitFor();
  });
});
