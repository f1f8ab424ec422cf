import { join } from "node:path";
import { makeKeyPair } from "../../src/ws-security/keys/self-signed.js";
import { tempFolder } from "../support/folders.js";

/** Key pairs by name, each `{ certificate, key }` as PEM text. `folder` holds them as NAME.pem and NAME.key. */
export async function makeKeys(...names) {
  const pairs = await Promise.all(names.map(async (name) => [name, await makeKeyPair(name, 30)]));
  const files = pairs.flatMap(([name, { certificate, key }]) => [
    [`${name}.pem`, certificate],
    [`${name}.key`, key],
  ]);
  const folder = tempFolder(Object.fromEntries(files));
  return { ...Object.fromEntries(pairs), folder, path: (file) => join(folder, file) };
}
