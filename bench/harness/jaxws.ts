import { packagePath } from "../../src/package-files.js";
import { compileJava, javaArguments } from "../../test/support/jaxws.js";

/** Debian lacks the jars that its monitoring needs. */
const NO_JMX = "-Dcom.sun.xml.ws.monitoring.endpoint=false";
/** Debian's SAAJ warns of its own packaging at every start. */
const NO_LOG = "-Djava.util.logging.config.file=/dev/null";

/** The command that runs the JAX-WS peer, with the JVM's default settings. */
export async function jaxwsPeer(wsdl: string, fragment: string): Promise<(port: number) => string[]> {
  const classPath = await compileJava({ wsdls: [wsdl], sources: [packagePath("bench/peers/MarkupEndpoint.java")] });
  return (port) => ["java", NO_JMX, NO_LOG, ...javaArguments(classPath, "MarkupEndpoint", port, fragment)];
}
