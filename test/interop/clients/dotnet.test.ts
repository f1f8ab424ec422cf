import { join } from "node:path";
import { tempFolder } from "../../support/folders.js";
import { runTool } from "../../support/jaxws.js";
import { describeWith } from "../../support/needs.js";
import { clientFile, COMPILING_MS, JOURNEY, printedWsdl, runClient } from "./journey.js";

describeWith(["mono"], ".NET, on Mono", () => {
  test(
    "a client generated from the printed URL goes through the journey in both versions",
    async () => {
      const folder = tempFolder();
      const [proxies, program] = ["Proxies.cs", "Journey.exe"].map((name) => join(folder, name));
      await runTool("wsdl", ["-nologo", `-out:${proxies}`, await printedWsdl()]);
      await runTool("mcs", [
        "-codepage:utf8",
        "-r:System.Web.Services",
        `-out:${program}`,
        proxies,
        clientFile("Journey.cs"),
      ]);
      for (const version of ["1", "2"]) expect(await runClient("mono", [program, version])).toEqual(JOURNEY);
    },
    COMPILING_MS,
  );
});
