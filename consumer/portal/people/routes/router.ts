import { Router, type RequestHandler } from "express";
import type { Portal } from "../../portal.js";
import { screen, Screen } from "../../screens/screen.js";
import { ownAccount } from "./account.js";
import type { Door } from "./door.js";
import { setUp } from "./set-up.js";
import { showSignIn, signIn, signOut } from "./sign-in.js";

export async function peopleRouter({ settings }: Portal, door: Door): Promise<Router> {
  const to = (handler: (current: Screen, door: Door) => Promise<void>): RequestHandler =>
    screen((current) => handler(current, door));
  const router = Router();
  router.route("/sign-in").get(screen(showSignIn)).post(to(signIn));
  // Someone whose sign-in has already ended has no token to give, and nothing to protect.
  router.post("/sign-out", (request, response, next) => {
    const current = new Screen(request);
    return current.person ? to(signOut)(request, response, next) : current.goTo("/");
  });
  router.route("/set-up").get(to(setUp)).post(to(setUp));
  router.route("/account").get(to(ownAccount)).post(to(ownAccount));
  const { openId } = settings.signIn;
  if (openId) router.use((await import("./open-id.js")).openIdRouter(openId, door));
  return router;
}
