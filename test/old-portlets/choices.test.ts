// What the portal makes of a fragment by itself, and how a designer sees and overrules that.
import { needsOf } from "../../consumer/page/markup/needs.js";
import { presentationOf } from "../../consumer/portal/pages/presentation.js";
import { makePage, register, runPortal } from "../admin/setup.js";
import { scriptedProducer } from "../support/scripted-producer.js";

const script = (code) => `<script>${code}</script>`;
const file = (name) =>
  `<script src="wsrp_rewrite?wsrp-urlType=resource&wsrp-url=http%3A%2F%2Fh%2F${name}/wsrp_rewrite"></script>`;

test.each([
  ['<a href="javascript:document.forms[0].submit()">', ["numberedForm"]],
  [script("document.forms['search'].submit(); Thing.prototype.json = 1"), []],
  [file("prototype-1.6.0.3.js"), ["builtIns"]],
  [file("orders.nocache.js"), ["framework"]],
  [file("jquery-ui-1.8.custom.min.js"), ["framework"]],
  [script("setInterval(poll, 5000)"), ["lasting"]],
  [script("$(document).on('click', 'a', go)"), ["lasting", "sharedLibrary"]],
  [file("jquery.js") + script("$(document).ready(go); $(window).on('load', go)"), []],
  [script('document.addEventListener("DOMContentLoaded", go); document.write("x"); window.onload = go'), []],
  ["<p>Call setInterval(f) in prototype.js</p>", []],
  ['<td bgcolor="#eeeeee">', ["colors"]],
  ["<style>p{background: #fff}</style>", ["colors"]],
  ['<link rel="stylesheet" href="a.css">', ["colors"]],
  ['<p class="portlet-font" style="color: var(--accent); border-color: red">', []],
])("%s needs %j", (html, needs) => expect(needsOf(html)).toEqual(needs));

test.each([
  [{}, {}, ["builtIns"], {}, { frame: "builtIns" }],
  [{}, {}, ["builtIns"], { alone: true }, { pageUpdates: "builtIns" }],
  [{}, {}, ["framework"], { published: true }, { frame: "framework" }],
  [{}, {}, ["lasting", "sharedLibrary"], { published: true }, {}],
  [{ updates: "window" }, { updates: "page" }, ["framework"], {}, {}],
  [{}, { updates: "page" }, [], { late: true }, { frame: true, pageUpdates: true }],
  [{ isolation: "none" }, { isolation: "frame" }, ["base"], {}, {}],
  [{ isolation: "none" }, { isolation: "sandbox" }, [], {}, { frame: true }],
])("a window %j of a producer %j that needs %j, where %j, gets %j", (window, producer, needs, where, expected) => {
  expect(presentationOf(window, producer, needs, where)).toEqual(expected);
});

test("a designer sees what the portal chose and why, and overrules it", async () => {
  const getMarkup = ({ portletContext }) => (portletContext.portletHandle === "a" ? script("document.forms[0]") : "");
  const portal = await runPortal();
  await register(await portal.as("administrator"), await scriptedProducer({ handlers: { getMarkup } }));
  const designer = await portal.as("designer");
  await makePage(designer, "Home", ["a", "b"]);
  expect((await designer.get("/pages/home")).html).toContain("<iframe");

  const editor = await designer.get("/admin/pages/home");
  expect(editor.text).toContain("Chosen because it finds its form by number");
  const after = await (await editor.follow("Settings: a")).press("Save", { isolation: "none" });
  expect(after.text).not.toContain("Chosen because");
  expect((await designer.get("/pages/home")).html).not.toContain("<iframe");
});
