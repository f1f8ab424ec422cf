// Several producers on one database, and a database that fails.
import { openSqlite } from "../../src/store/sqlite-driver.js";
import { sqliteFile } from "../../src/store/sqlite.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { administerPostgres, tempDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { digestToken } from "./credentials.js";
import { counting, faultOf, lasting, painting, script, startLab } from "./lab.js";

describeWith(["postgres"], "instances that share PostgreSQL", () => {
  async function startTwo(options) {
    const database = await tempDatabase();
    return Promise.all([startLab({ database, ...options }), startLab({ database, ...options })]);
  }

  test("each call may go to the other", async () => {
    const labs = await startTwo();
    const consumer = labs[0].consumer().withJar();
    let turn = 0;
    Object.defineProperty(consumer, "url", { get: () => labs[turn++ % 2].url });
    await consumer.register();
    await consumer.call("initCookie");
    const window = consumer.window();
    script(counting());
    expect([await window.text(), await window.text(), await consumer.window().text()]).toEqual(["1", "2", "3"]);
    for (const [colour, portletStateChange] of [
      ["red", "cloneBeforeWrite"],
      ["green", "readWrite"],
    ]) {
      script(painting(colour));
      await window.act({ portletStateChange });
      expect([await window.text(), await window.text()]).toEqual([colour, colour]);
    }
    const exported = await consumer.call("exportPortlets", {
      portletContext: [{ portletHandle: window.handle }],
      lifetime: lasting(60),
    });
    const importPortlet = [{ importID: "1", ...exported.exportedPortlet[0] }];
    const { importedPortlets } = await consumer.call("importPortlets", {
      importContext: exported.exportContext,
      importPortlet,
    });
    expect(await consumer.get(importedPortlets[0].newPortletContext.portletHandle)).toBe("green");
    await consumer.call("deregister");
    expect(await faultOf(window.render())).toBe("InvalidRegistration");
  });

  test("writes to one session and one clone through both at once lose nothing", async () => {
    const labs = await startTwo();
    const consumer = (await labs[0].registered()).withJar();
    await consumer.call("initCookie");
    const clone = await consumer.clone();
    const windows = Array.from({ length: 10 }, (_, i) =>
      consumer.with({ url: labs[i % 2].url }).window(clone, { portletInstanceKey: `w${i}` }),
    );
    script((request, response) => {
      counting()(request, response);
      request.preferences.setValue(request.getWindowID(), "set");
      return request.preferences.store();
    });
    await Promise.all(windows.map((window) => window.act({ portletStateChange: "readWrite" })));
    script(
      (request, response) => (
        counting()(request, response),
        response.write(request.preferences.getValue(request.getWindowID()))
      ),
    );
    expect(await Promise.all(windows.map((window) => window.text()))).toEqual(Array(10).fill("2set"));
  });

  test("a digest sent to both at once is accepted by one", async () => {
    const labs = await startTwo({ authentication: { consumers: [{ name: "a", password: "b" }] } });
    const header = digestToken("a", "b", labs[0].clock.now());
    const outcomes = await Promise.all(labs.map((lab) => faultOf(lab.consumer({ header }).call("initCookie"))));
    expect(outcomes.sort()).toEqual(["FailedAuthentication", "no fault"]);
  });

  test("a cap counts what both have made", async () => {
    const labs = await startTwo({ limits: { clones: 6 } });
    const outcomes = [];
    for (let i = 0; i < 10; i++) outcomes.push(await faultOf(labs[i % 2].consumer().clone()));
    expect(outcomes.filter((outcome) => outcome === "no fault")).toHaveLength(6);
  });

  test("a database lost in the middle of an action gives a clear fault, and its return ends the trouble", async () => {
    const database = await tempDatabase();
    const name = new URL(database).pathname.slice(1);
    const consumer = await (await startLab({ database })).registered();
    const window = consumer.window(await consumer.clone());
    script(async (request, response) => {
      await administerPostgres(`alter database ${name} allow_connections false`);
      await administerPostgres(
        `select pg_terminate_backend(pid, 20000) from pg_stat_activity where datname = '${name}'`,
      );
      await painting("red")(request, response);
    });
    const outage = { fault: "OperationFailed", message: "the database cannot be reached" };
    await expect(window.act({ portletStateChange: "readWrite" })).rejects.toMatchObject(outage);
    await expect(consumer.call("destroyPortlets", { portletHandles: [window.handle] })).rejects.toMatchObject(outage);
    await administerPostgres(`alter database ${name} allow_connections true`);
    await eventually(async () => expect(await consumer.get(window.handle)).toBe("blue"));
  });
});

describe("SQLite", () => {
  test("a write that fails is not acknowledged, even if the portlet swallows the error", async () => {
    const data = tempFolder();
    const consumer = await (await startLab({ data })).registered();
    const window = consumer.window(await consumer.clone());
    const file = openSqlite(sqliteFile(data));
    for (const table of ["update on producer_clones", "insert on producer_sessions"]) {
      file.exec(`create trigger "${table}" before ${table} begin select raise(abort, 'no room'); end`);
    }
    file.close();
    for (const body of [
      painting("red"),
      (request, response) => painting("red")(request, response).catch(() => {}),
      counting(),
    ]) {
      script(body);
      expect(await faultOf(window.act({ portletStateChange: "readWrite" }))).toBe("OperationFailed");
    }
    expect(await consumer.get(window.handle)).toBe("blue");
  });

  test("a warm render of a clone, with a session, runs no query", async () => {
    const window = (await (await startLab({ data: tempFolder() })).registered()).window("lab.Greeter", {
      user: "user-a",
    });
    await window.act({ formParameters: [{ name: "name", value: "warm" }] });
    for (let i = 0; i < 2; i++) await window.render();
    const statements = Object.getPrototypeOf(openSqlite(":memory:").prepare("select 1"));
    const { all, run } = statements;
    const queries = [];
    for (const [name, method] of Object.entries({ all, run })) {
      statements[name] = function (...values) {
        queries.push(this.source);
        return method.apply(this, values);
      };
    }
    try {
      expect([await window.text(), queries.splice(0)]).toEqual([expect.stringContaining("Hello warm"), []]);
      await window.consumer.clone();
      expect(queries).not.toEqual([]);
    } finally {
      Object.assign(statements, { all, run });
    }
  });
});
