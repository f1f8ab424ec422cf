import fc from "fast-check";
import {
  decodeParameters,
  decodeResourceId,
  encodeParameters,
  encodeResourceId,
} from "../../producer/markup/parameters.js";
import { readResourceLink, writeResourceLink } from "../../producer/markup/resource-link.js";
import { readTokenParameters } from "../../src/protocol/url-tokens/parameters.js";
import { counting, readToken, script, startLab } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab({ urlTemplates: true })));

const writing = (make) => script((request, response) => response.write(String(make(response, request))));
const text = fc.oneof(
  fc.stringMatching(/^[a-zA-Z0-9]{0,5}$/),
  fc.string({ unit: "binary" }),
  fc.stringMatching(/^[-_~p]{0,3}$/),
);

test("any parameters survive as state that needs no escaping", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(text, fc.array(text, { maxLength: 3 })), { maxLength: 3 }), (entries) => {
      const state = encodeParameters(new Map(entries));
      expect(state).toMatch(/^[\w-]*$/);
      expect(decodeParameters(state)).toEqual(new Map(entries));
    }),
    { numRuns: 1000 },
  );
});

test("any text reads as some parameters", () => {
  const json = fc.json().map((value) => `j${Buffer.from(value).toString("base64url")}`);
  fc.assert(
    fc.property(
      fc.oneof(
        text,
        json,
        text.map((rest) => `p_${rest}`),
      ),
      (state) => {
        for (const [name, values] of decodeParameters(state))
          expect([name, ...values].every((part) => typeof part === "string")).toBe(true);
        expect(decodeParameters(state)).toBeInstanceOf(Map);
      },
    ),
  );
});

test("any resource id, or none, survives and is never empty", () => {
  fc.assert(
    fc.property(fc.option(text, { nil: undefined }), (id) => {
      expect(encodeResourceId(id)).not.toBe("");
      expect(decodeResourceId(encodeResourceId(id))).toBe(id);
    }),
  );
});

test("any resource link survives, whatever its id looks like", () => {
  const id = fc.option(fc.oneof(text, fc.stringMatching(/^~[pj][a_-]{0,2}~.{0,2}$/)), { nil: undefined });
  const entries = fc.array(fc.tuple(text, fc.array(text, { maxLength: 2 })), { maxLength: 2 });
  fc.assert(
    fc.property(id, entries, fc.constantFrom("full", "portlet", "page"), (resourceId, all, cacheability) => {
      const link = { resourceId, parameters: new Map(all), cacheability };
      expect(readResourceLink(writeResourceLink(link))).toEqual(link);
    }),
  );
});

test("a token holds nothing that could end an attribute or a script's string", async () => {
  writing((response) => response.createResourceURL().setResourceID(`'"<>()/wsrp_rewrite \ud800`));
  expect(await lab.consumer().window().text()).toMatch(/^wsrp_rewrite\?[\w=&%-]+\/wsrp_rewrite$/);
});

test("public parameters are encoded in two layers, and a cleared one has no value", async () => {
  const window = lab.consumer().window("lab.Wired");
  writing((response) => response.createRenderURL({ city: ["a&b", ""] }));
  expect(readToken(await window.text()).navigationalValues).toBe("city=a%26b&city=");
  writing((response) => response.createRenderURL({ city: "New York/é? 1+1=100%" }));
  expect(readToken(await window.text()).navigationalValues).toBe("city=New York/é? 1%2B1%3D100%25");
  writing((response) => response.createRenderURL().removePublicRenderParameter("city"));
  expect(readToken(await window.text()).navigationalValues).toBe("city");
});

test("our own consumer reads any public parameter back", async () => {
  const values = fc.sample(fc.string({ unit: fc.constantFrom(..."a é😀%&=+/;?#", "%20", "amp;") }), 200);
  writing((response) => response.createRenderURL({ city: values }));
  const token = await lab.consumer().window("lab.Wired").text();
  const { navigationalValues } = readTokenParameters(token.slice("wsrp_rewrite?".length, -"/wsrp_rewrite".length));
  expect(navigationalValues.map(({ value }) => value)).toEqual(values);
});

