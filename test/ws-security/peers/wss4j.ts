// Starts WSS4J behind a small HTTP server. It uses no test globals, so the benchmark can too.
import { delimiter } from "node:path";
import { packagePath } from "../../../src/package-files.js";
import { compileJava, javaArguments } from "../../support/jaxws.js";

const JARS = "wss4j xmlsec commons-logging commons-codec slf4j-api slf4j-nop".split(" ");

/** The arguments of `java`. `keyFolder` holds portal.pem, portal.key, producer.pem and producer.key. */
export async function wss4jArguments(keyFolder, port = 0) {
  const folders = [JARS.map((name) => `/usr/share/java/${name}.jar`).join(delimiter)];
  const sources = ["Wss4j.java", "Wss4jPeer.java"].map((name) => packagePath(`test/ws-security/peers/${name}`));
  return javaArguments(await compileJava({ folders, sources }), "Wss4jPeer", keyFolder, port);
}

/** Posts an envelope to the peer. Resolves to the `xml` that came back and the facts that WSS4J found; or rejects. */
export async function askWss4j(url, action, xml, options = {}) {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== false);
  const response = await fetch(`${url}/${action}?${new URLSearchParams(given)}`, { method: "POST", body: xml });
  const text = await response.text();
  if (!response.ok) throw new Error(`WSS4J: ${text}`);
  const facts = [...response.headers].filter(([name]) => name.startsWith("x-"));
  return { xml: text, ...Object.fromEntries(facts.map(([name, value]) => [name.slice(2), value])) };
}
