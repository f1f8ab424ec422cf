// A Maven or Gradle source tree, laid out as its build would lay out the archive.
import { existsSync } from "node:fs";
import { cp, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DESCRIPTOR } from "../../src/container/loading/location.js";

/** Gives `work` the application's path, and those of its Java sources. Any other `source` is passed as it is. */
export async function withAssembled<T>(
  source: string,
  work: (path: string, javaFiles: string[]) => Promise<T>,
): Promise<T> {
  const main = (folder: string): string => join(source, "src", "main", folder);
  if (existsSync(join(source, DESCRIPTOR)) || !existsSync(join(main("webapp"), DESCRIPTOR))) return work(source, []);
  const assembled = await mkdtemp(join(tmpdir(), "wsrp-maven-"));
  try {
    const classes = join(assembled, "WEB-INF", "classes");
    await cp(main("webapp"), assembled, { recursive: true });
    if (existsSync(main("resources"))) await cp(main("resources"), classes, { recursive: true });
    const java = existsSync(main("java")) ? await readdir(main("java"), { recursive: true }) : [];
    for (const file of java.filter((name) => name.endsWith(".properties"))) {
      await cp(join(main("java"), file), join(classes, file), { force: false });
    }
    return await work(
      assembled,
      java.map((file) => join(main("java"), file)),
    );
  } finally {
    await rm(assembled, { recursive: true, force: true });
  }
}
