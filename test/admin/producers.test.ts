import { join } from "node:path";
import { tempFolder } from "../support/folders.js";
import { fault, htmlError, inTurn, scriptedProducer } from "../support/scripted-producer.js";
import { describeWith } from "../support/needs.js";
import { freePort } from "../support/servers.js";
import { describeEachDatabase, tempDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { administeredPortal as start, asking, BASIC, BASIC_HEADER, columnsIn, makePage, register } from "./setup.js";

const guarded = (request, response) => request.headers.authorization !== BASIC_HEADER && response.writeHead(401).end();

describeEachDatabase("registering a producer", (newLocation) => {
  test("asks for its properties, keeps what was typed, stores no secret readably, and registers once", async () => {
    const producer = await scriptedProducer({ description: asking("department", "licenceKey"), intercept: guarded });
    producer.handlers.register = inTurn(fault("OperationFailed", "no such department"), producer.usual.register);
    const { portal, admin } = await start({}, { location: await newLocation() });
    const asked = await register(admin, producer, { ...BASIC, displayName: "HR" });
    expect(producer.requests("register")).toEqual([]);
    const refused = await asked.press("Register", {
      "property:department": "Slaes",
      "property:licenceKey": "key-123456",
    });
    expect(refused.text).toMatch(/registering failed.*no such department.*What to try/);
    expect(refused.form("Register").values.get("property:department")).toBe("Slaes");
    const back = await refused.press("Back");
    expect(back.form("Connect").values.get("displayName")).toBe("HR");
    const done = await (await back.press("Connect")).press("Register", { "property:department": "Sales" });

    expect(done.text).toContain("HR is registered");
    expect(done.all("h3")).toEqual(["a", "b", "c"]);
    expect(producer.requests("register")).toHaveLength(2);
    expect(producer.requests("register")[1].registrationData.registrationProperties).toMatchObject([
      { name: "{urn:test}department", stringValue: "Sales" },
      { name: "{urn:test}licenceKey", stringValue: "key-123456" },
    ]);
    expect(producer.requests("modifyRegistration")).toEqual([]);
    const edit = await admin.get("/admin/producers/hr/edit");
    const rows = await portal.store.db.selectFrom("portal_producers").selectAll().execute();
    const seen =
      [asked, refused, back, done, edit].map(({ html }) => html).join() + JSON.stringify(rows) + portal.logged();
    expect(seen).not.toMatch(/pw-of-the-producer|key-123456/);
    expect((await edit.press("Save", { displayName: "People" })).text).toMatch(/People\s*Ready/);
  });

  test("every instance follows a registration, an edit, a trace, a refresh and a removal", async () => {
    const producer = await scriptedProducer();
    const location = await newLocation();
    const [one, two] = [await start({}, { location }), await start({}, { location })];
    expect((await two.admin.request("/assets/admin.css")).status).toBe(200);
    await register(one.admin, producer);
    await makePage(one.admin, "Home", ["a"]);
    expect((await two.admin.get("/pages/home")).text).toContain("Markup of a");
    expect(producer.requests("register")).toHaveLength(1);

    await (await one.admin.get("/admin/producers/hr")).press("Disable");
    expect((await two.admin.get("/pages/home")).text).not.toContain("Markup of a");
    await (await two.admin.get("/admin/producers/hr")).press("Enable");
    await (await one.admin.get("/admin/producers/hr/trace")).press("Trace for 10 min");
    await two.admin.get("/pages/home");
    expect((await two.admin.get("/admin/producers/hr/trace")).text).toContain("getMarkup");

    producer.portlets = ["a", "new"];
    expect((await (await one.admin.get("/admin/producers/hr")).press("Refresh")).all("h3")).toEqual(["a", "new"]);
    await eventually(async () => expect((await two.admin.get("/admin/portlets")).all("h3")).toEqual(["a", "new"]));

    const warning = await two.admin.get("/admin/producers/hr/remove");
    expect(warning.text).toContain("Pages affectedHome a");
    expect(producer.requests("deregister")).toEqual([]);
    expect((await warning.press("Remove the producer")).text).toContain("The producer was removed.No producer");
    expect(producer.requests("deregister")).toMatchObject([
      { registrationContext: { registrationHandle: "registration-1" } },
    ]);
    expect(columnsIn(await one.admin.get("/admin/pages/home"))).toEqual([[], []]);
    expect((await one.admin.get("/admin/producers/hr")).status).toBe(404);
  });
});

test("a failure names its step and what to try, keeps what was typed, and stores nothing", async () => {
  const { admin } = await start();
  const broken = await scriptedProducer({ handlers: { getServiceDescription: htmlError } });
  const closed = await scriptedProducer({
    description: { requiresRegistration: true },
    handlers: { register: fault() },
  });
  for (const [producer, words] of [
    [
      { wsdl: `http://127.0.0.1:${await freePort()}/wsdl` },
      /Reading the WSDL failed.*What to try: Check that the producer is running/,
    ],
    [
      await scriptedProducer({ intercept: guarded }),
      /Reading the WSDL failed.*401.*What to try: Check the credentials/,
    ],
    [broken, /asking for the list of portlets failed.*502/],
    [closed, /registering failed.*OperationFailed/],
  ]) {
    const shown = await register(admin, producer, { timeoutMessage: "Wait & see" });
    expect([shown.status, shown.text]).toEqual([422, expect.stringMatching(words)]);
    expect(Object.fromEntries(shown.form("Connect").values)).toMatchObject({
      name: "hr",
      wsdl: producer.wsdl,
      timeoutMessage: "Wait & see",
    });
  }
  expect((await admin.get("/admin/producers")).text).toContain("No producer is registered");
});

test("bad values are marked at their fields, and any name of 200 characters works", async () => {
  const producer = await scriptedProducer();
  const { admin } = await start({ limits: { producers: 1 } });
  for (const [fields, words] of [
    [{ name: "two words" }, "Expected 1 to 200 characters with no spaces"],
    [{ name: "x".repeat(201) }, "Expected 1 to 200 characters"],
    [{ name: ".." }, "cannot be only dots"],
    [{ wsdl: "" }, "This is needed"],
    [{ wsdl: "file:///wsdl" }, "Expected an http or https URL"],
    [{ timeoutSeconds: "0" }, "Expected a number of seconds"],
    [{ displayName: "x".repeat(201) }, "at most 200"],
    [{ "basic.username": "alone" }, "This is needed"],
    [{ "tls.ca": "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----" }, "expected a certificate"],
  ]) {
    const shown = await register(admin, producer, fields);
    expect([shown.status, shown.text]).toEqual([400, expect.stringContaining(words)]);
    expect(shown.html).toContain('aria-invalid="true"');
  }
  expect(producer.calls).toEqual([]);
  const name = "é/?#%<&".padEnd(200, "x");
  expect((await (await register(admin, producer, { name })).follow("Details and settings")).all("h1")).toEqual([name]);
  expect((await register(admin, producer, { name })).text).toContain("is taken");
  expect((await register(admin, producer)).text).toContain("limit of 1 is reached");
  expect(producer.requests("deregister")).toMatchObject([
    { registrationContext: { registrationHandle: "registration-2" } },
  ]);
});

test("what is typed cannot name an environment variable or a file", async () => {
  const producer = await scriptedProducer();
  const { admin } = await start();
  const file = join(tempFolder({ "ca.pem": "text" }), "ca.pem");
  for (const field of [
    "tls.ca",
    "tls.certificate",
    "tls.key",
    "wsSecurity.signature.certificate",
    "wsSecurity.signature.key",
  ]) {
    expect((await register(admin, producer, { [field]: file })).text).toContain(
      "Only the configuration file can name a file",
    );
  }
  const password = '{"env":"PATH"}';
  await register(admin, producer, {
    "basic.username": "u",
    "basic.password": password,
    "basic.password.env": "PATH",
    "basic.password[env]": "PATH",
  });
  expect(new Set(producer.calls.map(({ headers }) => headers.authorization))).toEqual(
    new Set([`Basic ${btoa(`u:${password}`)}`]),
  );
});

test("an edit can drop a secret, and does not overwrite another's unseen", async () => {
  const producer = await scriptedProducer();
  const { admin } = await start();
  await register(admin, producer, BASIC);
  const form = await admin.get("/admin/producers/hr/edit");
  await form.press("Save", { displayName: "First" });
  const refused = await form.press("Save", { displayName: "Second", "basic.username": "", forget: "basic.password" });
  expect([refused.status, refused.text]).toEqual([409, expect.stringContaining("Someone else changed this")]);
  expect((await refused.press("Save")).all("h1")).toEqual(["Second"]);
  expect(producer.calls.at(-1).headers.authorization).toBeUndefined();
});

test("registering again ends the old registration; a producer that is down can still be removed", async () => {
  const producer = await scriptedProducer();
  const { admin } = await start();
  await register(admin, producer);
  await makePage(admin, "Home", ["a"]);
  const details = await (await admin.get("/admin/producers/hr/reregister")).press("Register again");
  expect(producer.requests("deregister")).toMatchObject([
    { registrationContext: { registrationHandle: "registration-1" } },
  ]);
  await producer.stop();
  expect((await details.press("Refresh")).status).toBe(502);
  const removed = await (await details.follow("Remove")).press("Remove the producer", { windows: [] });
  expect(removed.text).toContain("It could not be told");
  expect((await admin.get("/admin")).text).toContain("a on HomeThere is no producer named hr");
});

test("with another key, the portal starts, says why a producer is unusable, and takes its password again", async () => {
  const producer = await scriptedProducer({ intercept: guarded });
  const data = tempFolder();
  const before = await start({}, { location: { data, secretKey: "the first key" } });
  await register(before.admin, producer, BASIC);
  await before.portal.stop();
  const { admin } = await start({}, { location: { data, secretKey: "another key" } });
  const details = await admin.get("/admin/producers/hr");
  expect(details.text).toContain("encrypted with another key");
  expect((await (await details.follow("Edit")).press("Save", BASIC)).text).toMatch(/hr\s*Ready/);
});

describeWith(["postgres"], "PostgreSQL with no secret key", () => {
  test("takes a producer without credentials, and says what one with credentials needs", async () => {
    const producer = await scriptedProducer();
    const { admin } = await start({}, { location: { database: await tempDatabase() } });
    expect((await register(admin, producer, BASIC)).text).toContain("WSRP_SECRET_KEY");
    expect(producer.requests("deregister")).toHaveLength(1);
    expect((await register(admin, producer)).text).toContain("hr is registered");
  });
});

test("what the configuration file declares is shown as managed, and cannot be changed", async () => {
  const producer = await scriptedProducer();
  const { admin } = await start({
    producers: [{ name: "hr", wsdl: producer.wsdl }],
    pages: [{ name: "home", columns: [[{ id: "a", producer: "hr", portlet: "a" }]] }],
  });
  for (const path of ["producers", "producers/hr", "pages", "pages/home"])
    expect((await admin.get(`/admin/${path}`)).text).toContain("Managed by file");
  const body = (await admin.get("/account")).form("Sign out").values;
  for (const path of [
    "producers/hr/edit",
    "producers/hr/disable",
    "producers/hr/remove",
    "pages/home/settings",
    "pages/home/delete",
    "pages/home/order",
    "pages/home/windows/a",
    "pages/home/windows/a/remove",
  ]) {
    expect((await admin.get(`/admin/${path}`, { method: "POST", body })).text).toContain(
      "The configuration file manages this",
    );
  }
  expect((await register(admin, producer)).text).toContain("The name hr is taken");
  expect((await makePage(admin, "Other", [], { name: "home" })).text).toContain("The name home is taken");
});
