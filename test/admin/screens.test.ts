// Every screen in Chromium: empty, and full of names that hold markup.
import { PHONE, press, seriousViolations, useChromium } from "../portal/chromium.js";
import { describeWith } from "../support/needs.js";
import { fault, scriptedProducer } from "../support/scripted-producer.js";
import { asking, makePage, MARKUP, PASSWORD, register, runPortal } from "./setup.js";

const SLOW = 600_000;
const LOOKS = [
  ["wide and light", { viewport: { width: 1280, height: 800 } }],
  ["narrow and dark", { ...PHONE, colorScheme: "dark" }],
];
const text = (value) => ({ value, lang: "en" });
const NAME = `<img/src=x>${"long".repeat(40)}`;

async function check(page, shows) {
  await page.waitForLoadState();
  const found = await page.evaluate(() => ({
    injected: document.querySelector('[src="x"]') !== null,
    tooWide: document.documentElement.scrollWidth > innerWidth,
    text:
      document.querySelector("main").textContent + [...document.querySelectorAll("input")].map(({ value }) => value),
  }));
  expect({ url: page.url(), ...found, violations: await seriousViolations(page), errors: page.errors }).toEqual({
    ...{ url: page.url(), injected: false, tooWide: false, violations: [], errors: [] },
    text: expect.stringContaining(shows),
  });
}

describeWith(["chromium"], "the screens", () => {
  const open = useChromium();
  const signedIn = ({ cookies, origin }, options) =>
    open(`${origin}/admin`, {
      ...options,
      cookies: [...cookies].map(([name, value]) => ({ name, value, url: origin })),
    });

  test.each(LOOKS)(
    "with no data, %s",
    async (_look, options) => {
      const openId = { issuer: "http://127.0.0.1:1", clientId: "portal", label: MARKUP };
      const portal = await runPortal({ signIn: { openId } });
      const stranger = await open(portal.setUpLink, options);
      await check(stranger, "Set up this portal");
      await stranger.goto(`${portal.url}/sign-in`);
      await check(stranger, MARKUP);
      await portal.addAccount("admin", ["administrator"]);
      const page = await signedIn((await portal.stranger().signIn("admin", PASSWORD)).user, options);
      for (const [path, shows] of Object.entries({
        "/admin": "Get started",
        "/admin/pages": "There are no pages",
        "/admin/portlets": "There are no portlets",
        "/admin/producers": "No producer is registered",
        "/admin/health": "No producer is registered",
        "/admin/new-page": "Layout",
        "/admin/people/new": "Profile",
        "/account": "Change password",
      })) {
        await page.goto(portal.url + path);
        await check(page, shows);
      }
    },
    SLOW,
  );

  test.each(LOOKS)(
    "with 500 portlets, and markup in every name, title and fault, %s",
    async (_look, options) => {
      const odd = {
        portletHandle: NAME,
        title: MARKUP,
        description: text(MARKUP),
        keywords: [text(MARKUP)],
        userCategories: [NAME],
      };
      const portlets = [odd, ...Array.from({ length: 499 }, (_, i) => `portlet-${i}`)];
      const producer = await scriptedProducer({ portlets, handlers: { getMarkup: fault("OperationFailed", MARKUP) } });
      const portal = await runPortal();
      const admin = await portal.as(NAME, ["administrator", MARKUP], { given: MARKUP });
      await register(admin, producer, { name: NAME, displayName: MARKUP, timeoutMessage: MARKUP });
      await makePage(admin, MARKUP, [MARKUP], {
        name: "home",
        shape: "wide-middle:3",
        audience: "roles",
        roles: MARKUP,
      });
      const own = `/admin/producers/${encodeURIComponent(NAME)}`;
      await (await admin.get(`${own}/trace`)).press("Trace for 10 min");
      const window = `/admin/pages/home/windows/${/data-id="([^"]+)"/.exec((await admin.get("/admin/pages/home")).html)[1]}`;
      await (await admin.get("/admin/pages/home/new-text")).press("Save", { title: "Notes", markdown: MARKUP });
      const chosen = new URLSearchParams({ producer: NAME, portlet: NAME });
      const page = await signedIn(admin, options);
      for (const path of [
        ...["/pages/home", "/admin/health/pages/home", "/admin", "/admin/health", "/admin/producers"],
        ...["", "/registered", "/edit", "/remove", "/reregister", "/trace"].map((rest) => own + rest),
        ...["/admin/portlets", `/admin/preview?${chosen}`, `/admin/place?${chosen}`, "/admin/pages"],
        ...["", "/settings", "/delete", "/new-text", "/windows/notes"].map((rest) => `/admin/pages/home${rest}`),
        ...["", "/remove", "/defaults"].map((rest) => window + rest),
        ...["/admin/people", `/admin/people/${admin.id}`, "/account"],
      ]) {
        await page.goto(portal.url + path);
        await page.evaluate(() => document.querySelectorAll(".fold, .call").forEach((fold) => (fold.open = true)));
        await check(page, MARKUP);
      }
      await (await admin.get(own)).press("Disable");
      await page.goto(`${portal.url}/admin`);
      await check(page, MARKUP);

      const description = asking("a");
      Object.assign(description.registrationPropertyDescription.propertyDescriptions[0], {
        label: text(MARKUP),
        hint: text(MARKUP),
      });
      const refusing = await scriptedProducer({
        description,
        handlers: { register: fault("OperationFailed", MARKUP) },
      });
      await page.goto(`${portal.url}/admin/register`);
      await page.getByLabel("WSDL URL").fill(refusing.wsdl);
      await page.getByLabel("Name", { exact: true }).fill(MARKUP);
      await press(page, "Connect");
      await page.getByRole("alert").waitFor();
      await check(page, MARKUP);
      await page.getByLabel("Name", { exact: true }).fill("other");
      for (const button of ["Connect", "Register"]) await press(page, button);
      await page.getByRole("alert").waitFor();
      await check(page, `OperationFailed: ${MARKUP}`);
    },
    SLOW,
  );
});
