import { startLab } from "../../producer/lab.js";
import { describeWith } from "../../support/needs.js";
import { clientFile, JOURNEY, runClient } from "./journey.js";

describeWith(["php"], "PHP's SoapClient, from the WSDL that we serve", () => {
  test.each([1, 2])("goes through the journey in %d.0, with HTTP Basic and gzip", async (version) => {
    const { url } = await startLab({ authentication: { consumers: [{ name: "php", password: "secret" }] } });
    const args = [clientFile("client.php"), `${url}/portlets/wsrp${version}?WSDL`, String(version), "php", "secret"];
    expect(await runClient("php", args)).toEqual(JOURNEY);
  });
});
