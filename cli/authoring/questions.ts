// What `wsrp new` needs to know, from flags or by asking.
import { createInterface } from "node:readline/promises";
import type { Readable, Writable } from "node:stream";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { UserError } from "../../src/user-error.js";
import { checkTarget } from "./target-folder.js";

export interface NewFlags {
  name?: string;
  title?: string;
  modes?: string;
  preference?: string[];
  templates?: boolean;
  yes?: boolean;
}

export interface Plan {
  folder: string;
  name: string;
  title: string;
  /** Starts with `view`. */
  modes: string[];
  preferences: Map<string, string>;
  templates: boolean;
}

function readText(text: string): string {
  if (!text.trim() || /\p{Cc}/u.test(text)) throw new UserError("expected one line of text");
  return text.trim();
}

function readName(text: string): string {
  if (/^\p{L}[\p{L}\p{N}_ .-]{0,99}$/u.test(text.trim())) return text.trim();
  throw new UserError("expected a letter, and then letters, digits, spaces, dots or hyphens");
}

function readModes(text: string): string[] {
  const modes = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((mode) => mode && mode !== "none");
  const wrong = modes.find((mode) => !/^[a-z][a-z0-9_]*$/.test(mode));
  if (wrong) throw new UserError(`"${wrong}" cannot be a mode; expected names such as edit,help`);
  return [...new Set(["view", ...modes])];
}

function readPreference(text: string): [string, string] {
  const [, name, value = ""] = /^\s*([\p{L}_][\p{L}\p{N}_.-]*)\s*(?:=(\P{Cc}*))?$/u.exec(text) ?? [];
  if (!name) throw new UserError("expected name=value, such as rows=10");
  return [name, value.trim()];
}

export function toClassName(text: string): string {
  const name = (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
  return /^\p{L}/u.test(name) ? name : `Portlet${name}`;
}

function fromFlag<T>(flag: string, text: string, read: (text: string) => T): T {
  try {
    return read(text);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${flag}: ${error.message}`) : error;
  }
}

/** Without a terminal, what the flags leave open takes its default. */
export async function planApplication(
  folderArgument: string | undefined,
  flags: NewFlags,
  terminal?: { input: Readable; output: Writable },
): Promise<Plan> {
  const prompt = terminal && createInterface(terminal);
  const lines = prompt?.[Symbol.asyncIterator]();
  async function ask<T>(question: string, fallback: string, read: (text: string) => T): Promise<T> {
    if (!prompt || !lines) return read(fallback);
    prompt.setPrompt(fallback ? `${question} (${fallback}): ` : `${question}: `);
    for (;;) {
      prompt.prompt();
      const line = await lines.next();
      if (line.done) throw new UserError("stopped before the last question; nothing was made");
      try {
        return read(line.value.trim() || fallback);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        terminal.output.write(`  ${error.message}\n`);
      }
    }
  }
  const settle = async <T>(
    flag: "name" | "title" | "modes",
    question: string,
    fallback: string,
    read: (text: string) => T,
  ): Promise<T> =>
    flags[flag] === undefined ? ask(question, fallback, read) : fromFlag(`--${flag}`, flags[flag], read);

  try {
    const folder =
      folderArgument === undefined
        ? await ask("Folder", flags.name ? toClassName(flags.name).toLowerCase() : "hello", checkTarget)
        : checkTarget(folderArgument);
    const name = await settle("name", "Portlet name", toClassName(applicationNameOf(folder)), readName);
    const title = await settle("title", "Title", name, readText);
    const preferences = new Map(flags.preference?.map((text) => fromFlag("--preference", text, readPreference)));
    while (!flags.preference) {
      const entry = await ask(
        "Preference as name=value, or nothing to go on",
        "",
        (text) => text && readPreference(text),
      );
      if (!entry) break;
      preferences.set(...entry);
    }
    const question = "Modes besides view, of edit, help, about, config, edit_defaults, preview, print";
    const modes = await settle("modes", question, preferences.size ? "edit" : "none", readModes);
    return { folder, name, title, modes, preferences, templates: flags.templates ?? false };
  } finally {
    prompt?.close();
  }
}
