import type { Secret } from "../settings/options.js";

/**
 * An RSA key with its certificate: `certificate` and `key`, or else `pkcs12`.
 *
 * @example
 * const keyPair: KeyPairOptions = { pkcs12: "portal.p12", passphrase: { env: "KEY_PASSPHRASE" } };
 */
export interface KeyPairOptions {
  /** The X.509 certificate: PEM text, or the path of a file. The default is none. */
  certificate?: Secret | undefined;
  /** Its private key: PEM text, or the path of a file. The default is none. */
  key?: Secret | undefined;
  /** The path of a PKCS#12 file (`.p12` or `.pfx`). The default is none. */
  pkcs12?: Secret | undefined;
  /** Which key of the PKCS#12 file to use. The default is its only one. */
  alias?: string | undefined;
  /** The passphrase of the key, or of the PKCS#12 file. The default is none. */
  passphrase?: Secret | undefined;
}
