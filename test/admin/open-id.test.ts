import { generateKeyPairSync } from "node:crypto";
import { request as httpRequest } from "node:http";
import Provider from "oidc-provider";
import { identityOf } from "../../consumer/portal/sign-in/open-id-claims.js";
import { portalSettings } from "../../consumer/portal/settings.js";
import { parseSettings } from "../../src/settings/parse.js";
import { listen } from "../support/servers.js";
import { tempFolder } from "../support/folders.js";
import { PASSWORD, runPortal } from "./setup.js";

const SECRET = "the client's secret + more";
const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });

/** A real provider, which signs in whoever `provider.next` is, or declines if that is nobody. */
async function withProvider({ openId, method = "client_secret_basic", passwords, provider, ...host } = {}) {
  const state = { next: undefined, claims: {}, down: false };
  async function interact(request, response) {
    if (!state.next) return oidc.interactionFinished(request, response, { error: "access_denied" });
    const { params } = await oidc.interactionDetails(request, response);
    const grant = new oidc.Grant({ accountId: state.next, clientId: "portal" });
    grant.addOIDCScope(params.scope);
    await oidc.interactionFinished(request, response, {
      login: { accountId: state.next },
      consent: { grantId: await grant.save() },
    });
  }
  const { url: issuer } = await listen((request, response) => {
    if (state.down) return response.writeHead(503).end();
    if (state.userInfoStatus && request.url === "/me") return response.writeHead(state.userInfoStatus).end();
    return request.url.startsWith("/interaction") ? interact(request, response) : oidc.callback()(request, response);
  });
  const client_secret = method === "none" ? undefined : SECRET;
  const roles = { "portal-admins": "administrator", sales: ["staff", "sellers"] };
  const values = {
    signIn: {
      passwords,
      openId: { issuer, clientId: "portal", clientSecret: client_secret, label: "Example", roles, ...openId },
    },
  };
  const portal = await runPortal(values, host);
  const oidc = new Provider(issuer, {
    clients: [
      {
        client_id: "portal",
        client_secret,
        token_endpoint_auth_method: method,
        redirect_uris: [`${portal.url}${host.prefix ?? ""}/sign-in/callback`],
      },
    ],
    clientAuthMethods: [method],
    jwks: { keys: [key] },
    cookies: { keys: ["only for tests"] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    claims: { profile: ["preferred_username", "given_name", "groups", "hasgroups"], email: ["email"] },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...state.claims }) }),
    ...provider,
  });
  async function signIn(subject, claims = {}, path = "/account") {
    Object.assign(state, { next: subject, claims });
    return (await portal.stranger().get(path)).press("Sign in with Example");
  }
  return { portal, state, signIn, values };
}

test.each(["client_secret_basic", "client_secret_post", "none"])("signs in with %s, under a prefix", async (method) => {
  const { portal, signIn } = await withProvider({ method, prefix: "/in" });
  const shown = await signIn("s1", {
    preferred_username: "user-a",
    given_name: "A",
    email: "a@example.test",
    groups: ["sales", "administrator"],
  });
  expect(shown.path).toBe("/in/account");
  expect(shown.text).toContain("user-a Rolesstaff sellers user");
  expect(await portal.accounts.named("user-a")).toMatchObject({
    local: false,
    details: { given: "A", email: "a@example.test" },
  });
});

test.each(["client_secret_post", "client_secret_jwt"])(
  "%s can be chosen, whatever the provider lists",
  async (method) => {
    const provider = { clientAuthMethods: ["client_secret_basic", method] };
    const { signIn } = await withProvider({ method, provider, openId: { clientAuthentication: method } });
    expect((await signIn("s1")).path).toBe("/account");
  },
);

test("the portal's own requests go through the proxy, with its password", async () => {
  const seen = [];
  const { port } = await listen((request, response) => {
    const { url, method, headers } = request;
    seen.push(`${new URL(url).pathname} ${atob(headers["proxy-authorization"].slice(6))}`);
    const onward = httpRequest(url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward);
  });
  const { signIn } = await withProvider({ openId: { proxy: `http://u:p%40ss@127.0.0.1:${port}` } });
  expect((await signIn("s1")).path).toBe("/account");
  expect(seen).toEqual(["/.well-known/openid-configuration u:p@ss", "/token u:p@ss", "/me u:p@ss"]);
});

test("a failing userinfo call fails only a sign-in that an outage would change", async () => {
  const { portal, state, signIn } = await withProvider({ provider: { conformIdTokenClaims: false } });
  const complete = { preferred_username: "user-a", groups: ["sales"] };
  for (state.userInfoStatus of [401, 503]) expect((await signIn("s1", complete)).text).toContain("staff sellers");
  expect(portal.logged()).toContain("only the ID token is used");
  expect((await signIn("s1", { preferred_username: "user-a" })).status).toBe(502);
  expect((await portal.accounts.named("user-a")).outsideRoles).toEqual(["staff", "sellers"]);
  state.userInfoStatus = 401;
  expect((await signIn("s2", { preferred_username: "in-no-group" })).path).toBe("/account");
});

