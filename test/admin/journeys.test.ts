// What people do, in Chromium, against the real commands.
import { PHONE, press, useChromium, windowOf } from "../portal/chromium.js";
import { startWsrp } from "../support/cli.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { samplesProducer } from "./samples.js";
import { columnsIn, makePage, PASSWORD, register, runPortal } from "./setup.js";

const SLOW = 240_000;
const sees = (scope, text) => scope.getByText(text).first().waitFor();
const cookiesOf = ({ cookies, origin }) => [...cookies].map(([name, value]) => ({ name, value, url: origin }));

/** Presses Tab until the control has the focus. */
async function tabTo(page, control) {
  await control.waitFor();
  await page.waitForLoadState();
  for (let presses = 0; presses < 80; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`The keyboard does not reach ${control}`);
}

function keyboardOf(page) {
  const named = (name) =>
    page.getByRole("link", { name, exact: true }).or(page.getByRole("button", { name, exact: true }));
  return {
    type: (label, text) => tabTo(page, page.getByLabel(label, { exact: true })).then(() => page.keyboard.type(text)),
    choose: (name) => tabTo(page, named(name)).then(() => page.keyboard.press("Enter")),
  };
}

describeWith(["chromium"], "journeys", () => {
  const open = useChromium();

  test.each([true, false])(
    "from the first start to a portlet on a page, by keyboard (script: %s)",
    async (javaScriptEnabled) => {
      const [producer, portal] = await Promise.all([samplesProducer(), startWsrp(["portal"])]);
      const page = await open(await eventually(() => /\S+set-up\S+/.exec(portal.stdout)[0]), { javaScriptEnabled });
      const { type, choose } = keyboardOf(page);
      await type("User name", "admin");
      await type("Password", PASSWORD);
      await type("Password, once more", PASSWORD);
      await choose("Create the administrator");
      await choose("Register a producer");
      await type("WSDL URL", producer.wsdl);
      if (!javaScriptEnabled) await type("Name", "samples");
      await choose("Connect");
      await choose("Add to a page: Greeter");
      await choose("Add to the page");
      await choose("View page");
      await sees(windowOf(page, "greeter"), "Hello World");
      expect(page.errors).toEqual([]);
      expect(page.requested.filter((request) => !request.url().startsWith(portal.url))).toEqual([]);
    },
    SLOW,
  );

  test(
    "the demo prints a link that leads into administration",
    async () => {
      const demo = await startWsrp(["demo"]);
      const page = await open(await eventually(() => /\S+set-up\S+/.exec(demo.stdout)[0]), PHONE);
      for (const [name, value] of Object.entries({ name: "admin", password: PASSWORD, again: PASSWORD }))
        await page.fill(`[name=${name}]`, value);
      for (const name of [
        "Create the administrator",
        "Portlets",
        "Add to a page: Greeter",
        "Add to the page",
        "View page",
      ])
        await press(page, name);
      await sees(windowOf(page, "greeter"), "Hello World");
      expect(new URL(page.url()).pathname).toBe("/pages/home");

      await press(windowOf(page, "news"), "Edit text");
      await page.getByLabel("Text", { exact: true }).fill("The lift **works** again.");
      await sees(page.locator("#preview strong"), "works");
      for (const name of ["Save", "View page"]) await press(page, name);
      await sees(windowOf(page, "news"), "The lift works again.");
    },
    SLOW,
  );

  test(
    "two users personalise one window over a designer's defaults",
    async () => {
      const portal = await runPortal();
      const admin = await portal.as("administrator");
      await register(admin, await samplesProducer());
      await makePage(admin, "Home", ["Greeter"]);
      async function signIn(name, path, roles) {
        await portal.addAccount(name, roles);
        const page = await open(portal.url + path);
        await page.getByLabel("User name").fill(name);
        await page.getByLabel("Password").fill(PASSWORD);
        await press(page, "Sign in");
        return page;
      }
      async function greet(page, control, name) {
        await press(page, control);
        await windowOf(page, "greeter").getByLabel("Name", { exact: true }).fill(name);
        await press(page, "OK");
        await sees(page, `Hello ${name}`);
      }
      const greeted = (page, name) => page.goto(`${portal.url}/pages/home`).then(() => sees(page, `Hello ${name}`));

      const designer = await signIn("designer", "/admin/pages/home", ["designer"]);
      const [a, b] = [await signIn("user-a", "/pages/home"), await signIn("user-b", "/pages/home")];
      await greet(designer, "Edit defaults: Greeter", "everyone");
      await greeted(a, "everyone");
      await greet(a, "Personalise", "A");
      await greeted(b, "everyone");
      await press(designer, "Back to the page editor");
      await greet(designer, "Edit defaults: Greeter", "all of you");
      await greeted(a, "A");
      await greeted(b, "all of you");
      await greet(b, "Personalise", "B");
      await greeted(a, "A");
      await press(designer, "Reset to the portlet's own");
      await sees(designer, "own defaults again");
      await greeted(designer, "World");
      await greeted(b, "B");
    },
    SLOW,
  );

  test(
    "a producer goes down and comes back",
    async () => {
      const producer = await samplesProducer();
      const portal = await runPortal({
        producers: [{ name: "samples", wsdl: producer.wsdl, breaker: { failures: 1, openSeconds: 0.5 } }],
        pages: [
          {
            name: "home",
            public: true,
            columns: [[{ id: "greeter", producer: "samples", portlet: "samples.Greeter" }]],
          },
        ],
      });
      const home = `${portal.url}/pages/home`;
      const [visitor, admin] = [
        await open(home),
        await open(home, { cookies: cookiesOf(await portal.as("administrator")) }),
      ];
      const reloadsTo = (page, url, pattern) =>
        eventually(async () => {
          await page.goto(url);
          expect(await page.locator("main").textContent()).toMatch(pattern);
        }, 60_000);
      await sees(visitor, "Hello World");
      await producer.stop();
      await reloadsTo(visitor, home, /not available/);
      expect(await visitor.content()).not.toContain("ECONNREFUSED");
      await reloadsTo(admin, home, /ECONNREFUSED/);
      await reloadsTo(
        admin,
        `${portal.url}/admin/health`,
        /Failing[^]*What to try: Check that the producer is running/,
      );
      await producer.start();
      await reloadsTo(visitor, home, /Hello World/);
      await reloadsTo(admin, `${portal.url}/admin/health`, /Ready[^]*Closed/);
    },
    SLOW,
  );

  test(
    "windows move by drag and by keyboard, and search follows the typing, with no new document",
    async () => {
      const portal = await runPortal();
      const admin = await portal.as("administrator");
      await register(admin, await scriptedProducer({ portlets: ["a", "b", "c", "needle"] }));
      const { path } = await makePage(admin, "Home", ["a", "b", "c"]);
      const page = await open(portal.url + path, { cookies: cookiesOf(admin), viewport: { width: 1200, height: 900 } });
      const arranged = async (...columns) => {
        await eventually(async () => expect(columnsIn({ html: await page.content() })).toEqual(columns));
        expect(columnsIn(await admin.get(path))).toEqual(columns);
      };
      const card = (id) => page.locator(`[data-id="${id}"]`);
      await card("a").locator("h3").dragTo(page.locator('[data-column="1"]'));
      await arranged(["b", "c"], ["a"]);
      await card("c")
        .locator("h3")
        .dragTo(card("a"), { targetPosition: { x: 40, y: 5 } });
      await arranged(["b"], ["c", "a"]);
      await keyboardOf(page).choose("Move b to the next column");
      await arranged([], ["b", "c", "a"]);
      await page.keyboard.press("Enter");
      await arranged([], ["c", "b", "a"]);
      await page.keyboard.press("Enter");
      await arranged([], ["c", "a", "b"]);
      expect(await page.getByRole("status").last().textContent()).toBe("Moved.");

      await press(page, "Add a portlet: Column 1");
      await keyboardOf(page).type("Search", "need");
      await eventually(async () => expect(await page.locator("h3").allTextContents()).toEqual(["needle"]));
      expect(page.requested.filter((request) => request.isNavigationRequest())).toHaveLength(2);
      await press(page, "Add to the page: needle");
      await arranged(["needle"], ["c", "a", "b"]);
    },
    SLOW,
  );
});
