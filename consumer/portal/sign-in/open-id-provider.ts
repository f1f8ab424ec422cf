// OpenID Connect: the authorisation code flow, with PKCE, state and nonce.
import * as client from "openid-client";
import { messageOf } from "../../../src/user-error.js";
import { digestOf, type Details, type OpenIdUser } from "../accounts/index.js";
import type { OpenIdSettings } from "./settings.js";

type Claims = Record<string, unknown>;

const REDISCOVER_MS = 3_600_000;

const DETAIL_CLAIMS: Partial<Record<keyof Details, string>> = {
  given: "given_name",
  family: "family_name",
  email: "email",
  phone: "phone_number",
};

/** A claim's name may itself hold dots, as a URL does. */
function claimAt(claims: Claims, path: string): unknown {
  return claims[path] ?? path.split(".").reduce<unknown>((value, key) => (value as Claims | undefined)?.[key], claims);
}

const asText = (value: unknown): string | undefined => (typeof value === "string" && value.trim()) || undefined;

export function identityOf(claims: Claims & { iss: string; sub: string }, settings: OpenIdSettings): OpenIdUser {
  // An address that its owner has not confirmed is only something that they typed.
  const usable = claims.email_verified === false ? { ...claims, email: undefined } : claims;
  const groups = [claimAt(claims, settings.rolesClaim)].flat();
  const details = Object.entries(DETAIL_CLAIMS)
    .map(([detail, claim]) => [detail, asText(claimAt(usable, claim))?.slice(0, 200)])
    .filter(([, value]) => value);
  return {
    issuer: claims.iss,
    subject: claims.sub,
    name: asText(claimAt(usable, settings.nameClaim)) ?? asText(usable.email) ?? claims.sub,
    roles: Object.entries(settings.roles).flatMap(([group, roles]) => (groups.includes(group) ? roles : [])),
    details: Object.fromEntries(details) as Details,
  };
}

/** The library's own message is general; the provider's error code, or the cause, says what is wrong. */
export function describeOpenIdError(error: unknown): string {
  const { cause } = error as Error;
  const challenge = error instanceof client.WWWAuthenticateChallengeError && error.cause[0]?.parameters;
  const { error: code, error_description } = (challenge || error) as Claims;
  const detail =
    cause instanceof Response ? `HTTP ${cause.status} from ${cause.url}` : cause instanceof Error && cause.message;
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
  #discovered: { configuration: Promise<client.Configuration>; at: number } | undefined;

  constructor(settings: OpenIdSettings) {
    this.#settings = settings;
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
    const claims = tokens.claims()!;
    const more = configuration.serverMetadata().userinfo_endpoint
      ? await client.fetchUserInfo(configuration, tokens.access_token, claims.sub)
      : {};
    return identityOf({ ...more, ...claims }, this.#settings);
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
    const { issuer, clientId, clientSecret, timeoutSeconds } = this.#settings;
    // Basic is the standard's default. Some providers take only the other.
    const authenticate: client.ClientAuth = (server, ...rest) => {
      if (!clientSecret) return client.None()(server, ...rest);
      const basic = server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") ?? true;
      return (basic ? client.ClientSecretBasic : client.ClientSecretPost)(clientSecret)(server, ...rest);
    };
    const url = new URL(issuer);
    return client.discovery(url, clientId, undefined, authenticate, {
      timeout: timeoutSeconds,
      // The settings allow plain HTTP only on loopback.
      execute: url.protocol === "http:" ? [client.allowInsecureRequests] : [],
    });
  }
}
