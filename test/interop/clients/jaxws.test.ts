import { startLab } from "../../producer/lab.js";
import { tempFolder } from "../../support/folders.js";
import { compileJava, generateJava, javaArguments, QUICK_JVM } from "../../support/jaxws.js";
import { describeWith, referencePath } from "../../support/needs.js";
import { clientFile, JOURNEY, runClient } from "./journey.js";

const COMPILING_MS = 400_000;

describeWith(["jaxws", "reference"], "JAX-WS", () => {
  async function journey(version, generate) {
    const wsdl = `${(await startLab()).url}/portlets/wsrp${version}?WSDL`;
    const sources = ["Journey.java", `JourneyV${version}.java`].map(clientFile);
    const classPath = await compileJava({ ...(await generate(wsdl)), sources });
    return runClient("java", [...QUICK_JVM, ...javaArguments(classPath, `JourneyV${version}`, wsdl)]);
  }

  for (const version of [1, 2]) {
    test(
      `a client generated from the OASIS WSDL finds its ports in ours, and goes through the journey in ${version}.0`,
      async () => {
        expect(await journey(version, () => ({ wsdls: [referencePath("oasis", `service-v${version}.wsdl`)] }))).toEqual(
          JOURNEY,
        );
      },
      COMPILING_MS,
    );

    test(
      `the same source works with classes generated from our WSDL for ${version}.0`,
      async () => {
        expect(await journey(version, async (wsdl) => ({ folders: [await generateJava(wsdl, tempFolder())] }))).toEqual(
          JOURNEY,
        );
      },
      COMPILING_MS,
    );
  }
});
