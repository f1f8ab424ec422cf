// What makes an application's folder a project: its package.json, its tsconfig.json and a first test.
import { readFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { packagePath } from "../../src/package-files.js";

export const TEST_STEP = "Test it, in its folder, with: npm install && npm test";

const toJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

const TSCONFIG = {
  compilerOptions: {
    target: "es2023",
    module: "preserve",
    jsx: "react-jsx",
    jsxImportSource: "wsrp-portal",
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    // Lets browser code import its styles.
    noUncheckedSideEffectImports: false,
  },
  // JSX in browser code is another library's, which a tsconfig.json in that folder names.
  exclude: ["node_modules", "WEB-INF/browser/**/*.tsx"],
};

function manifest(folder: string, name: string, hasCode: boolean): object {
  const own = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as {
    devDependencies: { typescript: string };
  };
  return {
    name,
    private: true,
    scripts: { dev: "wsrp dev", test: "node --test", ...(hasCode && { types: "tsc" }) },
    devDependencies: {
      ...(hasCode && { typescript: own.devDependencies.typescript }),
      // The package is on no registry, where its name could be anyone's.
      "wsrp-portal": `file:${relative(resolve(folder), packagePath()).replaceAll(sep, "/") || "."}`,
    },
  };
}

function firstTest(portlet: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { createTestPortal } from "wsrp-portal/testing";

test("the view mode shows the portlet's name", async (t) => {
  const portal = await createTestPortal(new URL(".", import.meta.url));
  t.after(() => portal.close());
  const window = await portal.open(${JSON.stringify(portlet)});
  assert(window.text.includes(${JSON.stringify(portlet)}), window.text);
});
`;
}

/** `portlet` is one whose view shows its name. */
export function projectFiles(folder: string, portlet: string | undefined, hasCode = true): Record<string, string> {
  const name =
    applicationNameOf(folder)
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "-")
      .replace(/^-|-$/g, "") || "portlets";
  return {
    "package.json": toJson(manifest(folder, name, hasCode)),
    ...(hasCode && { "tsconfig.json": toJson(TSCONFIG) }),
    ...(portlet !== undefined && { [`${name}.test.mjs`]: firstTest(portlet) }),
  };
}
