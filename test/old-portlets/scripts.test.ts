import { BROWSERS } from "../support/both-browsers.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { becomes, SITUATIONS, useStage } from "./stage.js";

const JQUERY = '<script src="FILE(/jquery.js)"></script>';

/** `notes` is what the fragment notes, once `use` has been run, if there is one. */
const CASES = {
  "document.write": {
    fragment: `<script>document.write('<b id="made">x</b>'); note(document.getElementById("made").tagName);
        document.write('<div id="wrap">');</script><i id="inner"></i><script>document.write("</div>")</script>
      <table><script>document.write("<tr><td id=cell>")</script></table>
      <script><!--
        document.write("<script src='FILE(/writer.js)'></script><u id=last></u>"); note("wrote");
      //--></script>
      <script>document.write("<script>note('nested')</scr"); document.write("ipt>"); note("outer");
        note(document.getElementById("inner").parentNode.id); note(document.getElementById("cell").closest("table").rows.length);
        note(document.getElementById("last").previousSibling.tagName);</script>
      <noscript><script>note("never")</script><s id="without"></s></noscript><script type="text/template">note("never")</script>
      <script>note(document.getElementById("without"))</script>`,
    files: { "/writer.js": "note(document.getElementById('last')); document.write('<em></em>')" },
    notes: "B;wrote;null;nested;outer;wrap;1;EM;null;",
  },
  // Published, a file runs once in a document, so each view names another.
  "the events of loading": {
    fragment: `<link rel="stylesheet" href="FILE(/look.css)"><script defer src="FILE(/deferred.js?VIEW)"></script><p id="styled"></p>
      <script>note(document.readyState); note(getComputedStyle(document.getElementById("styled")).width);
        function addLoadEvent(work) { var old = window.onload; window.onload = function () { if (old) old(); work(); }; }
        function once() { document.removeEventListener("DOMContentLoaded", once); window.removeEventListener("load", once); note("ready"); }
        document.addEventListener("DOMContentLoaded", once); window.addEventListener("load", once);
        addLoadEvent(function () { note("one"); }); addLoadEvent(function () { note("two"); note(window.neighbourLoads); });</script>`,
    neighbour: `<script>window.neighbourIsReady = true; var neighbourLoads = 0; window.addEventListener("load", function () { neighbourLoads++; });</script>`,
    files: { "/look.css": "#styled { width: 17px }", "/deferred.js": "note('deferred')" },
    notes: "loading;17px;deferred;ready;one;two;1;",
  },
  "a neighbour's jQuery": {
    neighbour: `${JQUERY}<script>window.neighbourIsReady = true; var loads = 0; $(window).load(function () { loads++; });</script>`,
    fragment: `<script>$(function () { note($("#below").length); }); $(window).load(function () { note("load " + loads); });</script><p id="below"></p>`,
    notes: "1;load 1;",
  },
  "a listener on the document": {
    fragment: `${JQUERY}<script>$(document).on("click", "#toggle", function () { note("clicked"); }); $(function () { note("ready"); });</script>
      <button id="toggle">Toggle</button>`,
    ready: "ready;",
    use: `document.getElementById("toggle").click()`,
    notes: "ready;clicked;",
  },
  "jQuery UI's date picker": {
    fragment: `<link rel="stylesheet" href="FILE(/jquery-ui.css)">${JQUERY}<script src="FILE(/jquery-ui.js)"></script>
      <script>$(function () { $("#day").datepicker({ showAnim: "", onSelect: note }); note("ready"); });</script><input id="day" value="03/01/2009">`,
    ready: "ready;",
    use: `$("#day").datepicker("show"); note($(".ui-datepicker:visible").length); $(".ui-datepicker td a")[13].click()`,
    notes: "ready;1;03/14/2009;",
  },
  Prototype: {
    fragment: `<script src="FILE(/prototype.js)"></script><ul id="list"><li>a<li>b</ul>
      <script>document.observe("dom:loaded", function () { note($$("#list li").pluck("innerHTML").join()); });
        Event.observe(window, "load", function () { note($("list").visible()); });</script>`,
    notes: "a,b;true;",
  },
  "globals of its own": {
    fragment: `<script>Array.prototype.toJSON = function () { return "[]"; }; var URL = "/x", parent = 1, navigation = "top", CSS = "";
      function Map() {} function Set() {} function fetch() {} function Node() {} note("declared");</script>`,
    notes: "declared;",
  },
  "a whole document with onload and a base": {
    fragment: `<html><head><base href="PRODUCER/app/"><script src="lib.js"></script></head>
      <body onload="note(fromLibrary); document.body.appendChild(document.createElement('script')).src = 'more.js'">`,
    files: { "/app/lib.js": "var fromLibrary = 'library'", "/app/more.js": "note('more')" },
    notes: "library;more;",
  },
  CKEditor: {
    fragment: `<script src="FILE(/ckeditor/ckeditor.js)"></script><form action="ACTION"><textarea name="text" id="text">Hello</textarea><input type="submit" id="send"></form>
      <script>CKEDITOR.replace("text", { customConfig: "", versionCheck: false, removePlugins: "scayt,wsc,exportpdf" }).on("instanceReady", function () { note("ready"); });</script>`,
    notes: "ready;",
    send: `CKEDITOR.instances.text.insertText("Oh. "); document.getElementById("send").click()`,
    sent: /^text=%3Cp%3EOh.*Hello/,
  },
  "the first form, by its number": {
    neighbour: `<script>window.neighbourIsReady = true</script>`,
    fragment: `<form action="ACTION"><input name="q" value="mine"></form>
      <script>note(document.forms.length); function go() { document.forms[0].submit(); }</script>`,
    notes: "1;",
    send: "go()",
    sent: /^q=mine$/,
  },
};

