import fc from "fast-check";
import { BROWSERS } from "../support/both-browsers.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { becomes, SITUATIONS, useStage } from "./stage.js";
import { escapeHtml } from "../../src/text/html.js";
import { homePage, testPortal } from "../portal/setup.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";

const FIELDS = '<input name="q" value="1"><input type="submit" id="send">';

const FORMS = {
  "around a row": `<table><form action="ACTION"><tr><td>${FIELDS}</td></tr></form></table>`,
  "around a cell": `<table><tr><form action="ACTION"><td>${FIELDS}</td></form></tr></table>`,
  "over two cells": `<table><tr><td><form action="ACTION"></td><td>${FIELDS}</form></td></tr></table>`,
  "out of a block": `<div><form action="ACTION"></div>${FIELDS}</form>`,
};

const PAIRED = "table tr td div p b font a span ul li center form form form".split(" ");
const piece = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...PAIRED).map((name) => `<${name} id=#>`) },
  { weight: 4, arbitrary: fc.constantFrom(...PAIRED, "body", "section").map((name) => `</${name}>`) },
  { weight: 2, arbitrary: fc.constantFrom("<table><tr><td>", "<table><form id=#><tr><td>", "</td><td>", "text") },
  {
    weight: 4,
    arbitrary: fc.constantFrom(
      "<input name=#>",
      "<input type=hidden name=#>",
      "<select name=#><option>x</select>",
      "<textarea name=#></textarea>",
      "<script>document.write('<input name=#>')</script>",
    ),
  },
);
const misnested = fc
  .array(piece, { minLength: 4, maxLength: 24, size: "max" })
  .map((pieces) => pieces.map((text, i) => text.replace("#", `n${i}`)).join(""));

/** The tree below an element, and the form that each field belongs to. */
const DESCRIBE = `(root) => root.innerHTML.trim() +
  [...root.querySelectorAll("input, select, textarea")].map((field) => " " + field.name + ":" + field.form?.getAttribute("id"))`;

const COUNT = Number(process.env.WSRP_RUNS ?? 60);

for (const browser of BROWSERS) {
  describeWith([browser], `misnested markup in ${browser}`, () => {
    const tools = useStage(browser);

    test.each(["as a plain page", ...SITUATIONS])("forms send their fields %s", async (situation) => {
      for (const fragment of Object.values(FORMS)) {
        await tools.show(situation, fragment);
        await tools.run(`document.getElementById("send").click()`);
        await eventually(() => expect(tools.stage.sent).toEqual(["q=1"]));
        await becomes(tools.page, `document.readyState`, "complete");
      }
    });

    test("generated fragments have the plain page's tree and forms, in a page and put in later", async () => {
      const { page } = tools;
      const fragments = fc.sample(misnested, COUNT);
      const ids = fragments.map((_, i) => `w${i}`);
      const getMarkup = ({ portletContext }) => fragments[ids.indexOf(portletContext.portletHandle)];
      const producer = await scriptedProducer({ portlets: ids, handlers: { getMarkup } });
      const host = await listen(({ url }, response) => {
        const frames = fragments.map(
          (markup) => `<iframe srcdoc="${escapeHtml(`<!doctype html><body>${markup}`)}"></iframe>`,
        );
        const elements = ids.map(
          (id) => `<wsrp-portlet context="${portal.url}/publish/home" portlet="${id}"></wsrp-portlet>`,
        );
        const script = `<script src="${portal.url}/publish/portlet-source.js"></script>`;
        const body = url === "/plain" ? frames : [script, ...elements];
        response.setHeader("content-type", "text/html").end(`<!doctype html>${body.join("")}`);
      });
      const portal = await testPortal(producer, { pages: [homePage(ids)], embedding: { origins: [host.url] } });

      await page.goto(`${host.url}/plain`, { timeout: 0 });
      const plain = await page.evaluate(`Array.from(frames, (frame) => (${DESCRIBE})(frame.document.body))`);
      expect(plain.filter((text) => /:n\d/.test(text)).length).toBeGreaterThan(COUNT / 4);
      for (const url of [`${portal.url}/pages/home`, host.url]) {
        await page.goto(url);
        await becomes(page, `document.querySelectorAll("[data-state=ready]").length`, COUNT);
        const found = await page.evaluate(
          `${JSON.stringify(ids)}.map((id) => (${DESCRIBE})(document.querySelector("[data-window=" + id + "] > .window-body")))`,
        );
        fragments.forEach((fragment, i) => expect([fragment, found[i]]).toEqual([fragment, plain[i]]));
      }
    });
  });
}
