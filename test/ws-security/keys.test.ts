// Key pairs: the command that makes one, and the files that others make.
import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPeerCertificates } from "../../src/ws-security/keys/certificate.js";
import { readKeyPair } from "../../src/ws-security/keys/key-pair.js";
import { makeCertificates } from "../client/certificates.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { makeKeys } from "./keys.js";

test("wsrp keypair makes a private key and its certificate, and overwrites nothing", async () => {
  const folder = tempFolder();
  const made = await runWsrp(["keypair", join(folder, "portal"), "--subject", "Zoë's portal, Inc.", "--days", "10"]);
  expect(made).toMatchObject({ code: 0, stdout: expect.stringContaining("portal.pem") });
  const { certificate } = readKeyPair({ certificate: "portal.pem", key: "portal.key" }, "test", folder);
  const x509 = new X509Certificate(certificate.der);
  expect([x509.subject, x509.verify(x509.publicKey)]).toEqual(["CN=Zoë's portal\\, Inc.", true]);
  expect([9, 11].map((days) => certificate.isValidAt(Date.now() + days * 86_400_000))).toEqual([true, false]);
  expect(statSync(join(folder, "portal.key")).mode & 0o077).toBe(0);
  const key = readFileSync(join(folder, "portal.key"), "utf8");
  expect(await runWsrp(["keypair", join(folder, "portal")])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already exists"),
  });
  expect(readFileSync(join(folder, "portal.key"), "utf8")).toBe(key);
});

describeWith(["openssl"], "files from OpenSSL", () => {
  let files;
  beforeAll(() => (files = makeCertificates()));
  const read = (source) => readKeyPair(source, "keyPair", files.folder).certificate.der;
  const pack = (passphrase, ...options) => {
    const inputs = "pkcs12 -export -in client.pem -inkey client.key -certfile ca.pem -out out.p12".split(" ");
    execFileSync("openssl", [...inputs, "-passout", `pass:${passphrase}`, ...options], { cwd: files.folder });
    return { pkcs12: "out.p12", passphrase };
  };

  test.each([
    ["secret"],
    [""],
    ["pässwörd 日本"],
    ["secret", "-keypbe", "PBE-SHA1-3DES", "-certpbe", "PBE-SHA1-3DES", "-macalg", "sha1"],
    ["pässwörd", "-legacy"],
    ["secret", "-keypbe", "NONE", "-certpbe", "NONE"],
  ])("PKCS#12 with the passphrase %j, case %#", (...args) => {
    expect(read(pack(...args))).toEqual(new X509Certificate(files.text("client.pem")).raw);
  });

  test("a file that cannot be used is explained", () => {
    writeFileSync(files.path("store.jks"), Buffer.from("feedfeed00000002", "hex"));
    expect(() => read({ ...pack("secret"), passphrase: "wrong" })).toThrow("keyPair.passphrase: missing or wrong");
    expect(() => read({ ...pack("secret", "-name", "orakey"), alias: "other" })).toThrow(
      "keyPair.alias: expected one of orakey",
    );
    expect(() => read(pack("secret", "-nokeys"))).toThrow("holds no RSA private key");
    expect(() => read({ pkcs12: "client.pem" })).toThrow("keyPair.pkcs12: expected a PKCS#12 file");
    expect(() => read({ pkcs12: "store.jks" })).toThrow("keytool -importkeystore");
    expect(() => read({ pkcs12: "missing.p12" })).toThrow("ENOENT");
    expect(() => read({ certificate: "server.pem", key: "server.key" })).toThrow("keyPair.key: expected an RSA key");
  });

  test("a peer's file may hold several certificates, but its authority is not the peer", async () => {
    const { next } = await makeKeys("next");
    const certificates = readPeerCertificates(
      files.text("ca.pem") + files.text("client.pem") + next.certificate,
      "test",
      ".",
    );
    expect(certificates.map(({ der }) => new X509Certificate(der).subject)).toEqual(["CN=client", "CN=next"]);
  });
});

describeWith(["wss4j"], "a key store from Java", () => {
  test("gives the key with the alias", () => {
    const folder = tempFolder();
    for (const alias of ["orakey", "other"]) {
      const options = `-genkeypair -keyalg RSA -keysize 2048 -keystore store.p12 -storepass secret -alias ${alias} -dname CN=${alias},O=Example`;
      execFileSync("keytool", options.split(" "), { cwd: folder, stdio: "pipe" });
    }
    const read = (alias) => readKeyPair({ pkcs12: "store.p12", passphrase: "secret", alias }, "keyPair", folder);
    expect(read("OraKey").certificate.issuer).toBe("CN=orakey,O=Example");
    expect(() => read()).toThrow("keyPair.alias: expected one of orakey, other");
  });
});
