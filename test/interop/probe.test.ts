import { runWsrp } from "../support/cli.js";
import { describeWith } from "../support/needs.js";
import { FOREIGN_PRODUCERS, START_LIMIT_MS } from "./producers/start.js";

for (const [need, name, start, version] of FOREIGN_PRODUCERS) {
  describeWith([need, "reference"], `wsrp probe and a producer on ${name}`, () => {
    let producer;
    beforeAll(async () => (producer = await start()), START_LIMIT_MS);
    const probe = async (...args) => {
      const { code, stdout } = await runWsrp(["probe", producer.wsdl, "--json", "--timeout", "60", ...args]);
      return { code, ...JSON.parse(stdout) };
    };

    test("says what registration needs", async () => {
      expect(await probe()).toMatchObject({
        code: 1,
        findings: [{ code: "registration-properties", advice: expect.stringContaining("site") }],
      });
    });

    test("finds it sound once that is given", async () => {
      const { code, findings, versions } = await probe("--property", "site=north");
      expect([code, findings]).toEqual([0, []]);
      expect(versions).toMatchObject([{ version, initCookie: "perUser", registration: { outcome: "removed" } }]);
      expect(versions[0].portlets[0].renders.map(({ mode, bytes }) => [mode, bytes > 300])).toEqual([
        ["wsrp:view", true],
        ["wsrp:help", true],
      ]);
    });
  });
}
