import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const referenceDir = process.env.WSRP_REFERENCE_DIR ?? "";
export const referencePath = (...parts) => join(referenceDir, ...parts);

/** The full path of the first of these programs that is installed. */
export function findProgram(...names) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

const succeeds = (program, ...args) => spawnSync(program, args, { stdio: "ignore" }).status === 0;

/** The headless shell is the same engine without the browser's own interface, and opens a page for a third of the work. */
export const findChromium = () =>
  process.env.WSRP_CHROMIUM ?? findProgram("chromium-headless-shell", "chromium", "chromium-browser");
export const findFirefox = () => process.env.WSRP_FIREFOX ?? findProgram("firefox-esr", "firefox");
export const findPythonWith = (module) =>
  ["/usr/bin/python3", "python3"].find((p) => succeeds(p, "-c", `import ${module}`));
export const findPythonWithZeep = () => findPythonWith("zeep");

const needs = {
  reference: ["the OASIS and vendor files (set WSRP_REFERENCE_DIR)", () => referenceDir && existsSync(referenceDir)],
  chromium: ["Chromium (on PATH, or set WSRP_CHROMIUM)", findChromium],
  firefox: ["Firefox (on PATH, or set WSRP_FIREFOX)", findFirefox],
  oldLibraries: [
    "Debian's libjs-prototype and ckeditor",
    () => ["prototype", "ckeditor"].every((name) => existsSync(`/usr/share/javascript/${name}`)),
  ],
  postgres: ["PostgreSQL (set WSRP_TEST_POSTGRES to a server's URL)", () => process.env.WSRP_TEST_POSTGRES],
  postgresServer: [
    "PostgreSQL's programs, where Debian puts them",
    () => existsSync("/usr/lib/postgresql") && findProgram("psql"),
  ],
  pgbouncer: ["PgBouncer", () => findProgram("pgbouncer")],
  zeep: ["Python with zeep", findPythonWithZeep],
  php: ["PHP with its SOAP extension", () => succeeds("php", "-r", "exit(class_exists('SoapClient') ? 0 : 1);")],
  jaxws: ["a JDK and Debian's jaxws", () => findProgram("wsimport") && findProgram("javac")],
  axis: ["a JDK and Debian's libaxis-java", () => findProgram("javac") && existsSync("/usr/share/java/axis.jar")],
  jasper: [
    "a JDK and Debian's libtomcat9-java and libtaglibs-standard-impl-java",
    () =>
      findProgram("javac") &&
      ["tomcat9-jasper", "taglibs-standard-impl"].every((name) => existsSync(`/usr/share/java/${name}.jar`)),
  ],
  mono: ["Mono, with its wsdl tool and C# compiler", () => findProgram("wsdl") && findProgram("mcs")],
  wss4j: ["a JDK and Debian's libwss4j-java", () => findProgram("javac") && existsSync("/usr/share/java/wss4j.jar")],
  xmlsec: [
    "Python with xmlsec, and Debian's opensaml-schemas",
    () => existsSync("/usr/share/xml/opensaml") && findPythonWith("xmlsec"),
  ],
  nginx: ["nginx", () => findProgram("nginx")],
  w3m: ["the text browser w3m", () => findProgram("w3m")],
  prlimit: ["prlimit, from util-linux", () => findProgram("prlimit")],
  openssl: ["openssl", () => findProgram("openssl")],
};

/** A suite that needs more than Node. Where that is missing, the suite is skipped and says why. */
export function describeWith(wanted: (keyof typeof needs)[], title, body) {
  const missing = wanted.filter((need) => !needs[need][1]()).map((need) => needs[need][0]);
  if (missing.length === 0) return describe(title, body);
  describe.skip(`${title} [skipped: needs ${missing.join(" and ")}]`, () => test("the whole suite", body));
}
