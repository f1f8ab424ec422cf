import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../../src/package-files.js";

const pages = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const prose = (file: string): string => readFileSync(file, "utf8").replace(/^```.*?^```/gms, "");

/** As GitHub names them. */
const anchorsOf = (file: string): string[] =>
  [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const file = packagePath(path ? join(dirname(page), decodeURI(path)) : page);
  return existsSync(file) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

test("every relative link and anchor in the README and the docs resolves", () => {
  const links = pages.flatMap((page) =>
    [...prose(packagePath(page)).matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(({ page, link }) => !resolves(page, link))).toEqual([]);
});
