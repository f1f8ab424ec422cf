import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { packagePath } from "../../src/package-files.js";
import { SCRIPTED } from "../producer/lab.js";
import { makeKeys } from "./keys.js";
import { showUser, startSecured } from "./setup.js";

test("the example signs a call with the soap package, from a WSDL that has a policy", async () => {
  const keys = await makeKeys("portal");
  const { url } = await startSecured({ consumers: [{ name: "portal", signingCertificate: keys.path("portal.pem") }] });
  showUser();
  const args = [`${url}/portlets/wsrp2?WSDL`, SCRIPTED, keys.path("portal.key"), keys.path("portal.pem")];
  const { stdout } = await promisify(execFile)(process.execPath, [
    packagePath("examples/soap-client/client.js"),
    ...args,
  ]);
  expect(stdout).toBe("user null\n");
});
