import { readFileSync } from "node:fs";
import { packagePath } from "../../src/package-files.js";

const keysOf = (kind: string) =>
  JSON.parse(readFileSync(packagePath("schemas", `${kind}.schema.json`), "utf8")).properties;

test("the schemas tell an editor the defaults, and that a size may have a unit", () => {
  expect(keysOf("portal").producers.items.properties.timeoutSeconds.default).toBe(10);
  const { requestBytes, xmlDepth } = keysOf("producer").limits.properties;
  expect(requestBytes).toMatchObject({ type: ["integer", "string"], default: 48 * 1024 ** 2 });
  expect(["64MB", "64 kb", "lots"].map((size) => new RegExp(requestBytes.pattern).test(size))).toEqual([
    true,
    true,
    false,
  ]);
  expect(xmlDepth.type).toBe("integer");
});
