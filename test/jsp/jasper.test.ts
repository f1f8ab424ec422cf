// The same JSPs and data, rendered by Tomcat's Jasper with Apache's JSTL and by their converted templates.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/package-files.js";
import { createTestPortal } from "../../src/testing/index.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { convertInPlace } from "./convert.js";
import { expressions } from "./expressions.js";

const TOMCAT =
  "api annotations-api catalina coyote el-api jasper jasper-el jaspic-api jni jsp-api juli servlet-api util util-scan";
const JARS = [
  ...TOMCAT.split(" ").map((name) => `tomcat9-${name}`),
  "eclipse-jdt-core",
  "taglibs-standard-spec",
  "taglibs-standard-impl",
];
const SLOW = 400_000;

async function startTomcat(webapp) {
  const options = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.language=en", "-Duser.country=US"];
  const classPath = JARS.map((name) => `/usr/share/java/${name}.jar`).join(":");
  const skip = "-Dtomcat.util.scan.StandardJarScanFilter.jarsToSkip=tomcat*,eclipse*";
  const child = spawn("java", [
    ...options,
    skip,
    "-cp",
    classPath,
    packagePath("test/jsp/jasper/Serve.java"),
    webapp,
    tempFolder(),
  ]);
  onCleanup(() => child.kill());
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
  const port = /port (\d+)/.exec(printed)?.[1];
  if (!port) throw new Error(`Tomcat did not start: ${log}`);
  return `http://127.0.0.1:${port}`;
}

describeWith(["jasper"], "converted pages write what Jasper writes", () => {
  const generated = expressions(1000);
  let pages, webapp, tomcat, portal;

  beforeAll(async () => {
    const lines = generated.map((each) => `<c:catch var="e">\${${each}}</c:catch>\${empty e ? '' : 'fails'}\n`);
    const libraries =
      '<%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>' +
      '<%@ taglib prefix="fn" uri="http://java.sun.com/jsp/jstl/functions" %>';
    webapp = tempFolder({ "generated.jsp": libraries + lines.join("") });
    cpSync(packagePath("test/jsp/jasper/webapp"), webapp, { recursive: true });
    [tomcat, pages] = await Promise.all([startTomcat(webapp), convertInPlace(webapp)]);
    portal = await createTestPortal(webapp, { locale: "en-US" });
    onCleanup(() => portal.close());
  }, SLOW);

  async function renderBoth(page) {
    const reply = await fetch(`${tomcat}/${page}?q=one&q=two`, { headers: { "accept-language": "en-US" } });
    const theirs = await reply.text();
    if (!reply.ok) throw new Error(theirs.replace(/<style.*<\/style>|<[^>]*>/g, " ").slice(0, 1500));
    const window = await portal.open("Pages", { parameters: { page: `/${page}`, q: ["one", "two"] } });
    return [window.markup, theirs];
  }

  test("nothing is left to do, and each line keeps its number", () => {
    expect(pages.flatMap(({ findings }) => findings.filter(({ kind }) => kind !== "differs"))).toEqual([]);
    for (const { source, template } of pages.filter((page) => !page.source.endsWith("x"))) {
      expect([source, template.split("\n").length]).toEqual([
        source,
        readFileSync(join(webapp, source), "utf8").split("\n").length,
      ]);
    }
  });

  test.each(["core.jsp", "formats.jsp", "tags.jsp", "document.jspx", "configured.jsp", "ignored.jsp", "forward.jsp"])(
    "%s, but for the amount of white space",
    async (page) => {
      // Servlets put the session's id into a URL until they have seen their cookie.
      const words = (text) =>
        text
          .replace(/;jsessionid=\w+/g, "")
          .trim()
          .split(/\s+/);
      const [ours, theirs] = (await renderBoth(page)).map(words);
      expect(ours).toEqual(theirs);
    },
    SLOW,
  );

  test(
    "generated expressions, which also fail alike",
    async () => {
      const [ours, theirs] = (await renderBoth("generated.jsp")).map((text) => text.split("\n"));
      const results = generated.map((expression, i) => ({ expression, ours: ours[i], theirs: theirs[i] }));
      expect(results.filter((result) => result.ours !== result.theirs)).toEqual([]);
      expect(theirs.filter((line) => line !== "fails").length).toBeGreaterThan(generated.length / 2);
    },
    SLOW,
  );
});
