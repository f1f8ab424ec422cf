// What a portlet leaves with a consumer that is not our portal, and that only keeps cookies.
import { painting, script, SCRIPTED, startLab, untilAborted } from "../producer/lab.js";
import { eventually } from "../support/waiting.js";

const APPLICATION_SCOPE = 1;
let lab;
beforeAll(async () => (lab = await startLab()));

test.each([1, 2])(
  "sessions that began side by side are one at the next view, and lose no count (%i.0)",
  async (version) => {
    const consumer = (await lab.registered({ version })).withJar();
    const ids = ["a", "b", "c"];
    const windows = ids.map((id) => consumer.window(SCRIPTED, { portletInstanceKey: id }));
    script((request, response) => {
      const session = request.getPortletSession();
      const own = request.getWindowID();
      session.setAttribute(own, (session.getAttribute(own, APPLICATION_SCOPE) ?? 0) + 1, APPLICATION_SCOPE);
      response.write(
        `${session.getAttribute(own, APPLICATION_SCOPE)} ${session.getAttributeNames(APPLICATION_SCOPE).sort()}`,
      );
    });
    const view = () => Promise.all(windows.map((window) => window.text()));
    expect(await view()).toEqual(["1 a", "1 b", "1 c"]);
    expect(await view()).toEqual(Array(3).fill("2 a,b,c"));
    expect(await view()).toEqual(Array(3).fill("3 a,b,c"));
    expect(new Set(windows.map(({ sessionID }) => sessionID)).size).toBe(1);
  },
);

test("an action's cookie comes back to that user alone, and one that has no room is logged", async () => {
  const consumer = (await lab.registered()).withJar();
  const [ada, bob] = ["ada", "bob"].map((user) => consumer.window(SCRIPTED, { user }));
  script((request, response) => {
    if (response.write) return response.write(JSON.stringify(request.getCookies()));
    response.addProperty({ name: "theme", value: "a,b=c" });
    response.addProperty({ name: "large", value: "x".repeat(20_000) });
  });
  await ada.act();
  expect([await ada.text(), await bob.text()]).toEqual(['[{"name":"theme","value":"a,b=c"}]', "[]"]);
  expect(lab.logged.entries).toContainEqual(expect.objectContaining({ level: "warn", cookie: "large" }));
});

test("a first store() that is lost because the consumer hung up is logged", async () => {
  const consumer = await lab.registered();
  const hangUp = new AbortController();
  script(async (request, response) => {
    await painting("red")(request, response);
    hangUp.abort();
    await untilAborted()(request);
    request.signal.throwIfAborted();
  });
  const interactionParams = { portletStateChange: "cloneBeforeWrite" };
  const xml = consumer.xml("performBlockingInteraction", { ...consumer.window(SCRIPTED).request(), interactionParams });
  await expect(consumer.post(xml, {}, hangUp.signal)).rejects.toThrow();
  const msg = expect.stringContaining("stored for the first time are lost");
  await eventually(() =>
    expect(lab.logged.entries).toContainEqual(expect.objectContaining({ level: "warn", portlet: SCRIPTED, msg })),
  );
});
