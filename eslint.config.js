import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Forbids the files under `folder` to import from the named folders, and from the named packages. */
function mayNotImport(folder, folders, packages = []) {
  const message = `${folder}/ may not depend on this; see "Import directions" in docs/architecture.md.`;
  const regex = `^(\\.\\./)+(src/|consumer/)?(${folders.join("|")})/`;
  const selector = `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`;
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex, message }], paths: packages.map((name) => ({ name, message })) },
      ],
      "no-restricted-syntax": ["error", { selector, message }],
    },
  };
}

const aboveShared = ["producer", "consumer", "cli"];
const producerSide = ["producer", "container", "portlet", "testing", "cli"];

export default defineConfig(
  { ignores: ["dist", "**/.wsrp"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,producer,consumer,cli}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], languageOptions: { globals: { ...globals.jest, ...globals.browser } } },
  { files: ["consumer/browser/**", "examples/**/*.js"], languageOptions: { globals: globals.browser } },
  mayNotImport("src", aboveShared),
  mayNotImport("src/protocol", [...aboveShared, "container", "portlet", "store"]),
  mayNotImport("src/portlet", [...aboveShared, "container", "protocol", "store"]),
  mayNotImport("src/container", [...aboveShared, "protocol", "store"]),
  mayNotImport("producer", ["consumer", "cli"]),
  mayNotImport("consumer", producerSide),
  mayNotImport("consumer/client", [...producerSide, "page", "portal", "probe", "store"], ["express"]),
  mayNotImport("consumer/page", [...producerSide, "portal", "probe"], ["express"]),
);
