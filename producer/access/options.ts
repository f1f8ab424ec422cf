// The options under `authentication` as a program writes them. settings.ts has their schema.
import type { Flag, Numeric, Secret } from "../../src/settings/options.js";
import type { AlgorithmSuite } from "../../src/ws-security/algorithms.js";
import type { KeyPairOptions } from "../../src/ws-security/options.js";
import type { SecurityProfile } from "../../src/ws-security/profiles.js";

/**
 * An end user, as portlets will see them.
 *
 * @example
 * const user: EndUser = { name: "alice", roles: ["manager"], attributes: { "user.name.given": "Alice" } };
 */
export interface EndUser {
  /** For `getRemoteUser()`. */
  name: string;
  /** For `isUserInRole()`. The default is the user categories that an authenticated consumer sends. */
  roles?: string[] | undefined;
  /** User attributes, which add to those of the consumer's user profile. The default is none. */
  attributes?: Record<string, string> | undefined;
}

/**
 * Checks an end user's own password, from a UsernameToken. It returns `true` or the user to accept it.
 *
 * @example
 * const checkPassword: PasswordCheck = ({ name, password }) => directory.bind(name, password);
 */
export type PasswordCheck = (token: {
  name: string;
  password: string;
  /** The account that the consumer authenticated as, if any. */
  consumer: string | undefined;
}) => EndUser | boolean | undefined | Promise<EndUser | boolean | undefined>;

/**
 * Turns a single sign-on cookie or a BinarySecurityToken into a user. It returns nothing for an anonymous call.
 *
 * @example
 * const identifyUser: UserIdentifier = ({ cookies }) => sso.userOf(cookies.LtpaToken2);
 */
export type UserIdentifier = (call: {
  cookies: Record<string, string>;
  binaryTokens: { valueType: string; value: Buffer }[];
  /** The account that the consumer authenticated as, if any. */
  consumer: string | undefined;
}) => EndUser | undefined | Promise<EndUser | undefined>;

/**
 * A consumer that may call. It needs a password or one of the certificates.
 *
 * @example
 * const intranet: ConsumerAccountOptions = { name: "intranet", signingCertificate: "intranet.pem" };
 */
export interface ConsumerAccountOptions {
  /** The user name, for HTTP Basic and UsernameToken. */
  name: string;
  /** Its password. The default is none. */
  password?: Secret | undefined;
  /** The common name of a TLS client certificate that the server's `ca` issued. The default is none. */
  certificateName?: string | undefined;
  /** The SHA-256 fingerprint of one TLS client certificate, whoever issued it. The default is none. */
  certificateFingerprint?: string | undefined;
  /** The certificate of the key that signs its messages: PEM text, or the path of a file. The default is none. */
  signingCertificate?: Secret | undefined;
  /** The WS-Security profile that it must use. The default is any, if it has a `signingCertificate`. */
  profile?: SecurityProfile | undefined;
  /** Its algorithms. The default is `Basic256GCMSha256`, which refuses SHA-1 and CBC. */
  algorithmSuite?: AlgorithmSuite | undefined;
  /** The applications that it may use. The default is all. */
  applications?: string[] | undefined;
}

/**
 * How consumers and their users are authenticated.
 *
 * @example
 * const authentication: AuthenticationOptions = { consumers: [{ name: "portal", password: { env: "PASSWORD" } }] };
 */
export interface AuthenticationOptions {
  /** Who may call. The default is anyone. */
  consumers?: ConsumerAccountOptions[] | undefined;
  /** How they may prove who they are, besides by a signature. The default is all four. */
  methods?: ("basic" | "token" | "digest" | "certificate")[] | undefined;
  /** How far the time in a security header may be from ours. The default is 300. */
  clockSkewSeconds?: Numeric | undefined;
  /** The producer's key pair, which decrypts requests and signs replies. The default is none. */
  keyPair?: KeyPairOptions | undefined;
  /** The producer's name in SAML assertions. The default is any URL under `publicUrl`. */
  audience?: string | undefined;
  /** Demand credentials and profiles only on the markup port. The default is `false`. */
  markupOnly?: Flag | undefined;
  /** A function, or the path of a module whose default export it is. By default such passwords are passed over. */
  checkPassword?: string | PasswordCheck | undefined;
  /** A function, or the path of a module whose default export it is. By default these are passed over. */
  identifyUser?: string | UserIdentifier | undefined;
}
