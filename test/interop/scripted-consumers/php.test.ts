// Two consumers in PHP, each scripted from its source and run by PHP itself. Both speak only 1.0.
import { packagePath } from "../../../src/package-files.js";
import { describeWith } from "../../support/needs.js";
import { runClient } from "../clients/journey.js";
import { startShop } from "./journey.js";

const run = (script, url) => runClient("php", [packagePath("test/interop/scripted-consumers", script), url]);

describeWith(["php"], "consumers in PHP", () => {
  let shop;
  beforeAll(async () => (shop = await startShop()));

  test("a journey from phpwsrp", async () => {
    expect(await run("phpwsrp.php", `${shop.url}/portlets/wsrp1?WSDL`)).toMatch(
      /"mode">edit<.*"name">Zoë<.*"colour">red</s,
    );
  });

  test("a journey from OpenQuote", async () => {
    const { markup, redirect } = await run("openquote.php", `${shop.url}/portlets/wsrp1`);
    expect(markup).toContain('<dd id="item">Tea</dd>');
    expect(markup).toContain(`wsrp-url=${encodeURIComponent(`${shop.url}/shop/js/`)}`);
    expect(redirect).toBe(`https://example.com/?a=1&b=${"x".repeat(300)}`);
  });
});
