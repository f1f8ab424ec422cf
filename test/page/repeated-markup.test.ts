// Markup that is the same as a window's last is not rewritten again. Nothing of the last view may come with it.
import { markup } from "../support/scripted-producer.js";
import { anchor, linksOf, setUp, visitorOf } from "./page-host.js";

const SAME = `${anchor("blockingAction")}<i id="wsrp_rewrite_x"><b>`;

test("the same markup gets each view's own token, state and namespace", async () => {
  const { host, visitor, producer } = await setUp({ handlers: { getMarkup: () => SAME }, windows: ["a", "b"] });
  const first = await visitor.view();
  const other = visitorOf(host);
  const [link] = linksOf((await other.view("/page/b.nState")).a);
  expect(link).toMatch(/^\/page\/b\.nState\/a\/@action/);
  expect((await other.act(link)).status).toBe("done");
  expect((await visitor.request(link, { method: "POST" })).status).toBe(403);

  const idIn = (window) => /id="(\w+)"/.exec(window.markup)[1];
  const salted = await visitor.as({ namespaceSalt: "s" }).view();
  expect(new Set([first.a, first.b, salted.a].map(idIn)).size).toBe(3);
  expect(producer.requests("getMarkup")).toHaveLength(6);
});

test("the same text is read anew when the reply says something else of it", async () => {
  const { visitor, producer } = await setUp();
  const shown = async (context) => {
    producer.handlers.getMarkup = () => markup(SAME, context);
    return (await visitor.view()).a;
  };
  const script = { name: "javax.portlet.markup.head.element", value: '<script src="/prototype.js"/>' };
  expect((await shown({})).markup).not.toContain("wsrp_rewrite");
  expect(await shown({ preferredTitle: "New", clientAttributes: [script] })).toMatchObject({
    title: "New",
    needs: ["builtIns"],
  });
  expect(await shown({})).toMatchObject({ title: "a", needs: [] });
  expect((await shown({ mimeType: "text/plain" })).markup).toContain("&lt;b&gt;");
  expect((await shown({ mimeType: "text/plain", requiresRewriting: false })).markup).toContain("wsrp_rewrite");
});