for (const browser of BROWSERS) {
  describeWith([browser, "oldLibraries"], `in ${browser}, a window does what the plain page does`, () => {
    const tools = useStage(browser);

    describe.each(Object.entries(CASES))("with %s", (_name, { fragment, ready, use, notes, send, sent, ...more }) => {
      async function check() {
        if (ready) await tools.notes(ready);
        if (use) await tools.run(`${use}; 0`);
        await tools.notes(notes);
      }

      test.each(["as a plain page", ...SITUATIONS])("%s", async (situation) => {
        await tools.show(situation, fragment, more);
        await check();
        if (situation !== "as a plain page") {
          await tools.update();
          await check();
          await becomes(tools.page, `!!document.getElementById("neighbour")`, true);
        }
        expect(tools.errors).toEqual([]);
        if (!send) return;
        await tools.run(`${send}; 0`);
        await eventually(() => expect(tools.stage.sent).toEqual([expect.stringMatching(sent)]));
      });
    });

    test("each window has its own window.onload", async () => {
      const neighbour =
        "<script>window.neighbourIsReady = true; var runs = 0; window.onload = function () { runs++; };</script>";
      const fragment =
        "<script>var old = window.onload; window.onload = function () { if (old) old(); note(runs); };</script>";
      await tools.show("on first load", fragment, { neighbour });
      await tools.notes("1;");
      await tools.update();
      await tools.notes("1;");
    });

    test("a neighbour's globals stop neither a late window nor Back", async () => {
      const neighbour = CASES["globals of its own"].fragment.replace('note("declared")', "neighbourIsReady = true");
      await tools.show("when late", "<script>note('filled')</script>", { neighbour });
      await tools.update();
      await tools.page.evaluate("window.isSameDocument = true; history.back()");
      await becomes(tools.page, `!!document.getElementById("view-0") && window.isSameDocument`, true);
      await tools.notes("filled;");
    });

    test("alone on a page, a portlet's form is the document's first, with no frame", async () => {
      await tools.show("on its own", CASES["the first form, by its number"].fragment);
      await tools.page.evaluate("go()");
      await eventually(() => expect(tools.stage.sent).toEqual(["q=mine"]));
    });
  });
}
