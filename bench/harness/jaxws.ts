import { packagePath } from "../../src/package-files.js";
import { compileJava, javaArguments } from "../../test/support/jaxws.js";

/** Debian lacks the jars that its monitoring needs. */
const NO_JMX = "-Dcom.sun.xml.ws.monitoring.endpoint=false";

/** The command that runs the JAX-WS peer, with the JVM's default settings. */
export async function jaxwsPeer(wsdl: string, fragment: string): Promise<(port: number) => string[]> {
  const classPath = await compileJava({ wsdls: [wsdl], sources: [packagePath("bench/peers/MarkupEndpoint.java")] });
  return (port) => ["java", NO_JMX, ...javaArguments(classPath, "MarkupEndpoint", port, fragment)];
}
