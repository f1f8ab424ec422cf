import { describeWith } from "../../support/needs.js";
import { clientFile, JOURNEY, printedWsdl, runClient, wsdlOfVersion } from "./journey.js";

describeWith(["php"], "PHP's SoapClient, with HTTP Basic and gzip", () => {
  let wsdl;
  beforeAll(
    async () => (wsdl = await printedWsdl({ authentication: { consumers: [{ name: "php", password: "secret" }] } })),
  );
  const journey = (url, version) => runClient("php", [clientFile("client.php"), url, String(version), "php", "secret"]);

  test("goes through the journey in 2.0, from the printed URL", async () => {
    expect(await journey(wsdl, 2)).toEqual(JOURNEY);
  });

  // It cannot choose a service, and takes the first that has an operation.
  test.each([1, 2])("goes through the journey in %d.0, from that version's WSDL", async (version) => {
    expect(await journey(wsdlOfVersion(wsdl, version), version)).toEqual(JOURNEY);
  });
});
