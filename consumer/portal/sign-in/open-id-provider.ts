// OpenID Connect: the authorisation code flow, with PKCE, state and nonce.
import * as client from "openid-client";
import { fetch, ProxyAgent } from "undici";
import type { Log } from "../../../src/observe/log.js";
import { messageOf } from "../../../src/user-error.js";
import { digestOf, type OpenIdUser, type RolesProblem } from "../accounts/index.js";
import { asText, identityOf, isComplete, type Claims } from "./open-id-claims.js";
import type { OpenIdSettings } from "./settings.js";

const REDISCOVER_MS = 3_600_000;

const AUTHENTICATIONS = {
  client_secret_basic: client.ClientSecretBasic,
  client_secret_post: client.ClientSecretPost,
  client_secret_jwt: client.ClientSecretJwt,
};

const ROLES_ADVICE: Record<RolesProblem, string> = {
  missing:
    "either this person is in no group, or the provider does not release the claim. " +
    'In Keycloak, turn on "Add to ID token" in the mapper of the client scope "roles"',
  overage:
    "this person is in too many groups for a token. " +
    "In Entra ID, send only the groups that are assigned to the application, or use app roles with rolesClaim: roles",
};

/** The HTTP answer that an error of the library is about, if it is about one. */
function responseIn(error: unknown): Response | undefined {
  const { cause, response } = error as { cause?: Partial<Response>; response?: Response };
  return response ?? (typeof cause?.status === "number" ? (cause as Response) : undefined);
}

function fetchThrough(proxy: string): client.CustomFetch {
  // Most proxies allow CONNECT only to port 443, so plain HTTP is not tunnelled.
  const dispatcher = new ProxyAgent({ uri: proxy, proxyTunnel: false });
  return (url, options) => fetch(url, { ...options, dispatcher });
}

/** The library's own message is general; the provider's error code, or the cause, says what is wrong. */
export function describeOpenIdError(error: unknown): string {
  const { cause } = error as Error;
  const challenge = error instanceof client.WWWAuthenticateChallengeError && error.cause[0]?.parameters;
  const { error: code, error_description } = (challenge || error) as Claims;
  const response = responseIn(error);
  const detail = response ? `HTTP ${response.status} from ${response.url}` : cause instanceof Error && cause.message;
  const parts = [messageOf(error), asText(code), asText(error_description), detail];
  return parts.filter(Boolean).join(": ");
}

/** The three checks of one sign-in all come from one secret, which the browser keeps in a cookie meanwhile. */
const checksOf = (secret: string): { state: string; nonce: string; verifier: string } => ({
  state: digestOf(`state ${secret}`),
  nonce: digestOf(`nonce ${secret}`),
  verifier: digestOf(`verifier ${secret}`),
});

export class OpenIdProvider {
  readonly #settings: OpenIdSettings;
  readonly #log: Log;
  readonly #fetch: client.CustomFetch | undefined;
  #discovered: { configuration: Promise<client.Configuration>; at: number } | undefined;

  constructor(settings: OpenIdSettings, log: Log) {
    this.#settings = settings;
    this.#log = log;
    this.#fetch = settings.proxy ? fetchThrough(settings.proxy) : undefined;
  }

  async authorisationUrl(callback: string, secret: string): Promise<string> {
    const { state, nonce, verifier } = checksOf(secret);
    return client.buildAuthorizationUrl(await this.#configuration(), {
      redirect_uri: callback,
      scope: this.#settings.scope,
      state,
      nonce,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
    }).href;
  }

  /** `answer` is the callback's URL with the provider's query. */
  async finish(answer: URL, secret: string): Promise<OpenIdUser> {
    const configuration = await this.#configuration();
    const { state, nonce, verifier } = checksOf(secret);
    const tokens = await client.authorizationCodeGrant(configuration, answer, {
      expectedState: state,
      expectedNonce: nonce,
      pkceCodeVerifier: verifier,
      idTokenExpected: true,
    });
    const idToken = tokens.claims()!;
    const claims = { ...(await this.#userInfo(configuration, tokens.access_token, idToken)), ...idToken };
    const user = identityOf(claims, this.#settings);
    if (user.rolesProblem) {
      const fields = { user: user.name, claim: this.#settings.rolesClaim, received: Object.keys(claims) };
      const advice = ROLES_ADVICE[user.rolesProblem];
      this.#log.warn({ ...fields, advice }, "the OpenID provider sent no roles claim, so it gives this person no role");
    }
    return user;
  }

  async #userInfo(configuration: client.Configuration, accessToken: string, idToken: client.IDToken): Promise<Claims> {
    if (!configuration.serverMetadata().userinfo_endpoint) return {};
    try {
      return await client.fetchUserInfo(configuration, accessToken, idToken.sub);
    } catch (error) {
      // A refusal will be the same next time, as it is with AD FS. An outage must not take away roles or fix a name.
      const isRefusal = [400, 401, 403, 404, 405].includes(responseIn(error)?.status ?? 0);
      if (!isRefusal && !isComplete(idToken, this.#settings)) throw error;
      this.#log.warn({ problem: describeOpenIdError(error) }, "the userinfo call failed, so only the ID token is used");
      return {};
    }
  }

  /** Found at the first sign-in, so that a provider that is down does not keep the portal from starting. */
  #configuration(): Promise<client.Configuration> {
    if (!this.#discovered || Date.now() - this.#discovered.at > REDISCOVER_MS) {
      this.#discovered = { configuration: this.#discover(), at: Date.now() };
      this.#discovered.configuration.catch(() => (this.#discovered = undefined));
    }
    return this.#discovered.configuration;
  }

  #discover(): Promise<client.Configuration> {
    const { issuer, clientId, clientSecret, clientAuthentication, timeoutSeconds } = this.#settings;
    // Basic is the standard's default. Some providers take only the other.
    const authenticate: client.ClientAuth = (server, ...rest) => {
      if (!clientSecret) return client.None()(server, ...rest);
      const basic = server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") ?? true;
      const method = clientAuthentication ?? (basic ? "client_secret_basic" : "client_secret_post");
      return AUTHENTICATIONS[method](clientSecret)(server, ...rest);
    };
    const url = new URL(issuer);
    return client.discovery(url, clientId, undefined, authenticate, {
      timeout: timeoutSeconds,
      [client.customFetch]: this.#fetch,
      // The settings allow plain HTTP only on loopback.
      execute: url.protocol === "http:" ? [client.allowInsecureRequests] : [],
    });
  }
}
