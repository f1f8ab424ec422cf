// The algorithms that we speak, and WS-SecurityPolicy's names for sets of them.
import { quoted } from "../protocol/message-error.js";
import { SecurityFault } from "./fault.js";
import { DSIG, XENC } from "./names.js";

const MORE = "http://www.w3.org/2001/04/xmldsig-more#";
const XENC_11 = "http://www.w3.org/2009/xmlenc11#";

export const RSA_OAEP = `${XENC}rsa-oaep-mgf1p`;
export const KEY_TRANSPORTS = [RSA_OAEP, `${XENC_11}rsa-oaep`];

export interface Hash {
  /** As Node names it. */
  name: string;
  digest: string;
  rsa: string;
  hmac: string;
  isOld: boolean;
}

const sha2 = (name: string, digest: string): Hash => ({
  name,
  digest,
  rsa: `${MORE}rsa-${name}`,
  hmac: `${MORE}hmac-${name}`,
  isOld: false,
});

const SHA1: Hash = {
  name: "sha1",
  digest: `${DSIG}sha1`,
  rsa: `${DSIG}rsa-sha1`,
  hmac: `${DSIG}hmac-sha1`,
  isOld: true,
};
const SHA256 = sha2("sha256", `${XENC}sha256`);
export const HASHES = [SHA1, SHA256, sha2("sha384", `${MORE}sha384`), sha2("sha512", `${XENC}sha512`)];

export interface Cipher {
  /** As Node names it. */
  name: string;
  uri: string;
  keyBytes: number;
  ivBytes: number;
  /** The old ones are CBC, which does not notice a change to the ciphertext. The others are GCM. */
  isOld: boolean;
}

function aes(bits: number, mode: "cbc" | "gcm"): Cipher {
  const isOld = mode === "cbc";
  const uri = `${isOld ? XENC : XENC_11}aes${bits}-${mode}`;
  return { name: `aes-${bits}-${mode}`, uri, keyBytes: bits / 8, ivBytes: isOld ? 16 : 12, isOld };
}

const TRIPLE_DES: Cipher = { name: "des-ede3-cbc", uri: `${XENC}tripledes-cbc`, keyBytes: 24, ivBytes: 8, isOld: true };
export const CIPHERS = [TRIPLE_DES, ...[128, 192, 256].flatMap((bits) => [aes(bits, "cbc"), aes(bits, "gcm")])];

export interface Algorithms {
  hash: Hash;
  cipher: Cipher;
}

export const SUITE_NAMES = [
  "Basic256GCMSha256",
  "Basic128",
  "Basic192",
  "Basic256",
  "Basic128Sha256",
  "Basic192Sha256",
  "Basic256Sha256",
  "TripleDes",
] as const;

/**
 * A set of algorithms, by its name in WS-SecurityPolicy. All but `Basic256GCMSha256` use SHA-1 or CBC, and so allow
 * those old algorithms.
 *
 * @example
 * const oracleDefault: AlgorithmSuite = "Basic128";
 */
export type AlgorithmSuite = (typeof SUITE_NAMES)[number];

export const DEFAULT_SUITE = "Basic256GCMSha256";

export function algorithmsOf(suite: AlgorithmSuite = DEFAULT_SUITE): Algorithms {
  const bits = Number(/\d+/.exec(suite)?.[0]);
  const cipher = suite === "TripleDes" ? TRIPLE_DES : aes(bits, suite.includes("GCM") ? "gcm" : "cbc");
  return { hash: suite.endsWith("Sha256") ? SHA256 : SHA1, cipher };
}

export const allowsOldAlgorithms = (suite: AlgorithmSuite = DEFAULT_SUITE): boolean => suite !== DEFAULT_SUITE;

export function oldAlgorithmFault(name: string, setting: string): SecurityFault {
  return new SecurityFault(
    "UnsupportedAlgorithm",
    `${name} is an old algorithm; to allow it, set ${setting} to Basic128`,
  );
}

export function unsupportedAlgorithm(uri: string | undefined): SecurityFault {
  return new SecurityFault("UnsupportedAlgorithm", `the algorithm ${quoted(uri ?? "")} is not supported`);
}
