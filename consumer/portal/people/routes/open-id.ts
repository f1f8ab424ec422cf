// /sign-in/openid leads to the provider, which sends the browser back to /sign-in/callback.
import { Router } from "express";
import { traceOf } from "../../../../src/observe/trace.js";
import { redirect } from "../../http/redirect.js";
import { Refusal } from "../../refusal.js";
import { Cookie } from "../../screens/cookies.js";
import { screen, type Screen } from "../../screens/screen.js";
import { absoluteBase } from "../../viewer.js";
import { describeOpenIdError, OpenId } from "../open-id.js";
import type { OpenIdSettings } from "../settings.js";
import { newToken } from "../tokens.js";
import { returnPath, type Door } from "./door.js";
import { showSignIn } from "./sign-in.js";

/** Holds a sign-in that is under way, so that any instance can finish it: its secret, and where it leads back to. */
const pending = new Cookie("portal_openid");

const callbackOf = ({ viewer }: Screen): string => `${absoluteBase(viewer)}/sign-in/callback`;

/** What the provider said goes to the log; the visitor gets the id to find it by. */
function asking<T>({ viewer }: Screen, answer: Promise<T>): Promise<T> {
  return answer.catch((error: unknown) => {
    if ((error as { error?: unknown }).error === "access_denied") throw new Refusal("people.denied", { status: 403 });
    const { requestId } = traceOf(viewer.request);
    viewer.portal.host.log.warn({ requestId, problem: describeOpenIdError(error) }, "an OpenID sign-in failed");
    throw new Refusal("people.providerFailed", { values: { requestId }, status: 502 });
  });
}

async function begin(current: Screen, provider: OpenId): Promise<void> {
  const { form, viewer } = current;
  const back = returnPath(viewer.prefix, form.get("return"));
  const begun = await form.attempt(async () => {
    const secret = newToken();
    const url = await asking(current, provider.authorisationUrl(callbackOf(current), secret));
    pending.write(viewer, `${secret}.${Buffer.from(back).toString("base64url")}`);
    redirect(viewer.response, url);
  });
  if (!begun) await showSignIn(current, back);
}

async function finish(current: Screen, provider: OpenId, { accounts, people }: Door): Promise<void> {
  const { form, query, viewer } = current;
  const [secret, path = ""] = pending.read(viewer.request)?.split(".") ?? [];
  const back = returnPath(viewer.prefix, Buffer.from(path, "base64url").toString());
  pending.write(viewer, "");
  const finished = await form.attempt(async () => {
    if (!secret) throw new Refusal("people.notBegun");
    const answer = new URL(`${callbackOf(current)}?${query.values}`);
    const account = await accounts.admit(await asking(current, provider.finish(answer, secret)));
    if (account.disabled) throw new Refusal("people.accountDisabled", { status: 403 });
    await people.signIn(viewer, account.id);
  });
  if (finished) redirect(viewer.response, back);
  else await showSignIn(current, back);
}

export function openIdRouter(settings: OpenIdSettings, door: Door): Router {
  const provider = new OpenId(settings);
  const router = Router();
  router.route("/sign-in/openid").post(screen((current) => begin(current, provider)));
  router.route("/sign-in/callback").get(screen((current) => finish(current, provider, door)));
  return router;
}
