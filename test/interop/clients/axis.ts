import { delimiter } from "node:path";
import { tempFolder } from "../../support/folders.js";
import { javaArguments, QUICK_JVM, runTool } from "../../support/jaxws.js";
import { clientFile, runClient } from "./journey.js";

const JARS = "axis jaxrpc saaj wsdl4j commons-logging commons-discovery javax.activation javax.mail"
  .split(" ")
  .map((name) => `/usr/share/java/${name}.jar`);

const PACKAGES = [
  ...["v1", "v2"].flatMap((version) => ["types", "intf", "bind"].map((part) => `${version}:${part}=${version}`)),
  "v1:wsdl=locators",
  "v2:wsdl=locators",
].flatMap((mapping) => ["--NStoPkg", `urn:oasis:names:tc:wsrp:${mapping}`]);

/** Generates Axis's stubs from a URL, and compiles files of this folder against them. Returns a way to run a class. */
export async function compileAxisClient(wsdl, ...files) {
  const folder = tempFolder();
  const classPath = [folder, ...JARS].join(delimiter);
  const options = ["--noWrapped", "--wrapArrays", ...PACKAGES, "--output", folder, wsdl];
  await runTool("java", javaArguments(classPath, "org.apache.axis.wsdl.WSDL2Java", ...options));
  const flags = ["-encoding", "UTF-8", "-proc:none", "-nowarn", "-cp", classPath, "-d", folder];
  await runTool("javac", [...flags, ...files.map(clientFile)]);
  return (...mainAndArguments) => runClient("java", [...QUICK_JVM, ...javaArguments(classPath, ...mainAndArguments)]);
}