test("a roles claim that is missing or too long is logged and shown to administrators, until it is cured", async () => {
  const { portal, signIn } = await withProvider();
  const admin = await portal.addAccount("admin", ["administrator"]).then(() => portal.stranger());
  await admin.signIn("admin", PASSWORD);
  const overview = async () => (await admin.get("/admin")).text;
  await signIn("s1");
  expect(portal.logged()).toMatch(/"claim":"groups","received":\[.*"sub".*Add to ID token/);
  expect(await overview()).toMatch(/s1 The OpenID provider sent no roles claim/);
  await signIn("s2", { groups: ["sales"] });
  expect(await overview()).not.toContain("roles claim");

  expect((await signIn("s2", { hasgroups: true })).text).toContain("more groups than");
  expect(portal.logged()).toContain("too many groups");
  expect(await overview()).toMatch(/s2 This person is in more groups/);
  await signIn("s2", { groups: ["sales"] });
  expect(await overview()).not.toContain("more groups");
  const overage = { sub: "s", _claim_names: { groups: "src1" } };
  expect(identityOf(overage, { nameClaim: "n", rolesClaim: "groups", roles: { a: [] } }).rolesProblem).toBe("overage");
});

test("roles follow the provider at each sign-in, and a disabled account stays out", async () => {
  const { portal, signIn } = await withProvider();
  const before = await signIn("s1", { groups: ["portal-admins"] }, "/admin");
  expect(before.status).toBe(200);
  expect((await signIn("s1", {}, "/admin")).status).toBe(403);
  expect((await before.user.get("/admin")).status).toBe(403);
  await portal.accounts.change((await portal.accounts.named("s1")).id, { disabled: true });
  expect((await signIn("s1")).text).toContain("Your account is disabled");
});

test("a provider's user name does not take over a local account", async () => {
  const { portal, signIn } = await withProvider();
  await portal.addAccount("admin", ["administrator"]);
  const shown = await signIn("s1", { preferred_username: "Admin" });
  expect(shown.text).toMatch(/Admin~[\w-]{6} Rolesuser/);
  expect((await shown.user.get("/admin")).status).toBe(403);
});

test("an answer counts only in the browser that asked, once, and on any instance", async () => {
  const location = { data: tempFolder() };
  const { portal, state, values } = await withProvider({ location });
  const second = await runPortal(values, { location, publicUrl: portal.url });
  state.next = "s1";
  async function begin() {
    const user = portal.stranger();
    const { action, values: body } = (await user.get("/sign-in")).form("Sign in with Example");
    let url = (await user.request(action, { method: "POST", body })).headers.get("location");
    while (!url.startsWith(portal.url)) url = new URL((await user.request(url)).headers.get("location"), url).href;
    return { user, answer: url.replace(portal.url, second.url) };
  }
  const [one, other] = [await begin(), await begin()];
  expect((await portal.stranger().get(one.answer)).text).toContain("was not begun in this browser");
  expect((await other.user.get(one.answer)).status).toBe(502);
  expect(other.user.cookies.has("wsrp_sign_in")).toBe(false);
  const replay = portal.stranger();
  replay.cookies = new Map(one.user.cookies);
  await one.user.get(one.answer);
  expect((await one.user.get("/account")).path).toBe("/account");
  expect((await replay.get(one.answer)).status).toBe(502);
});

test("a provider that declines, is down or refuses the secret gives a clear screen, and the log has the cause", async () => {
  const { portal, state, signIn } = await withProvider({ openId: { clientSecret: "a wrong secret" } });
  state.down = true;
  expect((await signIn("s1")).text).toContain("Signing in through the provider failed");
  state.down = false;
  expect((await signIn(undefined)).text).toContain("The provider did not sign you in");
  expect((await signIn("s1")).status).toBe(502);
  expect(portal.logged()).toContain("invalid_client");
  expect(portal.logged()).not.toContain("a wrong secret");
});

test("without passwords, the set-up link makes someone from the provider the administrator", async () => {
  const { portal, signIn } = await withProvider({ passwords: false });
  const claim = await signIn("s1", {}, portal.setUpLink);
  expect((await claim.press("Make s1 the administrator")).path).toBe("/admin");
  const form = await portal.stranger().get("/sign-in");
  expect(form.all("button")).not.toContain("Sign in");
  const refused = await form.user.get("/sign-in", { method: "POST", body: form.form("Sign in with Example").values });
  expect(refused.text).toContain("does not take passwords");
});

test("claims may be nested, and an unconfirmed address is left out", () => {
  const settings = { nameClaim: "email", rolesClaim: "realm_access.roles", roles: { a: ["staff"] } };
  const claims = {
    iss: "i",
    sub: "s",
    email: "a@example.test",
    email_verified: false,
    realm_access: { roles: ["a", "constructor"] },
  };
  expect(identityOf(claims, settings)).toEqual({ issuer: "i", subject: "s", name: "s", roles: ["staff"], details: {} });
});

test("an issuer beyond loopback must use HTTPS, and someone must be able to sign in", () => {
  const check = (signIn) => () => parseSettings(portalSettings, { signIn }, "file");
  expect(check({ openId: { issuer: "http://id.example.test", clientId: "a" } })).toThrow(
    "signIn.openId.issuer: expected https",
  );
  expect(check({ passwords: false })).toThrow("nobody can sign in");
});
