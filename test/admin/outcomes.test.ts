// Overview and Health tell what visitors met: on any instance, after a restart, and when it is over.
import { fault, scriptedProducer, UPSTREAM_TEXT } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { administeredPortal, MARKUP, runPortal } from "./setup.js";

const ACT =
  '<form method="post" action="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite"><button>Go</button></form>';

/** A site whose portlet `b` fails while `broken.b` is set. */
async function site(more = {}) {
  const broken = { b: false };
  const getMarkup = ({ portletContext }) => (broken[portletContext.portletHandle] ? fault()() : ACT);
  const producer = await scriptedProducer({ handlers: { getMarkup } });
  const columns = [["a", "b"].map((id) => ({ id, producer: "p", portlet: id, title: `Window ${id}` }))];
  const settings = {
    producers: [{ name: "p", wsdl: producer.wsdl, timeoutSeconds: 60, ...more }],
    pages: [{ name: "home", title: "Start", public: true, columns }],
  };
  return { broken, producer, settings };
}

const visit = (portal) => portal.stranger().get("/pages/home");
const textAt = async (user, path) => (await user.get(path)).text;
const says = (user, path, pattern) => eventually(async () => expect(await textAt(user, path)).toMatch(pattern));

test("a failing window is named with its page, portlet and cause, its producer is not Ready, and it recovers", async () => {
  const { broken, settings } = await site();
  const { portal, admin } = await administeredPortal(settings);
  await visit(portal);
  expect(await textAt(admin, "/admin/health")).toMatch(/Ready.*Window b Start · p · bWorking ?1 fine, 0 failed/);

  broken.b = true;
  for (let i = 0; i < 13; i++) await visit(portal);
  const overview = await textAt(admin, "/admin");
  expect(overview).toMatch(new RegExp(`Needs attention.*Window b on Start Failing p · b.*${UPSTREAM_TEXT}`));
  expect(overview).not.toMatch(/Nothing|Window a/);
  expect(await textAt(admin, "/admin/health")).toMatch(/Window b Start.*Failing.*1 fine, 13 failed.*Window a.*14 fine/);
  for (const path of ["/admin/health", "/admin/producers", "/admin/producers/p"])
    expect((await textAt(admin, path)).match(/Ready|Degraded/g)).toEqual(["Degraded"]);
  expect(await textAt(admin, "/admin/pages/home")).toContain("Last failure: Failed");
  const forDesigner = await (await portal.as("designer")).get("/admin");
  expect(forDesigner.text).toContain("Window b on Start Failing");
  expect(forDesigner.html).not.toContain(UPSTREAM_TEXT);

  broken.b = false;
  await (await admin.get("/admin")).follow("Check now: Window b on Start");
  expect(await textAt(admin, "/admin")).toMatch(/Nothing.*Recovered in the last day ?Window b on Start Recovered/);
  expect(await textAt(admin, "/admin/producers")).toContain("Ready");
});

test("a stopped producer is Failing even before a visitor meets it, and is Ready again once it is back", async () => {
  const { producer, settings } = await site();
  const { portal, admin } = await administeredPortal(settings);
  await visit(portal);
  await producer.stop();
  expect(await textAt(admin, "/admin")).toMatch(/Needs attention ?p Failing.*ECONNREFUSED.*Window a on Start/);
  expect(await textAt(admin, "/admin/health")).not.toMatch(/Ready|Working/);
  const refreshed = await (await admin.get("/admin/producers/p")).press("Refresh");
  expect(refreshed.text).toContain("ECONNREFUSED");
  expect(refreshed.text).not.toContain("Ready");
  await visit(portal);
  for (const path of ["/admin", "/admin/health"]) {
    expect(await textAt(admin, path)).toMatch(/p ?Failing.*ECONNREFUSED.*Window a.*Unavailable/);
    expect(await textAt(admin, path)).not.toContain("Ready");
  }
  await producer.start();
  await refreshed.press("Refresh");
  await visit(portal);
  expect(await textAt(admin, "/admin/health")).toMatch(/Ready.*Window a.*Recovered.*Window b.*Recovered/);
});

test("an action that fails stays in view although the window still shows, and its cause stays text", async () => {
  const { producer, settings } = await site();
  const { portal, admin } = await administeredPortal(settings);
  const page = await visit(portal);
  producer.handlers.performBlockingInteraction = () => Promise.reject(new Error(MARKUP));
  await page.press("Go");
  for (const path of ["/admin", "/admin/health"]) {
    const shown = await admin.get(path);
    expect(shown.text).toMatch(/Actions fail.*Action: Failed/);
    expect([shown.text.includes(MARKUP), shown.html.includes("<img src=x")]).toEqual([true, false]);
  }
  producer.handlers.performBlockingInteraction = producer.usual.performBlockingInteraction;
  await page.press("Go");
  expect(await textAt(admin, "/admin")).toMatch(/Nothing.*Recovered/);
});

describeEachDatabase("outcomes in the database", (newLocation) => {
  test("a failure reaches another instance or the next start, whose success ends it", async () => {
    const [{ broken, settings }, location] = [await site(), await newLocation()];
    const first = await runPortal(settings, { location });
    broken.b = true;
    await visit(first);
    if (!first.store.shared) await first.stop();
    const second = await administeredPortal(settings, { location });
    await says(second.admin, "/admin", new RegExp(`Window b on Start Failing.*${UPSTREAM_TEXT}`));

    broken.b = false;
    await visit(second.portal);
    // A third has nothing in memory, and so shows only what was written.
    const third = await (await runPortal(settings, { location })).as("watcher", ["administrator"]);
    await says(third, "/admin", /Nothing.*Window b on Start Recovered/);
    expect(await textAt(third, "/admin/health")).toContain("1 fine, 1 failed");

    const changed = structuredClone(settings);
    changed.pages[0].columns[0][1].portlet = "c";
    const other = await (await runPortal(changed, { location })).as("watcher", ["administrator"]);
    expect(await textAt(other, "/admin")).not.toContain("Window b");
  });
});

test("the trace names the portlet, window and user of each call, and can be narrowed to them", async () => {
  const { broken, settings } = await site();
  const { portal, admin } = await administeredPortal(settings);
  await visit(portal);
  await (await admin.get("/admin/producers/p/trace")).press("Trace for 10 min");
  broken.b = true;
  await visit(portal);
  await (await portal.as("user-1")).get("/pages/home");
  const calls = async (query) =>
    (await admin.get(`/admin/producers/p/trace?${query}`))
      .all("summary")
      .flatMap((row) => /\w · .*/.exec(row) ?? [])
      .sort();
  expect(await calls("")).toHaveLength(4);
  expect(await calls("user=user-1")).toEqual(["a · Window a on Start · user-1", "b · Window b on Start · user-1"]);
  expect(await calls("user=(anonymous)&portlet=a")).toEqual(["a · Window a on Start · Not signed in"]);
  expect(await calls("outcome=failed")).toEqual(await calls("portlet=b"));
  expect(await calls(`q=${encodeURIComponent(UPSTREAM_TEXT.toUpperCase())}`)).toHaveLength(2);
  expect(await textAt(admin, "/admin/producers/p/trace?operation=register")).toMatch(/0 of 4 ?Nothing matches/);
});
