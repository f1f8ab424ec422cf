import { fault, hang, inTurn, reset } from "../support/scripted-producer.js";
import { eventually, gate } from "../support/waiting.js";
import { anchor, linksOf, pageOf, setUp, token, visitorOf } from "./page-host.js";

const getMarkup = () => anchor("blockingAction", { interactionState: "a/b", navigationalState: "before" });
const withAction = (performBlockingInteraction = () => ({ updateResponse: {} }), options = {}) =>
  setUp({ handlers: { getMarkup, performBlockingInteraction }, ...options });
const sent = (last) => last("performBlockingInteraction").interactionParams;
const pairs = (last) => sent(last).formParameters.map(({ name, value }) => [name, value]);
const FORM = { "content-type": "application/x-www-form-urlencoded" };

test.each([1, 2])("version %i: posts, applies the update, and names the window that changed", async (version) => {
  const update = {
    navigationalContext: { opaqueValue: "after" },
    newMode: "wsrp:help",
    newWindowState: "wsrp:minimized",
  };
  const { visitor, last } = await withAction(() => ({ updateResponse: update }), {
    versions: [version],
    windows: ["a", "b"],
  });
  const outcome = await visitor.actOn("a", { headers: FORM, body: "a=&b=1&b=+%C3%A9%0D%0A&c" });
  expect(outcome).toEqual({
    status: "done",
    location: "/page/a.mhelp.sminimized.nafter",
    redirected: false,
    affected: ["a"],
  });
  expect(sent(last)).toMatchObject({ interactionState: "a/b", portletStateChange: "cloneBeforeWrite" });
  expect(pairs(last)).toEqual([
    ["a", ""],
    ["b", "1"],
    ["b", " é\r\n"],
    ["c", ""],
  ]);
});

test.each([{}, { updateResponse: {} }])("the empty response %o changes nothing", async (reply) => {
  const { visitor } = await withAction(() => reply);
  expect((await visitor.actOn("a")).location).toBe("/page/a.nbefore");
});

test("a GET form works, although the browser replaces the query", async () => {
  const { visitor, last } = await withAction();
  const url = new URL(linksOf((await visitor.view()).a)[0], "http://127.0.0.1");
  await visitor.act(`${url.pathname}?q=a+b&q=c`, { method: "GET" });
  expect(sent(last).interactionState).toBe("a/b");
  expect(pairs(last)).toEqual([
    ["q", "a b"],
    ["q", "c"],
  ]);
});

test("a form in Latin-1 is read", async () => {
  const { visitor, last } = await withAction();
  await visitor.actOn("a", { headers: FORM, body: "a=caf%E9" });
  expect(pairs(last)).toEqual([["a", "café"]]);
});

test("uploads: an unselected file is left out, and what follows it arrives, a file of no bytes too", async () => {
  const { visitor, last } = await withAction();
  const part = (disposition, body, type) =>
    `--b\r\nContent-Disposition: form-data; ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ""}\r\n${body}\r\n`;
  const body = [
    part('name="none"; filename=""', "", "application/octet-stream"),
    part('name="a"', "1"),
    part('name="empty"; filename="e.txt"', "", "text/plain"),
    part('name="f"; filename="résumé.txt"', "text", "text/plain"),
    "--b--",
  ].join("");
  await visitor.actOn("a", { headers: { "content-type": "multipart/form-data; boundary=b" }, body });
  expect(pairs(last)).toEqual([["a", "1"]]);
  expect(
    sent(last).uploadContexts.map((upload) => [upload.mimeAttributes[0].value, String(upload.uploadData)]),
  ).toEqual([
    ['form-data; name="empty"; filename="e.txt"', ""],
    ['form-data; name="f"; filename="résumé.txt"', "text"],
  ]);
});

const multipart = (fields) =>
  Object.entries(fields).reduce((form, [name, value]) => (form.append(name, value), form), new FormData());
test.each([
  [413, "limits.formBytes", { body: "x".repeat(2000) }],
  [413, "limits.formBytes", { body: new Blob(["x".repeat(2000)]).stream(), duplex: "half" }],
  [413, "limits.formFields", { headers: FORM, body: "a&b&c&d" }],
  [413, "limits.formFields", { body: multipart({ a: "", b: "", c: "", d: "" }) }],
  [400, "cannot be read", { headers: { "content-type": "multipart/form-data; boundary=b" }, body: "--b\r\nbroken" }],
  [400, "cannot be read", { headers: { "content-type": "multipart/form-data" }, body: "x" }],
])("a bad form gets %i, %s", async (status, text, init) => {
  const { visitor, producer } = await withAction(undefined, { limits: { formBytes: 1000, formFields: 3 } });
  await expect(visitor.actOn("a", init)).rejects.toThrow(new RegExp(`^${status} .*${text}`));
  expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
});

