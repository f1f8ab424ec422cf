// Which folder may import which. "Import directions" in docs/architecture.md gives the same rules in words.

const SOURCE = "^(src|producer|consumer|cli)/";

/** What the portal and its scripts say to each other. It imports nothing, so that a browser's bundle can hold it. */
const UPDATE_PROTOCOL = "update-protocol.ts";

const anyOf = (names) => `(${names.join("|")})`;

/** Forbids the files under `folder` to import those whose path starts with one of `targets`. */
const mayNotImport = (folder, targets) => ({
  name: "direction",
  comment: `${folder}/ may not depend on this`,
  severity: "error",
  from: { path: `^${folder}/` },
  to: { path: `^${anyOf(targets)}/` },
});

/** Outsiders import `folder` only through its index.ts, or through one of `otherEntries`. */
const enteredByIndex = (folder, otherEntries = []) => ({
  name: "entry-file",
  comment: `import ${folder}/index.ts, and export from there what you need`,
  severity: "error",
  from: { path: SOURCE, pathNot: `^${folder}/` },
  to: { path: `^${folder}/`, pathNot: `^${folder}/${anyOf(["index.ts", ...otherEntries])}$` },
});

/** The folders of `parent`, in rows. Each imports only from the rows after its own, and none imports the parent's files. */
function layers(parent, rows) {
  return rows.flatMap((row, index) =>
    row.flatMap((name) => [
      enteredByIndex(`${parent}/${name}`),
      {
        name: "layers",
        comment: `${parent}/${name}/ may import only the folders below it`,
        severity: "error",
        from: { path: `^${parent}/${name}/` },
        to: {
          path: `^${parent}/`,
          pathNot: `^${parent}/${anyOf([name, ...rows.slice(index + 1).flat()])}/|${UPDATE_PROTOCOL}`,
        },
      },
    ]),
  );
}

const EXPRESS = "node_modules/(@types/)?express";

export default {
  forbidden: [
    // The interfaces of JSR 286 refer to one another: a request has a session, whose context dispatches requests.
    { name: "circle-of-files", severity: "error", from: { pathNot: "^src/portlet/" }, to: { circular: true } },
    {
      name: "circle-of-files-at-run-time",
      severity: "error",
      from: { path: "^src/portlet/" },
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    { name: "circle-of-folders", severity: "error", scope: "folder", from: { path: SOURCE }, to: { circular: true } },
    { name: "unresolved", severity: "error", from: {}, to: { couldNotResolve: true } },

    mayNotImport("src", ["producer", "consumer", "cli"]),
    mayNotImport("src/protocol", ["src/container", "src/portlet", "src/store"]),
    mayNotImport("src/portlet", ["src/container", "src/protocol", "src/store"]),
    mayNotImport("src/container", ["src/protocol", "src/store"]),
    mayNotImport("producer", ["consumer", "cli"]),
    mayNotImport("consumer", ["producer", "src/container", "src/portlet", "src/testing", "cli"]),
    mayNotImport("consumer/client", ["consumer/(page|portal|middleware|probe|tap|rules)", "src/store", EXPRESS]),
    mayNotImport("consumer/page", ["consumer/(portal|middleware|probe|tap|rules)", EXPRESS]),
    mayNotImport("consumer/rules", ["consumer/(portal|middleware|probe|tap)"]),
    mayNotImport("consumer/middleware", ["consumer/portal", EXPRESS]),
    mayNotImport("consumer/browser", ["consumer/(client|page|middleware|probe|tap|rules)"]),
    mayNotImport("consumer/portal/(site|accounts|history)", ["consumer/portal/http", EXPRESS]),

    enteredByIndex("consumer/middleware"),
    enteredByIndex("consumer/page", ["model/index.ts"]),
    ...layers("consumer/page", [
      ["render", "action", "resource"],
      ["window"],
      ["request"],
      ["preferences", "sessions"],
      ["markup", "producers"],
      ["url"],
      ["model"],
    ]),
    enteredByIndex("consumer/portal", ["site/index.ts", "accounts/index.ts", "history/index.ts", UPDATE_PROTOCOL]),
    ...layers("consumer/portal", [
      ["admin", "publish"],
      ["pages", "sign-in"],
      ["ui"],
      ["site", "accounts", "outcomes"],
      ["history"],
      ["http"],
      ["text"],
    ]),
    ...layers("consumer/portal/admin", [
      ["accounts", "health", "history", "producers", "settings"],
      ["portlets"],
      ["pages"],
      ["lookup"],
      ["widgets"],
    ]),
  ],
  options: {
    // Imports of types count too: a reader has to follow them all the same.
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
