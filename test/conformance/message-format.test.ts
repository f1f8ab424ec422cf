import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { MessageFormat } from "../../src/portlet/index.js";
import { tempFolder } from "../support/folders.js";
import { compileJava, javaArguments, QUICK_JVM } from "../support/jaxws.js";
import { describeWith } from "../support/needs.js";

const NUMBERS = [0, 1, 2, 2.5, 3.5, 0.15, 0.125, -1234.5678, 1234567.891, 0.00042];
const NUMBER_PATTERNS = [
  ...[
    "{0}",
    "It''s {0,number,integer}",
    "'{0}' is {0,number} {1} {2}",
    "It's {0}",
    "a } b '{''}' {0, NUMBER ,percent}",
  ],
  ...["currency", "#,##0.00", "#.##", ".##", "#", "000", "#.0", "0.0%", "'#'0 'o''clock'", "0.00;(0.00)", "¤¤ #,####.#"]
    .concat("0.00E00", "0.", "¤0.0")
    .map((style) => `{0,number,${style}}`),
  "{0,choice,0#no files|1#one file|1<{0,number,integer} files of {1}}",
  "{0,choice,-∞<below|0#it''s zero|0<'a|b'|2≤many}",
];
const DATES = [Date.UTC(2021, 0, 3, 0, 5, 9, 7), Date.UTC(1999, 11, 31, 12, 30), Date.UTC(2024, 4, 15, 23, 59, 59)];
const DATE_PATTERNS = [
  ...["{0}", "{0,date}", "{0,date,short}", "{0,date,long}", "{0,date,full}", "{0,time}", "{0,time,short}"],
  ...["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "EEEE, d MMMM yy", "EEE MMM d h:mm a Z", "yyyyMMddHHmmss", "D F u k K 'o''clock'"]
    .concat("YYYY-ww W", "MMMM")
    .map((style) => `{0,date,${style}}`),
];

test("a pattern that cannot be read, or a value of the wrong type, is named", () => {
  expect(MessageFormat.format("It''s {1,number,integer}", "", 7.5)).toBe("It's 8");
  expect(() => new MessageFormat("{name}")).toThrow("{name} has no argument number");
  expect(() => new MessageFormat("{0,money}")).toThrow('"money" is not number');
  expect(() => new MessageFormat("{0")).toThrow("not closed");
  expect(() => MessageFormat.format("{0,number}", "7")).toThrow("{0,number} needs a number");
  expect(() => MessageFormat.format("{0,date,qq}", 0)).toThrow("The letter q");
});

describeWith(["jaxws"], "against java.text.MessageFormat", () => {
  test("numbers, dates, choices and quotes come out the same", async () => {
    const cases = ["en-US", "de-DE", "fr-FR"].flatMap((locale) => [
      ...NUMBER_PATTERNS.flatMap((pattern) => NUMBERS.map((number) => [locale, pattern, String(number)])),
      ...DATE_PATTERNS.flatMap((pattern) => DATES.map((time) => [locale, pattern, `@${time}`])),
    ]);
    const input = join(tempFolder(), "cases");
    writeFileSync(input, cases.map((fields) => fields.join("\t")).join("\n"));
    const classPath = await compileJava({ sources: [join(import.meta.dirname, "Messages.java")] });
    const zone = `-Duser.timezone=${new Intl.DateTimeFormat().resolvedOptions().timeZone}`;
    const java = await promisify(execFile)("java", [
      ...QUICK_JVM,
      zone,
      ...javaArguments(classPath, "Messages", input),
    ]);
    // Versions of the locale data differ in which space they use.
    const plain = (text) => text.replace(/[\u00a0\u202f]/g, " ");
    const expected = plain(java.stdout).split("\n");
    const differences = cases.flatMap(([locale, pattern, value], i) => {
      const argument = value.startsWith("@") ? new Date(Number(value.slice(1))) : Number(value);
      const ours = plain(new MessageFormat(pattern, locale).format([argument, "text"]));
      return ours === expected[i] ? [] : `${locale} ${pattern} ${value}: ${ours}, and in Java ${expected[i]}`;
    });
    expect(differences).toEqual([]);
  });
});
