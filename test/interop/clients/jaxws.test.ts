import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../../support/folders.js";
import { compileJava, generateJava, javaArguments, QUICK_JVM } from "../../support/jaxws.js";
import { describeWith, referencePath } from "../../support/needs.js";
import { clientFile, COMPILING_MS, JOURNEY, printedWsdl, runClient, SERVICES, wsdlOfVersion } from "./journey.js";

const SHARED = ["Journey.java", "JaxWsJourney.java"].map(clientFile);

describeWith(["jaxws", "reference"], "JAX-WS", () => {
  let wsdl;
  beforeAll(async () => (wsdl = await printedWsdl()));

  const journey = (classPath, version, url = wsdl, service = `{urn:oasis:names:tc:wsrp:v2:wsdl}${SERVICES[version]}`) =>
    runClient("java", [...QUICK_JVM, ...javaArguments(classPath, `JourneyV${version}`, url, service)]);

  test.each([1, 2])(
    "a client generated from the OASIS WSDL for %d.0 goes through the journey, from the printed URL and from its version's",
    async (version) => {
      const wsdls = [referencePath("oasis", `service-v${version}.wsdl`)];
      const classPath = await compileJava({ wsdls, sources: [...SHARED, clientFile(`JourneyV${version}.java`)] });
      expect(await journey(classPath, version)).toEqual(JOURNEY);
      const service = `{urn:oasis:names:tc:wsrp:v${version}:wsdl}WSRPService`;
      expect(await journey(classPath, version, wsdlOfVersion(wsdl, version), service)).toEqual(JOURNEY);
    },
    COMPILING_MS,
  );

  test(
    "the same source works in both versions with classes generated from the printed URL",
    async () => {
      // wsimport puts every port type in the package of the WSDL's own namespace.
      const moved = readFileSync(clientFile("JourneyV1.java"), "utf8").replace("v1.wsdl.*", "v2.wsdl.*");
      const sources = [
        ...SHARED,
        join(tempFolder({ "JourneyV1.java": moved }), "JourneyV1.java"),
        clientFile("JourneyV2.java"),
      ];
      const classPath = await compileJava({ folders: [await generateJava(wsdl, tempFolder())], sources });
      for (const version of [1, 2]) expect(await journey(classPath, version)).toEqual(JOURNEY);
    },
    COMPILING_MS,
  );
});
