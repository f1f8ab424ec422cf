// Pages on PostgreSQL: their rate, what a second instance adds, and the statements that a view and a save take.
import assert from "node:assert/strict";
import { watchStatements } from "../../test/support/statements.js";
import { Visitor } from "../../test/support/visitor.js";
import { measure } from "../harness/measure.js";
import { newDatabase } from "../harness/postgres.js";
import { OTHER_CORE, SERVER_CORE } from "../harness/processes.js";
import { times, type Section } from "../harness/report.js";
import { signIn } from "../harness/sign-in.js";
import { benchSite, pageSubject, startPortal, startProducer } from "../harness/workload.js";

async function countStatements(): Promise<string[]> {
  const [ofPortal, ofProducer] = [
    await watchStatements(await newDatabase()),
    await watchStatements(await newDatabase()),
  ];
  const store = ["--database", ofPortal.database];
  const producer = await startProducer(OTHER_CORE, ["--database", ofProducer.database]);
  const portal = await startPortal(SERVER_CORE, benchSite(producer), store);
  const user = new Visitor(portal.url);
  const cookie = await signIn(portal, store);
  const view = async (headers = {}, page = "uncached"): Promise<string> =>
    (await user.fetch(`/pages/${page}`, { headers: { cookie: "", ...headers } })).text();

  await view({ cookie });
  const anonymous = await ofPortal.during(() => view());
  const signedIn = await ofPortal.during(() => view({ cookie }));
  const action = /action="([^"]+@action[^"]+)"/.exec(await view({ cookie }, "form"))![1]!;
  async function save(): Promise<string> {
    let atProducer: string[] = [];
    const post = async (): Promise<void> => {
      const init = { method: "POST", headers: { cookie }, body: new URLSearchParams({ note: "stored" }) };
      assert.doesNotMatch((await user.fetch(action, init)).headers.get("location")!, /@/, "the action failed");
    };
    const atPortal = await ofPortal.during(async () => (atProducer = await ofProducer.during(post)));
    return `${atPortal.length} at the portal, ${atProducer.length} at the producer`;
  }
  const [first, later] = [await save(), await save()];
  await Promise.all([portal.stop(), producer.stop()]);
  return [
    `Statements for a warm page: ${anonymous.length} anonymous, ${signedIn.length} signed in`,
    `Statements to save a preference: ${first} for a user's first; ${later} afterwards`,
  ];
}

export async function postgres(): Promise<Section> {
  const producer = await startProducer(OTHER_CORE);
  const store = ["--database", await newDatabase()];
  const first = await startPortal(SERVER_CORE, benchSite(producer), store);
  const second = await startPortal(OTHER_CORE, benchSite(producer), store);
  const results = await measure([
    pageSubject("wsrp portal", first, "uncached"),
    pageSubject("wsrp portal, signed in", first, "uncached", { cookie: await signIn(first, store) }),
    pageSubject("wsrp portal, cached", first, "cached"),
    { ...pageSubject("two instances, cached", first, "cached"), beside: pageSubject("the second", second, "cached") },
  ]);
  await Promise.all([first, second, producer].map((server) => server.stop()));
  const [, , one, two] = results;
  const findings = [
    `A second instance, on the core that also has the load and the database: ${times(two!.perSecond, one!.perSecond)} the rate`,
    ...(await countStatements()),
  ];
  return { title: "Pages on PostgreSQL", results, findings };
}
