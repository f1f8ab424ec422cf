import type { IncomingMessage } from "node:http";
import type { Log } from "../../src/observe/log.js";
import { WsrpFault, type SoapFault } from "../../src/protocol/faults.js";
import type { Port } from "../../src/protocol/operations.js";
import type { Envelope } from "../../src/protocol/soap/envelope.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { SecurityFault } from "../../src/ws-security/fault.js";
import { isEncryptedData } from "../../src/ws-security/message-parts.js";
import type { OpenedMessage } from "../../src/ws-security/open-message.js";
import { partsOf } from "../../src/ws-security/profiles.js";
import { timeOf } from "../../src/ws-security/time.js";
import { readUsernameToken, type UsernameToken } from "../../src/ws-security/tokens/username.js";
import { Accounts } from "./accounts.js";
import type { Attempts } from "./attempts.js";
import { EndUsers } from "./end-users.js";
import { CONSUMER, MessageSecurity, usesMessageSecurity, type Surroundings } from "./message-security.js";
import type { EndUser } from "./options.js";
import { binaryTokensIn, PassedOver } from "./passed-over.js";
import { readSecurityHeader, type SecurityHeader } from "./security-header.js";
import type { Account, AuthenticationSettings as Settings } from "./settings.js";

export interface Identity {
  /** The consumer. */
  account: Account | undefined;
  /** The end user that a token proves, or that an authenticated consumer vouches for in one. */
  user: EndUser | undefined;
  /** Whether only a token may name the user, and the call's user context may not. */
  needsToken: boolean;
}

export const NOBODY: Identity = { account: undefined, user: undefined, needsToken: false };

/** A request whose signatures hold, though whose they are has not been weighed yet. */
export interface ReceivedCall {
  request: IncomingMessage;
  /** With its payload decrypted. */
  envelope: Envelope;
  header: SecurityHeader | undefined;
  /** Absent for a consumer that does not use message security. */
  message: OpenedMessage | undefined;
  /** The account that HTTP or TLS proves. */
  connected: Account | undefined;
}

/** The call proves no consumer. It may be answered with a challenge for HTTP Basic. */
export const isNotAuthenticated = (error: unknown): boolean =>
  error instanceof NoCredentials || error instanceof UnprovenToken;

class NoCredentials extends WsrpFault {
  constructor() {
    super("AccessDenied", "this producer needs credentials, and these are missing or wrong");
  }
}

class UnprovenToken extends SecurityFault {
  constructor(message: string) {
    super("FailedAuthentication", message);
  }
}

function notAuthenticated(message: OpenedMessage | undefined): SoapFault {
  if (message?.assertionSigner) {
    const advice = `sign the Body too, or set ${CONSUMER}.profile to saml11-signed-assertion or saml20-signed-assertion`;
    return new UnprovenToken(`only the assertion is signed; ${advice}`);
  }
  const hasToken = message && (message.assertion ?? message.usernameToken ?? message.signature);
  return hasToken
    ? new UnprovenToken("the message is not signed by a consumer, and has no other credentials")
    : new NoCredentials();
}

/** Finds out which consumer is calling, and for which user. */
export class Authenticator {
  /** Whether callers must authenticate. */
  readonly required: boolean;
  readonly accounts: Accounts;
  readonly #settings: Settings;
  readonly #messages: MessageSecurity;
  readonly #endUsers: EndUsers;
  readonly #passedOver: PassedOver;
  readonly #now: () => number;

  private constructor(
    settings: Settings,
    surroundings: Surroundings,
    attempts: Attempts,
    endUsers: EndUsers,
    passedOver: PassedOver,
  ) {
    this.required = settings.consumers.length > 0;
    this.accounts = new Accounts(settings, surroundings.nonces, attempts, surroundings.now);
    this.#settings = settings;
    this.#messages = new MessageSecurity(settings, surroundings);
    this.#endUsers = endUsers;
    this.#passedOver = passedOver;
    this.#now = surroundings.now;
  }

  /** Reads the keys and the operator's functions. */
  static async load(
    settings: Settings,
    surroundings: Surroundings,
    attempts: Attempts,
    log: Log,
  ): Promise<Authenticator> {
    const passedOver = new PassedOver(log);
    return new Authenticator(
      settings,
      surroundings,
      attempts,
      await EndUsers.load(settings, surroundings.baseFolder, passedOver),
      passedOver,
    );
  }

