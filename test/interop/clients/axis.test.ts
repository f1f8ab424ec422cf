import { delimiter } from "node:path";
import { tempFolder } from "../../support/folders.js";
import { javaArguments, QUICK_JVM, runTool } from "../../support/jaxws.js";
import { describeWith } from "../../support/needs.js";
import { clientFile, COMPILING_MS, JOURNEY, printedWsdl, runClient } from "./journey.js";

const JARS = "axis jaxrpc saaj wsdl4j commons-logging commons-discovery javax.activation javax.mail"
  .split(" ")
  .map((name) => `/usr/share/java/${name}.jar`);

const PACKAGES = [
  ...["v1", "v2"].flatMap((version) => ["types", "intf", "bind"].map((part) => `${version}:${part}=${version}`)),
  "v2:wsdl=locators",
].flatMap((mapping) => ["--NStoPkg", `urn:oasis:names:tc:wsrp:${mapping}`]);

describeWith(["axis"], "Axis 1.4", () => {
  test(
    "a client generated from the printed URL goes through the journey in both versions",
    async () => {
      const folder = tempFolder();
      const classPath = [folder, ...JARS].join(delimiter);
      const options = ["--noWrapped", "--wrapArrays", ...PACKAGES, "--output", folder, await printedWsdl()];
      await runTool("java", javaArguments(classPath, "org.apache.axis.wsdl.WSDL2Java", ...options));
      const sources = ["Journey.java", "AxisV1.java", "AxisV2.java"].map(clientFile);
      await runTool("javac", [
        "-encoding",
        "UTF-8",
        "-proc:none",
        "-nowarn",
        "-cp",
        classPath,
        "-d",
        folder,
        ...sources,
      ]);
      for (const main of ["AxisV1", "AxisV2"]) {
        expect(await runClient("java", [...QUICK_JVM, ...javaArguments(classPath, main)])).toEqual(JOURNEY);
      }
    },
    COMPILING_MS,
  );
});
