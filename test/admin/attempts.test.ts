import { Passwords } from "../../consumer/portal/accounts/passwords.js";
import { clientAddress, networkOf } from "../../src/request-origin.js";
import { describeEachDatabase } from "../support/stores.js";
import { PASSWORD, runPortal } from "./setup.js";

describeEachDatabase("limits on attempts", (newLocation) => {
  test("guesses sent at once to two instances are limited, and the owner elsewhere is not shut out", async () => {
    const location = await newLocation();
    const instance = () => runPortal({ limits: { attempts: 2 } }, { location, trustProxy: true });
    const portals = [await instance(), await instance()];
    await portals[0].addAccount("user-a");
    const from = (address, i = 0) => portals[i % 2].stranger({ "x-forwarded-for": address });
    const guesses = await Promise.all([0, 1, 2, 3, 4].map((i) => from("192.0.2.1", i).signIn("user-a", `guess ${i}`)));
    expect(guesses.map(({ status }) => status).sort()).toEqual([403, 403, 429, 429, 429]);
    expect((await from("192.0.2.1").signIn("USER-A", PASSWORD)).text).toContain("Try again in 15 min");
    expect((await from("192.0.2.2").signIn("user-a", PASSWORD)).status).toBe(200);
  });

  test("attempts are also limited per name and per address, in a bounded table, and only for a time", async () => {
    const portal = await runPortal(
      { limits: { attemptsPerName: 2, attemptsPerAddress: 2, attemptRecords: 6 } },
      { location: await newLocation(), trustProxy: true },
    );
    const guess = async (name, host) =>
      (await portal.stranger({ "x-forwarded-for": `192.0.2.${host}` }).signIn(name, "wrong")).status;
    expect([await guess("a", 1), await guess("a", 2), await guess("a", 3)]).toEqual([403, 403, 429]);
    expect([await guess("b", 4), await guess("c", 4), await guess("d", 4), await guess("a", 5)]).toEqual([
      403, 403, 429, 429,
    ]);
    expect(await portal.store.db.selectFrom("portal_attempts").selectAll().execute()).toHaveLength(6);
    await portal.store.db
      .updateTable("portal_attempts")
      .set({ expires_at: Date.now() - 1 })
      .execute();
    expect(await guess("a", 4)).toBe(403);
  });
});

test("an IPv6 subscriber counts as one address", () => {
  expect(["2001:db8::1", "2001:DB8:0:0:ffff::2", "::ffff:192.0.2.1", "::1"].map(networkOf)).toEqual([
    "2001:db8:0:0",
    "2001:db8:0:0",
    "192.0.2.1",
    "0:0:0:0",
  ]);
});

test.each([
  ["192.0.2.1:50123", "192.0.2.1"],
  ["198.51.100.7, 192.0.2.1", "192.0.2.1"],
  ["[2001:db8::1]:50123", "2001:db8:0:0"],
  ['"[2001:db8::1]"', "2001:db8:0:0"],
  ["2001:db8::1:443", "2001:db8:0:0"],
  ["2001:db8:0:0:1:2:3:4:50123", "2001:db8:0:0"],
  ["::ffff:192.0.2.1:50123", "192.0.2.1"],
  ["unknown", "unknown"],
])("X-Forwarded-For: %s counts against %s", (value, network) => {
  expect(networkOf(clientAddress({ headers: { "x-forwarded-for": value } }, true))).toBe(network);
});

test("past the limit of waiting passwords comes a quick refusal", async () => {
  const passwords = new Passwords(1);
  const running = passwords.hash(PASSWORD);
  await expect(passwords.verify(PASSWORD, undefined)).rejects.toMatchObject({ status: 503 });
  expect(await passwords.verify(PASSWORD, await running)).toBe(true);
});
