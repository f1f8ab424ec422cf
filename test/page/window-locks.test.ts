import { join } from "node:path";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { hang, scriptedProducer } from "../support/scripted-producer.js";
import { tempDatabase, tempStore } from "../support/stores.js";
import { Visitor } from "../support/visitor.js";
import { eventually } from "../support/waiting.js";
import { anchor } from "./page-host.js";

describeWith(["postgres"], "a visitor's turn on a window", () => {
  test("stays with a slow action, and passes on when its instance is killed, long before the call's timeout", async () => {
    const producer = await scriptedProducer({
      handlers: { getMarkup: () => anchor("blockingAction"), performBlockingInteraction: hang },
    });
    const location = { database: await tempDatabase(), secretKey: "a key that only the tests use" };
    const settings = {
      ...location,
      producers: [{ name: "p", wsdl: producer.wsdl, timeoutSeconds: 3600 }],
      pages: [{ name: "home", public: true, columns: [[{ id: "a", producer: "p", portlet: "a" }]] }],
    };
    const config = join(tempFolder({ "portal.json": JSON.stringify(settings) }), "portal.json");
    const [first, second] = await Promise.all([1, 2].map(() => startWsrp(["portal", "--config", config])));
    const { db } = await tempStore(location);
    const turn = () => db.selectFrom("window_turns").selectAll().executeTakeFirstOrThrow();
    const visitor = new Visitor(first.url);
    const [, action] = /href="([^"]*@action[^"]*)"/.exec(await (await visitor.fetch("/pages/home")).text());

    const lost = visitor.fetch(action, { method: "POST" }).catch(() => "lost");
    await eventually(() => expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1));
    const held = await turn();
    await eventually(async () => expect((await turn()).expires).toBeGreaterThan(held.expires));

    producer.handlers.performBlockingInteraction = () => ({ updateResponse: {} });
    const next = visitor.fetch(second.url + action, { method: "POST" });
    first.child.kill("SIGKILL");
    expect([await lost, (await next).headers.get("location")]).toEqual(["lost", "/pages/home"]);
  });
});
