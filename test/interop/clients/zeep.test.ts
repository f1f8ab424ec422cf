import { operationsOf } from "../../../src/protocol/operations.js";
import { startLab } from "../../producer/lab.js";
import { describeWith, findPythonWithZeep } from "../../support/needs.js";
import { clientFile, JOURNEY, runClient } from "./journey.js";

const runZeep = ({ url }, version, ...login) =>
  runClient(findPythonWithZeep(), [
    clientFile("zeep_client.py"),
    `${url}/portlets/wsrp${version}?WSDL`,
    String(version),
    ...login,
  ]);

describeWith(["zeep"], "Python's zeep, from the WSDL that we serve", () => {
  test.each([1, 2])("calls every operation of %d.0", async (version) => {
    const added = {
      resource: "resource r1",
      failedEvents: [],
      copied: "set",
      imported: "set",
      leases: [100, 200, 300],
    };
    expect(await runZeep(await startLab(), version)).toEqual({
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
    const lab = await startLab({
      now: Date.now,
      authentication: { consumers: [{ name: "zeep", password: "pässword" }] },
    });
    expect(await runZeep(lab, 1, "zeep", "pässword")).toMatchObject(JOURNEY);
    await expect(runZeep(lab, 1, "zeep", "wrong")).rejects.toThrow("the user name or password is wrong");
  });
});
