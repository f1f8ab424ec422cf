// Shows one fragment as a plain page, which is the oracle, and as a window in each way that a window can arrive.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { lookup } from "mime-types";
import { byPortlet, gate, homePage, testPortal, token } from "../portal/setup.js";
import { launch } from "../support/both-browsers.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";

const { resolve } = createRequire(import.meta.url);
const LIBRARIES = {
  "/jquery.js": resolve("jquery/dist/jquery.min.js"),
  "/jquery-ui.js": resolve("jquery-ui-dist/jquery-ui.min.js"),
  "/jquery-ui.css": resolve("jquery-ui-dist/jquery-ui.min.css"),
  "/prototype.js": "/usr/share/javascript/prototype/prototype.js",
};

export const SITUATIONS = ["on first load", "when late", "when published"];

/** In a page, the document that holds the fragment. */
const HOLDER = `(document.querySelector("[data-window=a] iframe.window-frame")?.contentDocument ?? document)`;

/** Fragments call `note` to say what they have seen. */
const PRELUDE = `<p id="log"></p><script>function note(text) { document.getElementById("log").append(text + ";"); }</script>`;

export const becomes = (page, expression, expected) =>
  eventually(async () => expect(await page.evaluate(expression)).toEqual(expected));

/** In a fragment, `FILE(/path)` is the URL of a library or of one of `stage.files`, and `ACTION` takes a form. */
async function startStage(settings) {
  const stage = { fragment: "", neighbour: "", files: {}, held: undefined, sent: [] };
  const serveFile = async ({ url }, response) => {
    const path = url.split("?")[0];
    const file = LIBRARIES[path] ?? (path.startsWith("/ckeditor/") && `/usr/share/javascript${path}`);
    const body = file ? await readFile(file).catch(() => undefined) : stage.files[path];
    response.writeHead(body === undefined ? 404 : 200, { "content-type": lookup(path) || "text/plain" }).end(body);
  };
  const proxied = (_, path) => token("resource", `&wsrp-url=${encodeURIComponent(producer.url + path)}`);
  const written = (markup, file, action) =>
    markup
      .replace(/FILE\((.*?)\)/g, file)
      .replaceAll("ACTION", action)
      .replaceAll("PRODUCER", producer.url);
  const inWindow = (markup) => written(markup, proxied, token("blockingAction"));
  const plain = (markup) => written(markup, "$1", "/sent");

  const producer = await scriptedProducer({
    portlets: ["a", "b"],
    http(request, response) {
      if (request.url.startsWith("/sent")) stage.sent.push(request.url.slice("/sent?".length));
      else if (request.url !== "/plain") return serveFile(request, response);
      const body = request.url === "/plain" ? plain(PRELUDE + stage.fragment) : "";
      response.setHeader("content-type", "text/html; charset=utf-8").end(`<!doctype html>${body}`);
    },
    handlers: {
      getMarkup: byPortlet({
        async a({ markupParams }) {
          await stage.held;
          const view = Number(markupParams.navigationalContext?.opaqueValue ?? 0);
          const next = token("render", `&wsrp-navigationalState=${view + 1}`);
          return `<a id="view-${view}" href="${next}">Next</a>${inWindow(PRELUDE + stage.fragment.replace("VIEW", view))}`;
        },
        b: () => `<p id="neighbour">Next door</p>${inWindow(stage.neighbour)}`,
      }),
      performBlockingInteraction({ interactionParams: { formParameters = [] } }) {
        stage.sent.push(String(new URLSearchParams(formParameters.map(({ name, value }) => [name, value]))));
        return { updateResponse: {} };
      },
    },
  });
  const host = await listen((_request, response) => {
    const element = (id) => `<wsrp-portlet context="${portal.url}/publish/home" portlet="${id}"></wsrp-portlet>`;
    const script = `<script src="${portal.url}/publish/portlet-source.js"></script>`;
    response.setHeader("content-type", "text/html").end(`<!doctype html>${script}${element("b")}${element("a")}`);
  });
  const pages = [
    homePage(["b", "a"]),
    homePage(["b", "a"], { name: "late", assemblyTimeoutSeconds: 0.2 }),
    homePage(["a"], { name: "alone" }),
  ];
  const portal = await testPortal(producer, { pages, embedding: { origins: [host.url] }, ...settings });
  return Object.assign(stage, { producer, portal, host });
}

/** One browser tab and one portal for a whole suite. */
export function useStage(browserName, settings = {}) {
  const tools = {
    /** Opens `fragment`, and resolves when it is in the page. A `neighbour` is the markup of another window. */
    async show(situation, fragment, { neighbour = "", files = {} } = {}) {
      const { stage, page } = tools;
      // The form that the last case sent may still be loading its answer, which in Firefox aborts another navigation.
      await eventually(() => page.goto("about:blank"));
      Object.assign(stage, { fragment, neighbour, files, sent: [] });
      tools.errors.length = 0;
      if (situation === "as a plain page") {
        stage.fragment = neighbour + fragment;
        return void (await page.goto(`${stage.producer.url}/plain`));
      }
      // The neighbour comes first, as in the plain page.
      const held = (stage.held = neighbour || situation === "when late" ? gate() : undefined);
      const path = { "on first load": "home", "when late": "late", "on its own": "alone" }[situation];
      const opened = page.goto(path ? `${stage.portal.url}/pages/${path}` : stage.host.url);
      if (situation !== "on first load") await opened;
      if (neighbour) await becomes(page, "window.neighbourIsReady", true);
      held?.open();
      await opened;
      await becomes(page, `!!${HOLDER}.getElementById("view-0")`, true);
    },
    async update() {
      await tools.page.evaluate(`${HOLDER}.getElementById("view-0").click()`);
      await becomes(tools.page, `!!${HOLDER}.getElementById("view-1")`, true);
    },
    /** Runs code among the fragment's globals. */
    run: (code) => tools.page.evaluate(`${HOLDER}.defaultView.eval(${JSON.stringify(code)})`),
    notes: (expected) => becomes(tools.page, `${HOLDER}.getElementById("log")?.textContent`, expected),
    errors: [],
  };
  beforeEach(async () => {
    if (tools.page) return;
    tools.stage = await startStage(settings);
    tools.page = await (await launch(browserName)).newPage();
    tools.page.on("pageerror", (error) => tools.errors.push(error.message));
  });
  return tools;
}
