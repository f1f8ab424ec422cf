// Compiles Java against the classes that JAX-WS generates from a WSDL. It uses no test globals, so benchmarks can too.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

const JARS = `jaxws-rt jaxws-api jaxb-api jaxb-runtime jaxb-core jws-api javax.xml.soap-api saaj-impl stax-ex
  streambuffer woodstox-core stax2-api gmbal metro-policy mimepull txw2 istack-commons-runtime javax.activation
  geronimo-annotation-1.3-spec`
  .split(/\s+/)
  .map((name) => `/usr/share/java/${name}.jar`);

/** Starts sooner. Leave it out of a benchmark. */
export const QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

const CACHE = join(tmpdir(), `wsrp-test-java-${userInfo().uid}`);

/** Runs a compiler or a generator, and fails with all that it printed. */
export async function runTool(program, args) {
  try {
    await promisify(execFile)(program, args, {
      env: { ...process.env, no_proxy: "127.0.0.1", JAVA_TOOL_OPTIONS: QUICK_JVM.join(" ") },
      maxBuffer: 2 ** 26,
    });
  } catch (error) {
    throw new Error(`${program} failed:\n${error.stdout}\n${error.stderr}`, { cause: error });
  }
}

/** A folder that `fill` has filled, now or in an earlier run with the same `inputs`. */
async function cached(inputs, fill) {
  const folder = join(CACHE, inputs.reduce((hash, input) => hash.update(input), createHash("sha256")).digest("hex"));
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true, mode: 0o700 });
  const draft = mkdtempSync(`${folder}-`);
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    // Another test file may have finished the same work first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** Runs wsimport on a WSDL file or URL. With `into`, a folder of the caller's, nothing is cached. */
export async function generateJava(wsdl, into) {
  const generate = (folder) => runTool("wsimport", ["-extension", "-quiet", "-d", folder, wsdl]).then(() => folder);
  return into ? generate(into) : cached([wsdl, readFileSync(wsdl)], generate);
}

/** Compiles source files against the classes of WSDL files, or of other `folders`, and returns the class path. */
export async function compileJava({ wsdls = [], folders = [], sources }) {
  const libraries = [...(await Promise.all(wsdls.map((wsdl) => generateJava(wsdl)))), ...folders, ...JARS].join(
    delimiter,
  );
  const compile = (folder) =>
    runTool("javac", ["-encoding", "UTF-8", "-proc:none", "-cp", libraries, "-d", folder, ...sources]);
  return [await cached([libraries, ...sources.map((source) => readFileSync(source))], compile), libraries].join(
    delimiter,
  );
}

/** The arguments of `java` that run a class. */
export const javaArguments = (classPath, mainClass, ...args) => [
  "-Dsun.net.httpserver.nodelay=true",
  "-Dfile.encoding=UTF-8",
  "-cp",
  classPath,
  mainClass,
  ...args.map(String),
];
