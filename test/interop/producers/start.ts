// Producers on SOAP stacks that we did not write. Both offer the same `notes` portlet, and demand a registration with
// a `site`, a cookie from initCookie, and their own session ids. The one on JAX-WS also has `echo`, which hears an event.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../src/package-files.js";
import { onCleanup } from "../../support/cleanup.js";
import { tempFolder } from "../../support/folders.js";
import { compileJava, javaArguments, QUICK_JVM } from "../../support/jaxws.js";
import { referencePath } from "../../support/needs.js";
import { eventually } from "../../support/waiting.js";

const HERE = packagePath("test/interop/producers");

async function startProducer(version, launch) {
  let child;
  const producer = {
    port: 0,
    async start() {
      let output = "";
      child = launch(producer.port);
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
      await eventually(() => expect(output).toMatch(/http:\/\/127\.0\.0\.1:\d+/), 80_000);
      [producer.url, producer.port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(output);
      producer.wsdl = `${producer.url}/wsdl/service-v${version}.wsdl`;
    },
    stop: () => child.kill("SIGKILL") && once(child, "close"),
    /** Makes it lose its `registrations`, `cookies` or `sessions`. */
    forget: async (what) => (await fetch(`${producer.url}/forget/${what}`)).text(),
  };
  onCleanup(producer.stop);
  await producer.start();
  return producer;
}

/** With `signer`, the path of a certificate, it demands a WS-Security signature by that key. */
export async function startJaxWsProducer(...signer) {
  const sources = readdirSync(HERE).flatMap((name) => (name.endsWith(".java") ? join(HERE, name) : []));
  const classPath = await compileJava({ wsdls: [referencePath("oasis", "service-v2.wsdl")], sources });
  return startProducer(2, (port) =>
    spawn("java", [
      ...QUICK_JVM,
      ...javaArguments(classPath, "JaxWsProducer", port, referencePath("oasis"), ...signer),
    ]),
  );
}

export function startPhpProducer() {
  const env = { ...process.env, OASIS: referencePath("oasis"), STATE: tempFolder() };
  return startProducer(1, (port) =>
    spawn("php", ["-q", "-S", `127.0.0.1:${port}`, join(HERE, "producer.php")], { env }),
  );
}

/** Compiling on a busy machine can take minutes. */
export const START_LIMIT_MS = 300_000;

/** What each needs, its name, how to start it, and its version. */
export const FOREIGN_PRODUCERS = [
  ["jaxws", "JAX-WS", () => startJaxWsProducer(), 2],
  ["php", "PHP's SoapServer", startPhpProducer, 1],
];
