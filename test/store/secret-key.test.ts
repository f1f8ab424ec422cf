import { createCipheriv, randomBytes, scryptSync } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Sealer } from "../../src/store/sealer.js";
import { secretKeyFile, secretKeyOf } from "../../src/store/secret-key.js";
import { administeredPortal, BASIC, makePage, register } from "../admin/setup.js";
import { tempFolder } from "../support/folders.js";
import { scriptedProducer } from "../support/scripted-producer.js";

const sealerOf = (location) => new Sealer(secretKeyOf(location));

test("a key file's text works as the setting, whatever white space comes with it", () => {
  const data = tempFolder();
  const sealed = sealerOf({ data }).seal("secret");
  const text = readFileSync(secretKeyFile(data), "utf8");
  for (const secretKey of [text, text.trim(), `\ufeff${text.trim()}\r\n`]) {
    expect(sealerOf({ secretKey }).open(sealed)).toBe("secret");
    expect(sealerOf({ data }).open(sealerOf({ secretKey }).seal("back"))).toBe("back");
  }
  writeFileSync(secretKeyFile(data), `\ufeff${text}`, "utf16le");
  expect(sealerOf({ data }).open(sealed)).toBe("secret");
});

test("what was sealed when a newline counted as part of the key still opens", () => {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", scryptSync("key\n", "wsrp-portal stored credentials", 32), nonce);
  const body = Buffer.concat([cipher.update("secret"), cipher.final()]);
  const sealed = `aes-256-gcm:${Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64url")}`;
  for (const secretKey of ["key\n", "key"]) expect(sealerOf({ secretKey }).open(sealed)).toBe("secret");
});

test("a lost key is named, and no new one takes its place until something is sealed", () => {
  const data = tempFolder();
  const sealed = sealerOf({ data }).seal("secret");
  rmSync(secretKeyFile(data));
  expect(() => sealerOf({ data }).open(sealed)).toThrow(/key .* is missing; .*secret\.key/);
  expect(existsSync(secretKeyFile(data))).toBe(false);
  writeFileSync(secretKeyFile(data), "");
  expect(sealerOf({ data }).open(sealerOf({ data }).seal("new"))).toBe("new");
  expect(() => sealerOf({ data }).open(sealed)).toThrow(/another key; .*secret\.key/);
});

test("with its key lost, a portal logs that as the cause of an empty window", async () => {
  const [producer, location] = [await scriptedProducer(), { data: tempFolder() }];
  const { portal, admin } = await administeredPortal({}, { location });
  await register(admin, producer, BASIC);
  await makePage(admin, "Home", ["a"]);
  await portal.stop();
  rmSync(secretKeyFile(location.data));
  const after = await administeredPortal({}, { location });
  await after.admin.get("/pages/home");
  expect(after.portal.logged()).toContain(
    "the producer hr cannot be used: the key to the stored credentials is missing",
  );
  expect(after.portal.logged()).not.toContain("no producer named");
});