test.each(["GET", "POST"])("a %s action needs this visitor's token", async (method) => {
  const { visitor, host, producer } = await withAction();
  const [url] = linksOf((await visitor.view()).a);
  const other = visitorOf(host);
  await other.view();
  const attempts = [
    [other, url],
    [visitorOf(host), url],
    [visitor.as({ user: { id: "user-a" } }), url],
    [visitor, url.replace(/\.t[\w-]+$/, "")],
  ];
  for (const [who, target] of attempts) {
    const response = await who.request(target, { method });
    expect([response.status, response.headers.get("set-cookie")]).toEqual([403, null]);
  }
  expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
});

test("the token of a sandboxed producer's window is good for no other window", async () => {
  const { visitor } = await withAction(undefined, { windows: ["a", "b"], settings: { isolation: "sandbox" } });
  const [url] = linksOf((await visitor.view()).a);
  expect((await visitor.request(url.replace("/a.", "/b."))).status).toBe(403);
  expect((await visitor.act(url)).status).toBe("done");
});

const renderToken = token("render", { navigationalState: "next" });
test.each([
  ["https://127.0.0.1/a b?c=é", "https://127.0.0.1/a%20b?c=%C3%A9"],
  ["/pages/other", "/pages/other"],
  [renderToken, "/page/a.nnext"],
  [encodeURIComponent(renderToken), "/page/a.nnext"],
  [
    `https://127.0.0.1/in?back=${encodeURIComponent(renderToken)}&x=1`,
    /^https:.*\?back=http%3A%2F%2F127.0.0.1%3A\d+%2Fpage%2Fa.nnext&x=1$/,
  ],
])("redirects to %s", async (redirectURL, location) => {
  const { visitor } = await withAction(() => ({ redirectURL }));
  const expected = typeof location === "string" ? location : expect.stringMatching(location);
  expect(await visitor.actOn("a")).toMatchObject({ status: "done", redirected: true, location: expected });
});

test.each(["javascript:void 0", "java\tscript:void 0", "data:text/html,x", "ftp://127.0.0.1/"])(
  "does not redirect to %j",
  async (redirectURL) => {
    const { visitor } = await withAction(() => ({ redirectURL }));
    expect(await visitor.actOn("a")).toMatchObject({ status: "failed", redirected: false });
  },
);

test.each([
  ["unknown", "a reset", reset, 30],
  ["unknown", "a timeout", hang, 1.5],
  ["failed", "a fault", fault(), 30],
])(
  "the outcome is %s after %s, the action is sent once, and the next view says so",
  async (status, _, handler, timeoutSeconds) => {
    const { visitor, producer, host } = await withAction(handler);
    const [url] = linksOf((await visitor.view()).a);
    host.page = pageOf([{ id: "a", timeoutSeconds }]);
    const outcome = await visitor.act(url);
    host.page = pageOf(["a"]);
    expect(outcome.status).toBe(status);
    const page = await visitor.view(outcome.location);
    expect(page.a.notice).toBe(status);
    expect(page.url + linksOf(page.a)).not.toContain("notice");
    expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1);
  },
);

test("an action for a disabled producer is reported as not sent", async () => {
  const { visitor, host } = await withAction();
  const [url] = linksOf((await visitor.view()).a);
  host.setProducer("p", { disabled: true });
  expect((await visitor.act(url)).status).toBe("not-sent");
});

test("one visitor's actions on a window do not overlap, and only so many wait", async () => {
  const first = gate();
  const handler = inTurn(
    () => first.opened.then(() => ({})),
    () => ({}),
  );
  const { visitor, producer } = await withAction(handler, { limits: { waitingActions: 1 } });
  const [url] = linksOf((await visitor.view()).a);
  const outcomes = [1, 2, 3].map(() => visitor.act(url));
  expect((await Promise.race(outcomes)).status).toBe("not-sent");
  await eventually(() => expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1));
  first.open();
  expect((await Promise.all(outcomes)).map(({ status }) => status).sort()).toEqual(["done", "done", "not-sent"]);
});

test("a multipart field in a charset that cannot be read is refused, not sent without its value", async () => {
  const { visitor, producer } = await setUp({ handlers: { getMarkup: () => anchor("blockingAction") } });
  const body =
    '--b\r\nContent-Disposition: form-data; name="note"\r\nContent-Type: text/plain; charset=x-none\r\n\r\nx\r\n--b--';
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  await expect(visitor.actOn("a", { body, headers })).rejects.toThrow(/^400 .*"note"/);
  expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
});
