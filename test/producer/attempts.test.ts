import { basic, digestToken, textToken } from "./credentials.js";
import { startLab } from "./lab.js";

const consumers = ["a", "b"].map((name) => ({ name, password: `secret-${name}` }));

test("wrong passwords of every form count together, for one name and address, until the time is up", async () => {
  const lab = await startLab({ authentication: { consumers }, limits: { attempts: 4 }, trustProxy: true });
  let port = 50_000;
  const from = (address = "192.0.2.1") => ({ "x-forwarded-for": `${address}:${port++}` });
  const call = ({ headers, header }, address) => {
    const consumer = lab.consumer({ header, headers: { ...headers, ...from(address) } });
    return consumer.post(consumer.xml("getServiceDescription"));
  };
  const forms = [
    (password) => call({ headers: basic("a", password) }),
    (password) => call({ header: textToken("a", password) }),
    (password) => call({ header: digestToken("a", password, lab.clock.now()) }),
    (password) => fetch(`${lab.url}/`, { headers: { ...basic("a", password), ...from() } }),
  ];
  const statuses = async (password) => {
    const all = [];
    for (const send of forms) all.push((await send(password)).status);
    return all;
  };
  expect(await statuses("secret-a")).toEqual([200, 200, 200, 200]);
  expect(await statuses("wrong")).toEqual([401, 500, 500, 401]);
  expect(await statuses("secret-a")).toEqual([429, 429, 429, 429]);
  expect((await forms[0]("secret-a")).headers["retry-after"]).toBe("60");
  expect((await call({ headers: basic("b", "secret-b") })).status).toBe(200);
  expect((await call({ headers: basic("a", "secret-a") }, "192.0.2.2")).status).toBe(200);
  expect(lab.logged.text().match(/too many wrong passwords/g)).toHaveLength(1);
  lab.clock.advance(61);
  expect(await statuses("secret-a")).toEqual([200, 200, 200, 200]);
});
