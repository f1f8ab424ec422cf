// Whom `tls.ca` makes a client and a server trust.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { serverSettings } from "../../cli/config/server-settings.js";
import { createHttpServer, listen } from "../../cli/server/listen.js";
import { WsrpClient } from "../../consumer/index.js";
import { onCleanup } from "../support/cleanup.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";

describeWith(["openssl"], "a root with two issuing authorities", () => {
  let folder;
  const path = (name) => join(folder, name);
  const identity = (name) => ({ cert: readFileSync(path(`${name}.pem`)), key: readFileSync(path(`${name}.key`)) });

  beforeAll(() => {
    folder = tempFolder();
    const issuers = { root: "", issuer: "root", sibling: "root", leaf: "issuer", cousin: "sibling" };
    for (const [name, by] of Object.entries(issuers)) {
      const line = [
        `req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=${name}`,
        `-keyout ${name}.key -out ${name}.pem`,
        by && `-CA ${by}.pem -CAkey ${by}.key`,
        by && by !== "root" && "-addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1",
      ];
      execFileSync("openssl", line.filter(Boolean).join(" ").split(" "), { cwd: folder, stdio: "pipe" });
    }
  });

  test("a client trusts the issuer that it is given, without the root, and not its sibling", async () => {
    const { wsdl } = await scriptedProducer({ tls: identity("leaf") });
    await (await WsrpClient.connect({ wsdl, tls: { ca: path("issuer.pem") } })).close();
    await expect(WsrpClient.connect({ wsdl, tls: { ca: path("sibling.pem") } })).rejects.toMatchObject({ kind: "tls" });
  });

  test("NODE_EXTRA_CA_CERTS still counts beside tls.ca", async () => {
    const { cert, key } = identity("leaf");
    const producer = await scriptedProducer({ tls: { key, cert: `${cert}${identity("issuer").cert}` } });
    const env = { NODE_EXTRA_CA_CERTS: path("root.pem") };
    await runWsrp(["probe", producer.wsdl, "--ca", path("sibling.pem")], { env });
    expect(producer.calls.length).toBeGreaterThan(0);
  });

  test("a server vouches for the clients of the issuer that it is given, and not its sibling's", async () => {
    const settings = serverSettings.parse({ tls: { certificate: "leaf.pem", key: "leaf.key", ca: "issuer.pem" } });
    const server = createHttpServer(settings, folder, (request, response) =>
      response.writeHead(request.socket.authorized ? 200 : 403).end(),
    );
    onCleanup(() => server.close());
    const { url } = await listen(server, "127.0.0.1", 0, "port");
    const ca = ["root", "issuer"].map((name) => identity(name).cert);
    const statusAs = (name) =>
      new Promise((resolve, reject) =>
        get(url, { ...identity(name), ca, agent: false }, (reply) => resolve(reply.resume().statusCode)).on(
          "error",
          reject,
        ),
      );
    expect([await statusAs("leaf"), await statusAs("cousin")]).toEqual([200, 403]);
  });
});
