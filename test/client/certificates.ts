import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../support/folders.js";

/** A private CA, and certificates that it signed: `server` for 127.0.0.1, `misnamed`, and `client`. */
export function makeCertificates() {
  const folder = tempFolder();
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "pipe" });
  const make = (name, key, more = "") =>
    openssl(`req -x509 -days 2 -nodes -newkey ${key} -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`);
  const curve = "ec -pkeyopt ec_paramgen_curve:prime256v1";
  const signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  make("ca", curve);
  make("server", curve, `${signed} -addext subjectAltName=IP:127.0.0.1`);
  make("misnamed", curve, signed);
  make("client", "rsa:2048", signed);
  openssl("pkey -in client.key -aes256 -passout pass:phrase -out locked.key");
  openssl("x509 -in ca.pem -outform der -out ca.der");
  const path = (name) => join(folder, name);
  const text = (name) => readFileSync(path(name), "utf8");
  return { folder, path, text, serving: (name) => ({ cert: text(`${name}.pem`), key: text(`${name}.key`) }) };
}
