import { operationsOf } from "../../../src/protocol/operations.js";
import { describeWith, findPythonWithZeep } from "../../support/needs.js";
import { clientFile, JOURNEY, printedWsdl, runClient } from "./journey.js";

const runZeep = (wsdl, version, ...login) =>
  runClient(findPythonWithZeep(), [clientFile("zeep_client.py"), wsdl, String(version), ...login]);

describeWith(["zeep"], "Python's zeep, from the printed URL", () => {
  let wsdl;
  beforeAll(async () => (wsdl = await printedWsdl()));

  test.each([1, 2])("calls every operation of %d.0", async (version) => {
    const added = {
      resource: "resource r1",
      failedEvents: [],
      copied: "set",
      imported: "set",
      leases: [100, 200, 300],
    };
    expect(await runZeep(wsdl, version)).toEqual({
      ...JOURNEY,
      set: "set",
      title: "Greeter",
      properties: ["name"],
      notDestroyed: ["none"],
      ...(version === 2 && added),
      called: [...operationsOf(version).keys()].sort(),
    });
  });

  test("authenticates with a password digest", async () => {
    const guarded = await printedWsdl({
      authentication: { consumers: [{ name: "zeep", password: "pässword" }] },
    });
    expect(await runZeep(guarded, 1, "zeep", "pässword")).toMatchObject(JOURNEY);
    await expect(runZeep(guarded, 1, "zeep", "wrong")).rejects.toThrow("the user name or password is wrong");
  });
});
