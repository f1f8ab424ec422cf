// The routes for signing in and out, each given the services that it uses.
import type { RequestHandler, Router } from "express";
import type { Host } from "../../../src/service.js";
import { Attempts, type AccountLimits, type Accounts } from "../accounts/index.js";
import { Screen, screenRoute } from "../ui/index.js";
import type { CookieIdentity } from "./cookie-identity.js";
import { ownAccount } from "./own-account.js";
import { PasswordCheck } from "./password-check.js";
import { setUp } from "./set-up.js";
import type { SignInSettings } from "./settings.js";
import { SignInScreen } from "./sign-in.js";

/** The router is the caller's, so that loading this folder does not load Express. */
export async function addSignInRoutes(
  router: Router,
  { signIn: settings, limits }: { signIn: SignInSettings; limits: AccountLimits & { screenFormBytes: number } },
  { store: { db }, log, trustProxy }: Host,
  accounts: Accounts,
  identity: CookieIdentity,
): Promise<void> {
  const route = (handler: (screen: Screen) => Promise<void>): RequestHandler =>
    screenRoute(limits.screenFormBytes, handler);
  const passwords = new PasswordCheck(accounts, new Attempts(db, limits), log, trustProxy);
  const signIn = new SignInScreen(settings, accounts, passwords, identity);
  const firstAdministrator = route((screen) => setUp(screen, settings, db, accounts, identity));
  const account = route((screen) => ownAccount(screen, accounts, passwords, identity));
  const signOut = route(async (screen) => {
    await identity.signOut(screen.viewer);
    screen.goTo("/");
  });

  router.get(
    "/sign-in",
    route((screen) => signIn.show(screen, screen.query.get("return"))),
  );
  router.post(
    "/sign-in",
    route((screen) => signIn.submit(screen)),
  );
  // Someone whose sign-in has already ended has no token to give, and nothing to protect.
  router.post("/sign-out", (request, response, next) => {
    const screen = new Screen(request);
    return screen.person ? signOut(request, response, next) : screen.goTo("/");
  });
  router.route("/set-up").get(firstAdministrator).post(firstAdministrator);
  router.route("/account").get(account).post(account);

  if (!settings.openId) return;
  const { OpenIdSignIn } = await import("./open-id.js");
  const openId = new OpenIdSignIn(settings.openId, accounts, identity, signIn, log);
  router.post(
    "/sign-in/openid",
    route((screen) => openId.begin(screen)),
  );
  router.get(
    "/sign-in/callback",
    route((screen) => openId.finish(screen)),
  );
}
