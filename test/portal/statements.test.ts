// How much a portal asks of PostgreSQL, and that it still learns at once what another instance has changed.
import { runPortal } from "../admin/setup.js";
import { cloningHandlers } from "../page/cloning-producer.js";
import { describeWith } from "../support/needs.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { watchStatements } from "../support/statements.js";
import { tempDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";

describeWith(["postgres"], "two instances on PostgreSQL", () => {
  let watched, first, second, producer;
  const view = async (user, portal = first, page = "open") =>
    fetch(`${portal.url}/pages/${page}`, { headers: { cookie: cookiesOf(user) }, redirect: "manual" });
  const cookiesOf = ({ cookies }) => [...cookies].map((cookie) => cookie.join("=")).join("; ");
  const textOf = async (...args) => (await view(...args)).text();
  const actionIn = (html) => /href="([^"]+@action[^"]+)"/.exec(html)[1];
  const save = (user, portal, action, x) =>
    fetch(portal.url + action, {
      method: "POST",
      headers: { cookie: cookiesOf(user) },
      body: new URLSearchParams({ x }),
      redirect: "manual",
    });

  beforeAll(async () => {
    const handlers = cloningHandlers(new Map());
    const { getMarkup } = handlers;
    const cacheControl = { expires: -1, userScope: "wsrp:perUser" };
    handlers.getMarkup = (request) =>
      markup(getMarkup(request), request.portletContext.portletHandle === "b" ? {} : { cacheControl });
    producer = await scriptedProducer({ handlers });
    const columns = [["a", "b"].map((id) => ({ id, producer: "p", portlet: id, timeoutSeconds: 60 }))];
    const pages = [
      { name: "open", public: true, columns },
      { name: "staff", roles: ["staff"], columns },
    ];
    const settings = { producers: [{ name: "p", wsdl: producer.wsdl }], pages };
    const direct = await tempDatabase();
    watched = await watchStatements(direct);
    first = await runPortal(settings, { location: { database: watched.database } });
    second = await runPortal(settings, { location: { database: direct } });
    for (const portal of [first, second])
      await eventually(async () => expect(await textOf(portal.stranger(), portal)).toContain("|{}"));
  });

  test("a warm page takes one statement, for a stranger, a returning visitor and a user", async () => {
    const [returning, member] = [first.stranger(), await first.as("member")];
    for (const user of [returning, returning, member, member]) await user.get("/pages/open");
    for (const user of [first.stranger(), returning, member]) {
      expect(await watched.during(() => textOf(user))).toHaveLength(1);
    }
  });

  test("saving a preference takes eight at most, and shows at the other instance", async () => {
    const user = await first.as("saver");
    await user.get("/pages/open");
    const action = /data-window="a".*/.exec(await textOf(user))[0];
    for (const x of ["1", "2"]) {
      await textOf(user, second);
      expect((await watched.during(() => save(user, first, actionIn(action), x))).length).toBeLessThanOrEqual(8);
      expect(await textOf(user, second)).toContain(`|{"x":"${x}"}`);
    }
  });

  test("whoever had the browser before lends nothing to the next", async () => {
    const [earlier, later] = [await first.as("earlier"), await first.as("later")];
    await earlier.get("/pages/open");
    await save(earlier, first, actionIn(await textOf(earlier)), "mine");
    expect(await textOf(earlier)).toContain("mine");
    const anonymous = first.stranger();
    for (const user of [later, anonymous]) {
      await textOf(earlier);
      user.cookies.set("wsrp_visitor", earlier.cookies.get("wsrp_visitor"));
      expect(await textOf(user)).not.toContain("mine");
    }
  });

  test("access that one instance revokes is gone from the next request at the other", async () => {
    const user = await first.as("leaver", ["staff"]);
    for (let i = 0; i < 2; i++) expect((await user.get("/pages/staff")).status).toBe(200);
    await second.store.db.updateTable("portal_accounts").set({ disabled: 1 }).where("id", "=", user.id).execute();
    expect((await view(user, first, "staff")).headers.get("location")).toContain("/sign-in");
  });
});
