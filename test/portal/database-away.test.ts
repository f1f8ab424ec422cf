// Pages while PostgreSQL hangs or is gone. The relay never lets a query through, so whatever arrives came without one.
import { runPortal } from "../admin/setup.js";
import { relayedDatabase } from "../store/relay.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";

describeWith(["postgres"], "while the database is away", () => {
  test.each(["hang", "cut"])("(%s) a public page shows what it can, and any other is refused", async (failure) => {
    const getMarkup = ({ portletContext: { portletHandle } }) => ({
      markupContext: {
        mimeType: "text/html",
        itemString: `Markup of ${portletHandle}`,
        ...(portletHandle === "a" && { cacheControl: { expires: -1, userScope: "wsrp:forAll" } }),
      },
    });
    const producer = await scriptedProducer({ handlers: { getMarkup } });
    const windows = (...ids) => [ids.map((id) => ({ id, producer: "p", portlet: id, timeoutSeconds: 1 }))];
    const pages = [
      { name: "open", public: true, columns: windows("a", "b") },
      { name: "closed", columns: windows("a") },
    ];
    const relay = await relayedDatabase();
    // A query's own timeout is past the test's, so it cannot be what ends a request.
    const location = { database: `${relay.database}?statement_timeout=600000` };
    const portal = await runPortal({ producers: [{ name: "p", wsdl: producer.wsdl }], pages }, { location });
    const [returning, member] = [portal.stranger(), await portal.as("member")];
    const both = /Markup of a[^]*Markup of b|Markup of b[^]*Markup of a/;
    await eventually(async () => expect((await returning.get("/pages/open")).text).toMatch(both));
    await eventually(async () => expect((await member.get("/pages/closed")).text).toContain("Markup of a"));

    relay[failure]();
    const [anew, again, signedIn, closed] = await Promise.all([
      ...[portal.stranger(), returning, member].map((user) => user.get("/pages/open")),
      member.get("/pages/closed"),
    ]);
    for (const { status, text } of [anew, again, signedIn])
      expect([status, text]).toEqual([200, expect.stringContaining("Markup of a")]);
    // Someone who may have a session at the producer cannot be served without it.
    expect(again.text).not.toContain("Markup of b");
    await eventually(async () => expect((await portal.stranger().get("/pages/open")).text).toMatch(both));
    expect(signedIn.html).toContain("Sign in");
    expect(closed.status).toBe(503);

    await (failure === "hang" ? relay.resume() : relay.mend());
    await eventually(async () => expect((await member.get("/pages/closed")).text).toContain("Markup of a"));
    await eventually(async () => expect((await returning.get("/pages/open")).text).toMatch(both));
  });
});
