import {
  cutShort,
  drip,
  fault,
  hang,
  htmlError,
  markup,
  scriptedProducer,
  UPSTREAM_TEXT,
} from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { byPortlet, callsFor, gate, homePage, place, sectionOf, statesIn, streamOf, testPortal } from "./setup.js";

describe("a streamed page", () => {
  test("sends its shell before any producer has answered, and each window as it is ready", async () => {
    const [a, b] = [gate(), gate()];
    const producer = await scriptedProducer({ handlers: { getMarkup: byPortlet({ a: () => a, b: () => b }) } });
    const portal = await testPortal(producer);
    const read = streamOf(await portal.get("/pages/home"));

    const shell = await read("</template>");
    expect(shell).toMatch(/<template shadowrootmode="open">.*<slot name="a">.*<slot name="b">/s);
    expect(statesIn(shell)).toEqual({});
    b.open("<p>second</p>");
    expect(statesIn(await read("second"))).toEqual({ b: "ready" });
    a.open("<p>first</p>");
    expect(Object.keys(statesIn(await read("</html>")))).toEqual(["b", "a"]);
  });

  test("sends its shell while the producer's WSDL hangs", async () => {
    const portal = await testPortal(await scriptedProducer({ intercept: () => true }));
    expect(await streamOf(await portal.get("/pages/home"))("</template>")).toContain('<slot name="a">');
  });

  test("goes out in one piece when every window is cached", async () => {
    const cacheControl = { expires: 600, userScope: "wsrp:forAll" };
    const portal = await testPortal(
      await scriptedProducer({ handlers: { getMarkup: () => markup("é", { cacheControl }) } }),
    );
    await portal.html();
    const response = await portal.get("/pages/home", { "accept-encoding": "identity" });
    expect(Number(response.headers.get("content-length"))).toBe((await response.arrayBuffer()).byteLength);
  });

  test("ends at the assembly timeout with a placeholder whose link makes no second call", async () => {
    const slow = gate();
    const producer = await scriptedProducer({ handlers: { getMarkup: () => slow } });
    const portal = await testPortal(producer, { pages: [homePage(["a"], { assemblyTimeoutSeconds: 0.1 })] });
    const cookie = (await portal.get("/pages/home", {}, { method: "HEAD" })).headers.get("set-cookie").split(";")[0];
    const html = await portal.html("/pages/home", { cookie });
    expect(statesIn(html)).toEqual({ a: "loading" });

    slow.open("<p>at last</p>");
    const link = /href="([^"]+)" data-late/.exec(html)[1];
    expect(sectionOf(await portal.html(link, { cookie }), "a")).toContain("at last");
    expect(callsFor(producer, "a")).toHaveLength(1);
  });

  test("marks a stale copy that stands in for a failure", async () => {
    const cacheControl = { expires: 1, userScope: "wsrp:forAll" };
    const producer = await scriptedProducer({ handlers: { getMarkup: () => markup("earlier", { cacheControl }) } });
    const portal = await testPortal(producer, { producer: { staleSeconds: 600 } });
    expect(await portal.html()).not.toContain("Saved copy");
    producer.handlers.getMarkup = fault();
    await eventually(async () =>
      expect(sectionOf(await portal.html(), "a")).toMatch(/data-stale.*Saved copy.*earlier/s),
    );
  });
});

describe("a failing producer costs one window and shows none of its text", () => {
  const message = "<b>HR</b> & payroll are not answering.";

  async function pageWith(failure) {
    const healthy = await scriptedProducer();
    const failing = await scriptedProducer({ handlers: { getMarkup: failure } });
    const slow = failure === hang || failure === drip;
    const portal = await testPortal(undefined, {
      producers: [
        { name: "p", wsdl: healthy.wsdl, timeoutSeconds: 60 },
        { name: "hr", wsdl: failing.wsdl, timeoutSeconds: 60, timeoutMessage: message },
      ],
      pages: [homePage(["a", place("b", { producer: "hr", timeoutSeconds: slow ? 1 : 60 }), "c"])],
    });
    await portal.portal.engine.producers.get("hr").client.ready();
    return { portal, failing };
  }

  test.each([
    ["a hang", hang, "timeout"],
    ["a body that drips", drip, "timeout"],
    ["a reply cut short", cutShort, "error"],
    ["an HTML error page", htmlError, "error"],
    ["a fault", fault(), "error"],
    ["a refused connection", undefined, "error"],
  ])("%s", async (_name, failure, state) => {
    const { portal, failing } = await pageWith(failure);
    if (!failure) await failing.stop();
    const response = await portal.get("/pages/home");
    const html = await response.text();

    expect(response.status).toBe(200);
    expect(statesIn(html)).toEqual({ a: "ready", b: state, c: "ready" });
    for (const secret of [UPSTREAM_TEXT, "Bad Gateway", "ECONNREFUSED", failing.url])
      expect(html).not.toContain(secret);
    if (state === "error") return expect(sectionOf(html, "b")).toContain("This portlet is not available just now.");
    expect(sectionOf(html, "b")).toContain("&lt;b&gt;HR&lt;/b&gt; &amp; payroll are not answering.");
    await eventually(() => expect(failing.callsTo("getMarkup")[0].cancelled).toBe(true));
  });

  test("an administrator sees the cause, as text", async () => {
    const { portal } = await pageWith(fault("OperationFailed", "<script>no table</script>"));
    const seenBy = async (id) => sectionOf(await portal.html("/pages/home", { cookie: `wsrp_test=${id}` }), "b");
    expect(await seenBy("administrator")).toContain("&lt;script&gt;no table&lt;/script&gt;");
    expect(await seenBy("user-a")).not.toContain("no table");
  });
});
