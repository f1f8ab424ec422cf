// The settings that a producer and a consumer have in common.
import { z } from "zod";
import { secret } from "../settings/fields.js";
import { SUITE_NAMES } from "./algorithms.js";
import { PROFILE_NAMES } from "./profiles.js";

export const PEM = "PEM text, or the path of a file";

export const profileSetting = z.enum(PROFILE_NAMES);
export const suiteSetting = z.enum(SUITE_NAMES);

export const keyPairSettings = z
  .strictObject({
    certificate: secret.optional().describe(`The X.509 certificate: ${PEM}.`),
    key: secret.optional().describe(`Its RSA private key: ${PEM}.`),
    pkcs12: secret.optional().describe("The path of a PKCS#12 file (.p12 or .pfx), in place of certificate and key."),
    alias: z.string().optional().describe("Which key of the PKCS#12 file to use, if it has several."),
    passphrase: secret.optional().describe("The passphrase of the key, or of the PKCS#12 file."),
  })
  .refine(
    ({ certificate, key, pkcs12 }) => (pkcs12 ? !certificate && !key : certificate && key),
    "give certificate and key, or else pkcs12",
  );
