import { remotePortlets } from "../../consumer/index.js";
import { createProducer } from "../../producer/index.js";
import { startNotesProducer } from "../operations/notes.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";

test("a second server on a data folder is refused and told of the first, and a crash leaves no lock", async () => {
  const data = tempFolder();
  const first = await startNotesProducer({ data });
  const named = `in use by a producer (process ${first.child.pid} on `;
  const [portal, backup] = await Promise.all([
    runWsrp(["portal", "--data", data, "--port", "0"]),
    runWsrp(["backup", "copy", "--data", data]),
    expect(createProducer({ data })).rejects.toThrow(named),
    expect(remotePortlets({ producers: [], data })).rejects.toThrow(named),
  ]);
  expect(portal).toMatchObject({ code: 1, stderr: expect.stringContaining(named) });
  expect(backup.code).toBe(0);
  await first.stop("SIGKILL");
  await (await createProducer({ data })).close();
});

test("a refusal within one process leaves the lock in place, and closing frees it", async () => {
  const data = tempFolder();
  const first = await createProducer({ data });
  await expect(createProducer({ data })).rejects.toThrow(`process ${process.pid}`);
  await expect(startNotesProducer({ data })).rejects.toThrow(`process ${process.pid}`);
  await first.close();
  await (await createProducer({ data })).close();
});
