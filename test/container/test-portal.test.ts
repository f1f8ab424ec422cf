import { createTestPortal } from "../../src/testing/index.js";
import { onCleanup } from "../support/cleanup.js";
import { filesOf, folderOf } from "./applications.js";

async function open(members, options, visitor) {
  const portal = await createTestPortal(folderOf(filesOf(members, options)), visitor);
  onCleanup(() => portal.close());
  return portal.open("P");
}

test("a form sends what a browser would", async () => {
  const window = await open(`
    doView(q, r) { r.write(html\`<form action="\${r.createActionURL()}" method="post">
      <input type="hidden" name="h" value="a&amp;b"><input name="off" disabled><input type="checkbox" name="c"><input type="checkbox" name="d" checked>
      <select name="s"><option>one<option value="2" selected>two</select><textarea name="t"> x</textarea>
      <input type="submit" name="b" value="First"><button name="b" value="2">Second</button></form>\`); }
    processAction(q, r) { r.setRenderParameters(q.getParameterMap()); }`);
  await window.submit({ c: ["x", "y"] }, "Second");
  expect(window.parameters).toEqual({ h: ["a&b"], c: ["x", "y"], d: ["on"], s: ["2"], t: [" x"], b: ["2"] });
  await expect(window.submit({ typo: "" })).rejects.toThrow("no form with typo");
  await expect(window.submit({}, "Third")).rejects.toThrow(
    'There is no button "Third". The window has: "First", "Second".',
  );
  await expect(window.submit({ t: { fileName: "a", data: "" } })).rejects.toThrow("multipart/form-data");
});

test("an action link, a redirect, a static file, a posted resource and the visitor", async () => {
  const window = await open(
    `doView(q, r) { r.write(html\`<a href="\${r.createActionURL()}">Go</a> <a href="\${r.encodeURL("/a.css")}">Style</a> <a href="\${r.createResourceURL()}">Echo</a> \${q.getRemoteUser()} \${q.getLocale()}\`); }
    processAction(q, r) { r.sendRedirect("/" + q.getMethod()); }
    serveResource(q, r) { r.write(q.getMethod() + q.getBody()); }`,
    { files: { "a.css": "p {}" } },
    { locale: "de", user: { name: "user-a" } },
  );
  expect(window.text).toBe("Go Style Echo user-a de");
  await window.click("Go");
  expect(window.redirect).toBe("/GET");
  expect(await window.fetch(window.link("Style"))).toMatchObject({
    status: 200,
    contentType: "text/css",
    text: "p {}",
  });
  expect((await window.fetch(window.link("Echo"), { body: "{}" })).text).toBe("POST{}");
});

test("a test gets the portlet's own error, from init too", async () => {
  await expect(open('doView() { throw new RangeError("in view"); }')).rejects.toThrow(RangeError);
  await expect(open('init() { throw new Error("in init"); }')).rejects.toThrow("in init");
});

test("portlets that answer each other for ever are stopped", async () => {
  const window = await open('doView() {} processEvent(q, r) { r.setEvent("e"); }', {
    portlet: "<supported-processing-event><name>e</name></supported-processing-event>",
  });
  await expect(window.sendEvent("e")).rejects.toThrow("more than 200 events");
});
