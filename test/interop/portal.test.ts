import { join } from "node:path";
import { CookieJar } from "../../consumer/client/index.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { FOREIGN_PRODUCERS, START_LIMIT_MS } from "./producers/start.js";

/** A visitor with no script, who keeps cookies and follows redirects. */
function visitorOf(portal) {
  const cookies = new CookieJar();
  const visitor = {
    async open(path = "/pages/home", form = undefined) {
      const url = new URL(path, portal.url);
      const sent = { method: form ? "POST" : "GET", body: form && new URLSearchParams(form) };
      const response = await fetch(url, {
        ...sent,
        redirect: "manual",
        headers: { cookie: cookies.headerFor(url) ?? "" },
      });
      cookies.receive(url, response.headers.getSetCookie());
      const text = await response.text();
      return response.status === 303 ? visitor.open(response.headers.get("location")) : (visitor.page = text);
    },
    addressOf: (label) => new RegExp(`href="([^"]*)">${label}<`).exec(visitor.page)[1],
    submit: (note) => visitor.open(/action="([^"]*)"><input name="note"/.exec(visitor.page)[1], { note }),
  };
  return visitor;
}

for (const [need, name, start, version] of FOREIGN_PRODUCERS) {
  describeWith([need, "reference"], `the portal and a producer on ${name}`, () => {
    let producer, portal;
    function startPortal(site, data = tempFolder()) {
      const windows = ["notes", ...(version === 2 ? ["echo"] : [])].map((id) => ({
        id,
        producer: "foreign",
        portlet: id,
      }));
      const settings = {
        producers: [
          { name: "foreign", wsdl: producer.wsdl, timeoutSeconds: 60, registration: { properties: { site } } },
        ],
        pages: [{ name: "home", title: "Home", public: true, assemblyTimeoutSeconds: 60, columns: [windows] }],
      };
      const config = join(tempFolder({ "portal.json": JSON.stringify(settings) }), "portal.json");
      return startWsrp(["portal", "--config", config, "--data", data]);
    }
    async function visit(at = portal) {
      const visitor = visitorOf(at);
      await visitor.open();
      return visitor;
    }
    beforeAll(async () => {
      producer = await start();
      portal = await startPortal("north");
    }, START_LIMIT_MS);

    test("it registers and renders, and links and resources work", async () => {
      const visitor = await visit();
      expect(visitor.page).toContain("site=north mode=wsrp:view note=none actions=0");
      expect(visitor.page).not.toContain("wsrp_rewrite");
      expect(await visitor.open(visitor.addressOf("Link"))).toContain("note=linked");
      expect(await visitor.open(visitor.addressOf("File"))).toBe("file a b");
    });

    test("it acts, in each visitor's own session", async () => {
      const visitor = await visit();
      await visitor.submit("first");
      expect(await visitor.submit("é & 😀")).toContain("note=é &amp; 😀 actions=2");
      if (version === 2) expect(visitor.page).toContain("heard=é &amp; 😀");
      expect((await visit()).page).toContain("note=none actions=0");
    });

    test.each(["sessions", "cookies", "registrations"])(
      "an action succeeds, once, after the producer loses its %s",
      async (what) => {
        const visitor = await visit();
        await visitor.submit("before");
        await producer.forget(what);
        expect(await visitor.submit("after")).toContain("note=after actions=1");
      },
    );

    test("a restart with a changed property keeps the registration and the visitor's session", async () => {
      const data = tempFolder();
      const own = await startPortal("east", data);
      const visitor = await visit(own);
      await visitor.submit("kept");
      await own.stop();
      own.url = (await startPortal("west", data)).url;
      expect(await visitor.open()).toContain("site=west mode=wsrp:view note=none actions=1");
    });

    test(
      "the page outlives the producer, and fills again when it returns",
      async () => {
        const own = await startPortal("south");
        const visitor = await visit(own);
        await producer.stop();
        expect(await visitor.open()).toMatch(/data-window="notes"[^>]*data-state="error"/);
        await producer.start();
        await eventually(async () => expect(await visitor.open()).toContain("site=south"), 60_000);
      },
      START_LIMIT_MS,
    );
  });
}
