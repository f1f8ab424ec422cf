import { readdirSync } from "node:fs";
import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { renameWithRetry } from "../../src/rename.js";
import { tempFolder } from "../support/folders.js";

test("a rename that is refused for a moment is tried again, on Windows only", async () => {
  const folder = tempFolder({ a: "" });
  const { rename } = fs;
  let refusals = 3;
  fs.rename = (...paths) =>
    refusals-- > 0 ? Promise.reject(Object.assign(new Error("held"), { code: "EPERM" })) : rename(...paths);
  syncBuiltinESMExports();
  try {
    await expect(renameWithRetry(join(folder, "a"), join(folder, "b"), "linux")).rejects.toThrow("held");
    await renameWithRetry(join(folder, "a"), join(folder, "b"), "win32");
    expect(readdirSync(folder)).toEqual(["b"]);
  } finally {
    fs.rename = rename;
    syncBuiltinESMExports();
  }
});
