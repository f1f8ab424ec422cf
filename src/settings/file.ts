// Reads a JSON or YAML file as people save them. No message quotes the file, which may hold secrets.
import { readFile } from "node:fs/promises";
import { SettingsError } from "./parse.js";
import { decodeText } from "../text/decode.js";
import { codeOf, messageOf } from "../user-error.js";

export interface SettingsFile {
  values: Record<string, unknown>;
  /** The file's name, with the line of the key at `path` or of the nearest thing around it. */
  locate: (path: readonly PropertyKey[]) => string;
}

const READ_PROBLEMS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "there is no permission to read it",
};

const SYNTAX_PROBLEMS: Record<string, string> = {
  DUPLICATE_KEY: "a key is given twice",
  TAB_AS_INDENT: "YAML is indented with spaces, not tabs",
  BAD_INDENT: "wrong indentation, or a bracket that is not closed",
  BAD_DQ_ESCAPE: "a backslash within double quotes must be doubled",
  MISSING_CHAR: "a comma, colon, bracket or quote is missing",
  MULTIPLE_DOCS: "expected one document, found several",
  BLOCK_AS_IMPLICIT_KEY: "wrong indentation, or text with a colon that needs quotes",
  TAG_RESOLVE_FAILED: "text must be in straight double quotes",
};

function decode(bytes: Buffer, file: string): string {
  try {
    // A DOS end-of-file mark, and the line ends of every system.
    return decodeText(bytes)
      .replace(/\cZ\s*$/, "")
      .replace(/\r+\n?/g, "\n");
  } catch (error) {
    throw new SettingsError(`${file}: ${messageOf(error)}; save the file as UTF-8`);
  }
}

/** Editors allow comments in JSON settings. They are blanked, so that positions stay true. */
function withoutComments(json: string): string {
  const stringOrComment = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;
  return json.replace(stringOrComment, (match) => (match.startsWith('"') ? match : match.replace(/[^\n]/g, " ")));
}

export async function readSettingsFile(file: string): Promise<SettingsFile> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new SettingsError(`${file}: ${READ_PROBLEMS[codeOf(error) ?? ""] ?? messageOf(error)}`);
  });
  return parseSettingsFile(bytes, file);
}

/** One parser reads both formats, since JSON is YAML. Unlike `JSON.parse`, it reports lines and repeated keys. */
export async function parseSettingsFile(bytes: Buffer, file: string): Promise<SettingsFile> {
  const text = decode(bytes, file);
  const { isMap, isNode, isScalar, LineCounter, parseDocument } = await import("yaml");
  const isJson = /\.jsonc?$/i.test(file);
  const lineCounter = new LineCounter();
  const document = parseDocument(isJson ? withoutComments(text) : text, {
    lineCounter,
    merge: !isJson,
    schema: isJson ? "json" : "core",
  });
  const at = (offset: number): string => `${file}:${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error) {
    const problem = SYNTAX_PROBLEMS[error.code] ?? "something unexpected stands here";
    throw new SettingsError(`${at(error.pos[0])}: not valid ${isJson ? "JSON" : "YAML"}: ${problem}`);
  }
  if (document.contents && !isMap(document.contents)) throw new SettingsError(`${file}: expected keys and values`);

  const locate = (path: readonly PropertyKey[]): string => {
    if (path.length === 0) return file;
    const parent = document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
      : document.getIn(path, true);
    return isNode(node) && node.range ? at(node.range[0]) : locate(path.slice(0, -1));
  };
  try {
    // A key with nothing after it is as good as none.
    const values = document.toJS({ reviver: (_key, value) => value ?? undefined }) as
      Record<string, unknown> | undefined;
    return { values: values ?? {}, locate };
  } catch {
    throw new SettingsError(`${file}: not valid YAML: a value starts with * and names no anchor, or expands too far`);
  }
}