  /** Whether a call needs no more than this look: it has no credentials, and none are asked for. */
  admitsUnchecked(request: IncomingMessage, { header }: Envelope): boolean {
    if (header || this.required || this.#endUsers.areChecked) return false;
    this.#endUsers.noteCookies(request, undefined);
    return true;
  }

  /** Decrypts and verifies. It comes before anything reads the body. */
  receive(request: IncomingMessage, envelope: Envelope): ReceivedCall {
    const header = envelope.header && readSecurityHeader(envelope.header);
    const connected = this.required ? this.accounts.ofTransport(request) : undefined;
    const claimed =
      connected ?? (header?.token?.password === undefined ? undefined : this.accounts.named(header.token.name));
    const isRead = this.#messages.isOn && (!claimed || usesMessageSecurity(claimed));
    const message = isRead || isEncryptedData(envelope.payload) ? this.#messages.open(envelope) : undefined;
    return {
      request,
      envelope: message ? { ...envelope, payload: message.payload } : envelope,
      header,
      message,
      connected,
    };
  }

  /** Throws unless the call may be answered. */
  async identify(call: ReceivedCall, port: Port): Promise<Identity> {
    const { header, message } = call;
    const token = message ? message.usernameToken && readUsernameToken(message.usernameToken) : header?.token;
    if (
      this.required &&
      header?.expires &&
      timeOf(header.expires) < this.#now() - this.#settings.clockSkewSeconds * 1000
    ) {
      throw new SecurityFault("MessageExpired", "the message has expired; check both clocks");
    }
    const { account, userToken, byAssertion } = await this.#findConsumer(call, token);
    const isGuarded = port === "Markup" || !this.#settings.markupOnly;
    if (header) this.#passedOver.noteEntries(header.entries, account, message !== undefined);
    if (this.required && isGuarded && !account) throw notAuthenticated(message);
    if (message && account && isGuarded) this.#messages.checkProfile(account, message, userToken !== undefined);
    if (message) await this.#messages.admit(account, message);
    const user =
      (await this.#userOfAssertion(message?.assertion, account, byAssertion)) ??
      (userToken && (await this.#userOfToken(userToken, account))) ??
      (port === "Markup"
        ? await this.#endUsers.byCookieOrToken(
            call.request,
            message?.binaryTokens ?? binaryTokensIn(header?.entries ?? []),
            account,
          )
        : undefined);
    return { account, user, needsToken: this.#endUsers.areChecked };
  }

  secureReply(xml: string, { message }: ReceivedCall): string {
    return message ? this.#messages.secureReply(xml, message) : xml;
  }

  /** Every credential of a consumer's must name the same one. A UsernameToken that is not a consumer's is the user's. */
  async #findConsumer(
    { request, connected, message }: ReceivedCall,
    token: UsernameToken | undefined,
  ): Promise<{ account: Account | undefined; userToken: UsernameToken | undefined; byAssertion: boolean }> {
    const signer = this.#messages.ownerOf(message?.signature?.signer);
    const issuer = this.#messages.ownerOf(message?.assertionSigner);
    const mayBeUsers = !this.required || (connected ?? signer) !== undefined;
    const isUsers =
      token?.password === undefined || (mayBeUsers && this.accounts.named(token.name)?.password === undefined);
    const holder = isUsers ? undefined : await this.accounts.ofToken(request, token, token.password!);
    if (new Set([connected, signer, holder, issuer].filter(Boolean)).size > 1) {
      throw new SecurityFault("FailedAuthentication", "the credentials of this call name different consumers");
    }
    const proven = connected ?? signer ?? holder;
    // An assertion's own signature says nothing of the Body, so the operator has to ask for it to be enough.
    const byAssertion =
      !proven && issuer?.profile !== undefined && partsOf(issuer.profile).protection === "signed-assertion";
    return { account: byAssertion ? issuer : proven, userToken: isUsers ? token : undefined, byAssertion };
  }

  async #userOfAssertion(
    element: ParsedElement | undefined,
    account: Account | undefined,
    isCredential: boolean,
  ): Promise<EndUser | undefined> {
    if (!element) return undefined;
    if (!account || !usesMessageSecurity(account)) {
      this.#passedOver.note("a SAML assertion", account);
      return undefined;
    }
    const { user, roles, attributes } = await this.#messages.readAssertion(element, account, isCredential);
    return { name: user, roles, attributes };
  }

  async #userOfToken(token: UsernameToken, account: Account | undefined): Promise<EndUser | undefined> {
    if (token.password !== undefined) return this.#endUsers.byPassword(token, token.password, account);
    if (account) return token.name ? { name: token.name } : undefined;
    this.#passedOver.note("a UsernameToken", account);
    return undefined;
  }
}
