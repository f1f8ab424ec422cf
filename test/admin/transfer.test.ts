// wsrp export and wsrp import.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { fault, inTurn, scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { samplesProducer } from "./samples.js";
import { makePage, register, runPortal } from "./setup.js";

const SLOW = 180_000;
const flagsOf = ({ data, database }) => (data ? ["--data", data] : ["--database", database]);
const wsrp = (args, location, env = {}) =>
  runWsrp([...args, ...flagsOf(location)], {
    env: { ...env, ...(location.secretKey && { WSRP_SECRET_KEY: location.secretKey }) },
  });
const fileOf = (values, more = {}) =>
  join(tempFolder({ "site.json": JSON.stringify(values, null, 2), ...more }), "site.json");
const pageOf = (name, ...ids) => ({
  name,
  public: true,
  columns: [ids.map((id) => ({ id, producer: "p", portlet: id }))],
});

describeEachDatabase("a site as a file", (newLocation) => {
  test.each([
    ["2", "the producer's export", /export:/],
    ["1", "properties, in WSRP 1.0", /- page: home\n\s+window: greeter\n\s+properties:/],
  ])(
    "carries pages and a designer's defaults to a running portal (version %s, by %s)",
    async (version, _how, form) => {
      const producer = await samplesProducer();
      const [from, to] = [{ data: tempFolder() }, await newLocation()];
      const admin = await (await runPortal({}, { location: from })).as("administrator");
      await register(admin, producer, { version, "basic.username": "portal", "basic.password": "pw-of-the-producer" });
      const editor = await makePage(admin, "Home", ["Greeter"], { audience: "everyone" });
      await (await editor.follow("Edit defaults: Greeter")).press("OK", { name: "colleagues" });
      await makePage(admin, "Second");

      const file = join(tempFolder(), "site.yaml");
      const exported = await wsrp(["export", file], from);
      expect(exported.stdout).toContain("Producers: 1, pages: 2, window defaults: 1");
      expect(exported.stderr).toContain("WSRP_PRODUCER_HR_BASIC_PASSWORD");
      expect(readFileSync(file, "utf8")).toMatch(form);
      expect(readFileSync(file, "utf8")).not.toContain("pw-of-the-producer");

      const target = await runPortal({}, { location: to });
      expect((await wsrp(["import", file], to)).stderr).toMatch(
        /site\.yaml:\d+: .*WSRP_PRODUCER_HR_BASIC_PASSWORD is not set/,
      );
      const imported = await wsrp(["import", file], to, { WSRP_PRODUCER_HR_BASIC_PASSWORD: "pw-of-the-producer" });
      expect(imported.stdout).toMatch(
        /add +producer hr\nadd +page home\nadd +page second\nset +defaults of home\/greeter\nImported/,
      );
      expect((await target.stranger().get("/pages/home")).text).toContain("Hello colleagues");
      expect((await wsrp(["import", file], to)).stdout).toMatch(/unchanged +producer hr\nunchanged +page home/);
      expect((await target.stranger().get("/pages/home")).text).toContain("Hello colleagues");
      const before = readFileSync(file, "utf8");
      await wsrp(["export", file, "--with-secrets", "--no-defaults"], to);
      expect(readFileSync(file, "utf8")).toContain("pw-of-the-producer");
      expect(statSync(file).mode & 0o077).toBe(0);

      writeFileSync(file, before.replace(/^defaults:[^]*/m, "defaults: []"));
      expect((await wsrp(["import", file], to)).stdout).toMatch(/reset +defaults of home\/greeter/);
      expect((await target.stranger().get("/pages/home")).text).toContain("Hello World");
    },
    SLOW,
  );

  test(
    "an import that fails half way leaves nothing, here or at the producer",
    async () => {
      const imported = () => ({
        importedPortlets: [{ importID: "defaults", newPortletContext: { portletHandle: "imported" } }],
      });
      const producer = await scriptedProducer({ handlers: { importPortlets: inTurn(imported, fault()) } });
      const defaults = ["a", "b"].map((window) => ({ page: "home", window, export: { data: "AAAA" } }));
      const file = fileOf({
        producers: [{ name: "p", wsdl: producer.wsdl }],
        pages: [pageOf("home", "a", "b")],
        defaults,
      });
      const location = await newLocation();
      const { store } = await runPortal({}, { location });
      expect((await wsrp(["import", file, "--dry-run"], location)).stdout).toMatch(/add +page home[^]*dry run/);
      expect(producer.calls).toEqual([]);
      expect(await wsrp(["import", file], location)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/home\/b.*Nothing was changed/),
      });
      for (const table of ["portal_producers", "portal_pages", "customisations", "consumer_registrations"]) {
        expect(await store.db.selectFrom(table).selectAll().execute()).toEqual([]);
      }
      expect(producer.requests("destroyPortlets")).toMatchObject([{ portletHandles: ["imported"] }]);
      expect(producer.requests("deregister")).toHaveLength(1);
    },
    SLOW,
  );
});

test(
  "an import replaces by name, takes the file's order, reads certificates, and leaves what is managed alone",
  async () => {
    const { wsdl } = await scriptedProducer();
    const location = { data: tempFolder() };
    const config = fileOf({ pages: [{ name: "fixed", title: "From the file" }] });
    const producers = [{ name: "p", wsdl, tls: { ca: "ca.pem" }, limits: { connections: 3 } }];
    await wsrp(
      [
        "import",
        fileOf(
          { producers, pages: [pageOf("one", "a"), pageOf("kept"), pageOf("two")] },
          { "ca.pem": rootCertificates[0] },
        ),
      ],
      location,
    );
    const second = fileOf({ pages: [pageOf("two"), pageOf("one", "b"), pageOf("fixed", "a")] });
    expect((await wsrp(["import", second, "--config", config], location)).stdout).toMatch(
      /unchanged +page two\nreplace +page one\nskip +page fixed \(managed/,
    );
    const admin = await (await runPortal({}, { location })).as("administrator");
    await (await admin.get("/admin/producers/p/edit")).press("Save");
    const site = JSON.parse((await wsrp(["export", "--config", config], location)).stdout);
    expect(site.pages).toEqual([
      { name: "fixed", title: "From the file" },
      pageOf("two"),
      pageOf("kept"),
      pageOf("one", "b"),
    ]);
    expect(site.producers).toEqual([
      { ...producers[0], tls: { ca: expect.stringContaining("-----BEGIN CERTIFICATE-----") } },
    ]);
  },
  SLOW,
);

test(
  "a dry run names what is wrong with a file, and makes no data folder",
  async () => {
    const data = join(tempFolder(), "absent");
    for (const [values, words, env] of [
      [{ pages: [pageOf("home", "a")] }, /site\.json:\d+: the page home uses the producer p, which is neither/],
      [{}, /the file is empty/],
      [{ format: 2 }, /reads format 1/],
      [{ pages: [{ name: "home", colums: [] }] }, /pages\[0\]\.colums: unknown key/],
      [{ defaults: [{ page: "x", window: "y", properties: [] }] }, /no page x with a window y/],
      [{ pages: [pageOf("one"), pageOf("two")] }, /limit of 1/, { WSRP_LIMITS_PAGES: "1" }],
    ]) {
      expect(await wsrp(["import", fileOf(values), "--dry-run"], { data }, env)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(words),
      });
    }
    expect(existsSync(data)).toBe(false);
  },
  SLOW,
);
