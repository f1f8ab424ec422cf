import { packagePath } from "../../src/package-files.js";
import { compileJava, javaArguments } from "../../test/support/jaxws.js";

/** The command that runs the JAX-WS peer, with the JVM's default settings. */
export async function jaxwsPeer(wsdl: string, fragment: string): Promise<(port: number) => string[]> {
  const classPath = await compileJava({ wsdls: [wsdl], sources: [packagePath("bench/peers/MarkupEndpoint.java")] });
  return (port) => ["java", ...javaArguments(classPath, "MarkupEndpoint", port, fragment)];
}
