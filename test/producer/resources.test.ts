import { painting, readToken, script, startLab } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab()));

test.each(["/a b&c", null])("a resource URL with the id %j leads back to the portlet", async (id) => {
  script((_, response) => {
    const url = response.createResourceURL({ size: "2" }).setCacheability("cacheLevelPortlet");
    response.write(String(id ? url.setResourceID(id) : url));
  });
  const window = lab.consumer().window();
  const { resourceID, resourceState, resourceCacheability } = readToken(await window.text());
  script((request, response) =>
    response.write(JSON.stringify([request.getResourceID(), request.getParameter("size"), request.getCacheability()])),
  );
  const { itemString } = await window.resource({ resourceID, resourceState, resourceCacheability });
  expect(JSON.parse(itemString)).toEqual([id, "2", "cacheLevelPortlet"]);
});

test("the verb, repeated values and a raw body reach the portlet", async () => {
  script((request, response) =>
    response.write(
      JSON.stringify([
        request.getMethod(),
        request.getParameterValues("a"),
        request.getContentType(),
        String(request.getBody()),
      ]),
    ),
  );
  const { itemString } = await lab
    .consumer()
    .window()
    .resource({
      clientData: { requestVerb: "PUT" },
      formParameters: [{ name: "a", value: "1" }, { name: "a", value: "2" }, { name: "a" }],
      uploadContexts: [{ mimeType: "application/json", uploadData: Buffer.from('{"a":1}') }],
    });
  expect(JSON.parse(itemString)).toEqual(["PUT", ["1", "2", ""], "application/json", '{"a":1}']);
});

test("bytes, status and headers go to the consumer", async () => {
  const bytes = Buffer.from([0, 255, 13, 10]);
  script((_, response) => {
    response.setContentType("image/png");
    response.setStatus(201);
    response.setProperty("Content-Disposition", "attachment");
    response.write(bytes);
  });
  const resource = await lab.consumer().window().resource();
  expect(resource).toMatchObject({ mimeType: "image/png", itemBinary: bytes, requiresRewriting: false });
  expect(Object.fromEntries(resource.clientAttributes.map(({ name, value }) => [name.toLowerCase(), value]))).toEqual({
    "content-disposition": "attachment",
    "portlet.http-status-code": "201",
  });
});

test("text that XML cannot carry goes as bytes, with its charset", async () => {
  script((_, response) => (response.setContentType("text/csv"), response.write("é\x1e wsrp_rewrite_")));
  expect(await lab.consumer().window().resource()).toMatchObject({
    mimeType: expect.stringMatching(/^text\/csv; ?charset=utf-8$/i),
    itemBinary: Buffer.from("é\x1e wsrp_rewrite_"),
    requiresRewriting: true,
  });
});

test("a resource may store preferences, and under readOnly fails with a fault that it declares", async () => {
  script(painting("red"));
  const consumer = await lab.registered();
  const window = consumer.window();
  await expect(window.resource()).rejects.toMatchObject({
    fault: "OperationFailed",
    message: expect.stringContaining("PortletStateChangeRequired"),
  });
  await window.resource({ portletStateChange: "cloneBeforeWrite" });
  expect(await consumer.get(window.handle)).toBe("red");
});

test.each(["cacheLevelPage", "cacheLevelPortlet", "cacheLevelFull"])(
  "at %s, a link keeps its parameters when Liferay sends the level as the state",
  async (level) => {
    for (const [id, year] of [
      ["report", "2024"],
      ["~p_year-1~report", null],
      [null, "20 24"],
    ]) {
      script((_, response) => {
        const url = response.createResourceURL({ year }).setCacheability(level);
        response.write(String(id ? url.setResourceID(id) : url));
      });
      const window = lab.consumer().window();
      const { resourceID, resourceState, resourceCacheability } = readToken(await window.text());
      script((request, response) =>
        response.write(
          JSON.stringify([request.getResourceID(), request.getParameter("year"), request.getCacheability()]),
        ),
      );
      for (const sent of [
        { resourceState: resourceCacheability ?? resourceState },
        { resourceState, resourceCacheability },
      ]) {
        expect(JSON.parse((await window.resource({ resourceID, ...sent })).itemString)).toEqual([id, year, level]);
      }
    }
  },
);
