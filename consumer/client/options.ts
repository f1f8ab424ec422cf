// The client's options as a program writes them. settings.ts has their schema, and the compiler holds the two together.
import type { Flag, Numeric, Secret } from "../../src/settings/options.js";
import type { AlgorithmSuite } from "../../src/ws-security/algorithms.js";
import type { KeyPairOptions } from "../../src/ws-security/options.js";
import type { SecurityProfile } from "../../src/ws-security/profiles.js";
import type { KeyReference } from "../../src/ws-security/xml-security/key-names.js";

/** Addresses to use in place of those in the WSDL. */
export interface EndpointOptions {
  /** Replaces the scheme, host and port of every address in the WSDL. Default: they are used as written. */
  origin?: string;
  /** The address of the service description port. Default: the WSDL's. */
  serviceDescription?: string;
  /** The address of the markup port. Default: the WSDL's. */
  markup?: string;
  /** The address of the registration port. Default: the WSDL's. */
  registration?: string;
  /** The address of the portlet management port. Default: the WSDL's. */
  portletManagement?: string;
}

/** HTTP Basic credentials. */
export interface BasicOptions {
  /** The user name, which may hold no colon. */
  username: Secret;
  /** The password. */
  password: Secret;
}

/** Certificates and keys are PEM text, or the path of a file. */
export interface TlsOptions {
  /** A private certificate authority to trust besides the public ones. Default: none. */
  ca?: Secret;
  /** The client certificate. It needs `key`. Default: none. */
  certificate?: Secret;
  /** The client certificate's private key. Default: none. */
  key?: Secret;
  /** The passphrase of the key. Default: none. */
  passphrase?: Secret;
}

/** The WS-Security of each call. */
export interface WsSecurityOptions {
  /** The token that names the visitor, and how messages are protected. Default: a UsernameToken, signed if there is a `signature`. */
  profile?: SecurityProfile;
  /** The name in the token. Where that names the visitor, the name for anonymous calls. Default: no token. */
  username?: Secret;
  /** Put the signed-in visitor's name in the token. A `profile` does so anyway, unless it has a `password`. Default: `false`. */
  endUser?: Flag;
  /** The UsernameToken's password. Default: the token carries only a name. */
  password?: Secret;
  /** Send a digest of the password, not its text. Default: `false`. */
  digest?: Flag;
  /** Add a Timestamp. Default: `true`. */
  timestamp?: Flag;
  /** The portal's key pair, which signs requests and decrypts replies. Default: none. */
  signature?: KeyPairOptions;
  /** The certificate to encrypt for, and to demand on replies: PEM text, or the path of a file. Default: replies are not checked. */
  producerCertificate?: Secret;
  /** The algorithms to send. Default: `Basic256GCMSha256`, which refuses SHA-1 and CBC in replies. */
  algorithmSuite?: AlgorithmSuite;
  /** How messages name a certificate. Default: `direct`, but `thumbprint` for the producer's in WS-Security 1.1. */
  keyReference?: KeyReference;
  /** The issuer of SAML assertions. Default: `www.oracle.com`. */
  issuer?: string;
  /** The audience that SAML assertions are restricted to. Default: none. */
  audience?: string;
  /** Secure only the calls to the markup port. Default: `false`. */
  markupOnly?: Flag;
}

/** Bounds on what one producer can cost. A size is a number of bytes, or text such as `"16MB"`. */
export interface ClientLimitOptions {
  /** The size of one SOAP reply, both as sent and decompressed. Default: 64 MB. */
  replyBytes?: Numeric;
  /** How deeply the elements of a reply or a WSDL may nest. Default: 100. */
  replyDepth?: Numeric;
  /** The elements and attributes in one reply or WSDL. Default: 500,000. */
  replyNodes?: Numeric;
  /** The size of a WSDL, and of each of its imports. Default: 4 MB. */
  wsdlBytes?: Numeric;
  /** The imports that are fetched for one WSDL. Default: 20. */
  wsdlImports?: Numeric;
  /** How long a chain of WSDL imports may be. Default: 5. */
  wsdlImportDepth?: Numeric;
  /** The redirects that are followed to one WSDL document. Default: 5. */
  wsdlRedirects?: Numeric;
  /** SOAP calls in flight. One portlet may have half. Default: 256. */
  connections?: Numeric;
  /** Calls that wait for a connection. Default: 1024. */
  waitingCalls?: Numeric;
  /** Proxied resources being fetched at once. Default: 128. */
  resourceConnections?: Numeric;
  /** How long one proxied resource may take to arrive whole. Default: 3600. */
  resourceSeconds?: Numeric;
}

/**
 * How to reach a producer: the connection keys of a producer in a portal's configuration.
 *
 * @example
 * const options: WsrpClientOptions = { wsdl, basic: { username: "portal", password: { env: "HR_PASSWORD" } } };
 */
export interface WsrpClientOptions {
  /** The URL of the producer's WSDL. */
  wsdl: string;
  /** The WSRP version to speak: 1 or 2, as a number or as text. Default: the newest that the WSDL offers. */
  version?: unknown;
  /** Addresses to use in place of those in the WSDL. Default: none. */
  endpoints?: EndpointOptions;
  /** The deadline of a whole call, its reply's body included. Default: 10. */
  timeoutSeconds?: Numeric;
  /** HTTP Basic credentials. Default: none. */
  basic?: BasicOptions;
  /** A private certificate authority, and a client certificate. Default: the public authorities, and no certificate. */
  tls?: TlsOptions;
  /** WS-Security headers for every call. Default: none. */
  wsSecurity?: WsSecurityOptions;
  /** An outgoing HTTP proxy, such as `http://user:password@proxy.example:3128`. Default: none. */
  proxy?: Secret;
  /** Bounds on what this producer can cost. Each has its own default. */
  limits?: ClientLimitOptions;
}
