// Every name that the package exports, with the types that it reaches. A change here is a change to what we promise.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

function report(types: string, folder: string): string {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: resolve(types),
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: "NodeNext", target: "ES2023", types: ["node"], skipLibCheck: true },
          files: [resolve(types)],
        },
      },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: "report",
        reportFolder: folder,
        reportTempFolder: join(folder, "draft"),
        includeForgottenExports: true,
      },
    },
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
  const text = readFileSync(join(folder, "report.api.md"), "utf8");
  const code = text
    .slice(text.indexOf("```ts"))
    .replace(/^ *\/\/ (@public.*|\(undocumented\)|\(No @package.*)\n/gm, "");
  // The message tables would fill thousands of lines, and wsdl/ records them already.
  const isTable = (block: string): boolean =>
    /^(const|function|declare namespace) /.test(block) &&
    /\b(Complex|Field|Enumeration|OperationTable)<|^declare/.test(block);
  return code
    .split(/\n{2,}/)
    .filter((block) => !isTable(block))
    .join("\n\n");
}

/** Reads the declarations in dist/, so build first. */
export function apiReports(): [path: string, text: string][] {
  const { name, exports } = JSON.parse(readFileSync("package.json", "utf8")) as {
    name: string;
    exports: Record<string, { types?: string }>;
  };
  const folder = mkdtempSync(join(tmpdir(), "wsrp-api-"));
  try {
    return Object.entries(exports).flatMap(([entry, { types }]): [string, string][] =>
      types
        ? [[`api/${entry.slice(2) || "portlet"}.md`, `# ${name}${entry.slice(1)}\n\n${report(types, folder)}`]]
        : [],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
