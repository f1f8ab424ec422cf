import { join } from "node:path";
import { z } from "zod";
import { loadSettings } from "../../cli/config/load.js";
import { count, seconds } from "../../src/settings/fields.js";
import { tempFolder } from "../support/folders.js";

const schema = z.strictObject({
  producers: z.array(z.strictObject({ name: z.string(), timeoutSeconds: seconds.default(10) })).default([]),
  limits: z.strictObject({ maxThings: count.default(5) }).prefault({}),
});

async function load(name, content, flags = {}, environment = {}) {
  const folder = tempFolder({ [name]: content });
  Object.assign(process.env, environment);
  try {
    return { folder, ...(await loadSettings("portal", schema, { config: join(folder, name), ...flags })) };
  } catch (error) {
    throw new Error(error.message.replace(`${folder}/`, ""), { cause: error });
  } finally {
    for (const key of Object.keys(environment)) delete process.env[key];
  }
}

const JSON_TEXT = '{\n\t"port": 8080,\n\t"producers": [{ "name": "Zürich", "timeoutSeconds": 2.5 }]\n}\n';
const YAML_TEXT = "port: 8080\nproducers:\n  - name: Zürich\n    timeoutSeconds: 2.5\n";

describe.each([
  ["c.json", JSON_TEXT],
  ["c.yaml", YAML_TEXT],
])("%s as people save it", (name, text) => {
  test.each([
    ["clean", text],
    ["with a byte-order mark", `\ufeff${text}`],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with numbers in quotes", text.replace(/8080|2\.5/g, '"$&"')],
    ["with a comment", `${name.endsWith("json") ? "//" : "#"} see http://example.com\n${text}`],
  ])("%s", async (_, content) => {
    const { own, server } = await load(name, content);
    expect([server.port, own.producers]).toEqual([8080, [{ name: "Zürich", timeoutSeconds: 2.5 }]]);
  });

  test("in a code page, which is ambiguous", async () => {
    await expect(load(name, Buffer.from(text, "latin1"))).rejects.toThrow(`${name}: line 3 is not valid UTF-8; save`);
  });
});

test.each([
  [
    "c.yaml",
    "producers:\n  - name: a\n    timeout: 2\n",
    "c.yaml:3: producers[0].timeout: unknown key; did you mean timeoutSeconds?",
  ],
  ["c.yaml", "\nport: eighty\n", "c.yaml:2: port: expected a port number from 0 to 65535"],
  ["c.yaml", "producers:\n  - timeoutSeconds: 2\n", "c.yaml:2: producers[0].name: missing; expected string"],
  ["c.yaml", "port: 1\nport: 2\n", "c.yaml:2: not valid YAML: a key is given twice"],
  ["c.yaml", "- a\n", "c.yaml: expected keys and values"],
  ["c.json", '{\n"secretKey": hunter2 }', "c.json:2: not valid JSON: text must be in straight double quotes"],
  [
    "c.json",
    '{ "database": { "env": "NOT_SET_ANYWHERE" } }',
    "c.json:1: database: the environment variable NOT_SET_ANYWHERE is not set",
  ],
])("%s holding %j is refused in one line", async (name, content, message) => {
  expect((await load(name, content).catch((error) => error)).message).toBe(message);
});

test("flags come before the environment, and that before the file", async () => {
  const file = "port: 1\nhost: file\npublicUrl: http://file/\nlimits: { maxThings: 1 }\n";
  const { server, own } = await load(
    "c.yaml",
    file,
    { port: "3" },
    { WSRP_PORT: "2", WSRP_HOST: "env", WSRP_LIMITS_MAX_THINGS: "2" },
  );
  expect([server.port, server.host, server.publicUrl, own.limits.maxThings]).toEqual([3, "env", "http://file", 2]);
});

test("a bad value is blamed on where it came from", async () => {
  await expect(load("c.yaml", "port: 1", {}, { WSRP_PORT: "x" })).rejects.toThrow(/^WSRP_PORT: port: expected/);
  await expect(load("c.yaml", "", { publicUrl: "x" })).rejects.toThrow(/^--public-url: publicUrl: expected an http/);
});

test("a file's paths start from its folder, and a flag's store replaces the file's", async () => {
  const { folder, server } = await load("c.yaml", "data: here");
  expect(server.data).toBe(join(folder, "here"));
  expect((await load("c.yaml", "data: here", { database: "postgres://x" })).server.data).toBeUndefined();
});