test("encodeURL leads to a static file that can be fetched, and leaves an action URL alone", async () => {
  writing((response) => response.encodeURL("/css/lab.css"));
  const token = readToken(await lab.consumer({ version: 1 }).window().text());
  expect(token).toEqual({ urlType: "resource", url: `${lab.url}/lab/css/lab.css`, requiresRewrite: "true" });
  expect(await (await fetch(token.url)).text()).toContain("teal");
  writing((response) => response.encodeURL(String(response.createActionURL())) === String(response.createActionURL()));
  for (const templates of [
    undefined,
    { defaultTemplate: "https://portal.example/{wsrp-urlType}" },
    { defaultTemplate: "/p/{wsrp-urlType}" },
  ]) {
    expect(await lab.consumer().window(undefined, { templates }).text()).toBe("true");
  }
});

test("in 1.0 a resource URL leads to a page that says why it cannot work", async () => {
  writing((response) => response.createResourceURL());
  const response = await fetch(readToken(await lab.consumer({ version: 1 }).window().text()).url);
  expect([response.status, await response.text()]).toEqual([501, expect.stringContaining("needs WSRP 2.0")]);
});

describe("templates", () => {
  const templates = {
    defaultTemplate: "/d?t={wsrp-urlType}&amp;m={wsrp-mode}&i={wsrp-interactionState}&x={other}",
    renderTemplate: "/r/{wsrp-portletHandle}/{wsrp-userContextKey}/%7Bwsrp-pageState%7D?n={wsrp-navigationalState}",
    secureDefaultTemplate: "https://portal.example/{wsrp-urlType}",
  };
  const open = (settings) =>
    lab.consumer().window(undefined, { templates, user: "a/b", pageState: "x y", ...settings });

  test("are asked for when the operator says so", async () => {
    const { offeredPortlets } = await lab.consumer().call("getServiceDescription");
    expect(offeredPortlets[0]).toMatchObject({ doesUrlTemplateProcessing: true, templatesStoredInSession: true });
  });

  test.each([
    [(response) => response.createRenderURL({ page: 2 }), "/r/lab.Scripted/a%2Fb/x%20y?n=p_page-2"],
    [(response) => response.createActionURL().setPortletMode("edit"), "/d?t=blockingAction&m=wsrp:edit&i=&x={other}"],
    [(response) => response.createRenderURL().setSecure(true), "https://portal.example/render"],
  ])("are chosen and filled: %#", async (make, url) => {
    writing(make);
    expect(await open().render()).toMatchObject({ itemString: url, requiresRewriting: false });
  });

  test("may not multiply a request into a huge URL", async () => {
    writing((response) => response.createRenderURL());
    const window = open({
      templates: { defaultTemplate: "{wsrp-pageState}".repeat(10_000) },
      pageState: "x".repeat(100_000),
    });
    await expect(window.render()).rejects.toMatchObject({ fault: "OperationFailed" });
    expect(lab.logged.text()).toContain("past the limit of 262144 bytes");
  });

  test("a secure URL never uses a plain template", async () => {
    writing((response) => response.createRenderURL().setSecure(true));
    expect(readToken(await open({ templates: { defaultTemplate: "/d" } }).text()).secureURL).toBe("true");
  });

  test("that are themselves tokens make the markup need rewriting", async () => {
    writing((response) => response.createResourceURL().setResourceID("r"));
    const resourceTemplate = "wsrp_rewrite?wsrp-urlType=resource&wsrp-resourceID={wsrp-resourceID}/wsrp_rewrite";
    expect(await open({ templates: { resourceTemplate } }).render()).toMatchObject({
      itemString: "wsrp_rewrite?wsrp-urlType=resource&wsrp-resourceID=r/wsrp_rewrite",
      requiresRewriting: true,
    });
  });

  test("make shared markup one user's", async () => {
    script(
      (_, response) => (
        response.getCacheControl().setExpirationTime(5),
        response.getCacheControl().setPublicScope(true)
      ),
    );
    expect((await open().render()).cacheControl.userScope).toBe("wsrp:perUser");
  });

  test("and the user context may be left out once there is a session", async () => {
    const window = open({ user: { userContextKey: "user-a", userCategories: ["manager"] } });
    script(counting());
    await window.render();
    window.user = window.runtime.templates = undefined;
    writing(
      (response, request) => `${request.getRemoteUser()} ${request.isUserInRole("boss")} ${response.createRenderURL()}`,
    );
    expect(await window.text()).toBe("user-a true /r/lab.Scripted/user-a/x%20y?n=");
    window.user = "user-a";
    await window.render();
    window.user = undefined;
    expect(await window.text()).toMatch(/^user-a false /);
  });
});
