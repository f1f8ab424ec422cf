// Counts in their right form, and advice in the screen's own words.
import { join } from "node:path";
import { adviceFor } from "../../consumer/client/advice.js";
import { CallError } from "../../consumer/client/call-error.js";
import { withFieldNames } from "../../consumer/portal/admin/lookup/advice.js";
import { Texts } from "../../consumer/portal/text/index.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { tempFolder } from "../support/folders.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { administeredPortal, makePage, register } from "./setup.js";

function textIn(locale, words) {
  const file = join(tempFolder({ "words.json": JSON.stringify(words) }), "words.json");
  return new Texts({ [locale]: file }, locale, ".").choose(locale);
}
const forCounts = (text, key, ...counts) => counts.map((count) => text(key, { count }));

test("a count takes the form that its language has for it", () => {
  const russian = textIn("ru", {
    "pages.below": "{count} страниц",
    "pages.below.one": "{count} страница",
    "pages.below.few": "{count} страницы",
    "count.pages": "Страницы",
  });
  expect(forCounts(russian, "pages.below", 21, 3, 11)).toEqual(["21 страница", "3 страницы", "11 страниц"]);
  // A translation with one form keeps it, and what is not translated follows the English rules.
  expect(forCounts(russian, "count.pages", 1)).toEqual(["Страницы"]);
  expect(forCounts(russian, "count.people", 1, 21)).toEqual(["Person", "People"]);
  expect(() => textIn("ru", { "pages.below.few": "{many}" })).toThrow("{many} is not one of this text's blanks");
});

test("the overview counts one of each in the singular", async () => {
  const { admin } = await administeredPortal();
  await register(admin, await scriptedProducer());
  await makePage(admin, "Home");
  expect((await admin.get("/admin")).text).toMatch(/1 Page\s*3 Portlets\s*1 Producer\s*1 Person/);
});

test("advice names a key only where the form has no field for it", () => {
  const text = textIn("en", {});
  const kinds = ["timeout", "unreachable", "tls", "unreadable", "too-large", "wsdl", "unsupported", "busy"];
  const codes = [
    "ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED",
    "ERR_TLS_CERT_ALTNAME_INVALID",
    "SELF_SIGNED_CERT_IN_CHAIN",
  ];
  const errors = [
    ...kinds.map((kind) => new CallError(kind, "")),
    ...codes.map((code) => new CallError("tls", "", { cause: Object.assign(new Error(), { code }) })),
    ...[302, 401, 404, 407].map((status) => Object.assign(new CallError("http", ""), { status })),
    ...["InvalidRegistration", "MissingParameters"].map((name) => new WsrpFault(name, "")),
  ];
  const advice = errors.map((error) => withFieldNames(text, adviceFor(error))).join("\n");
  expect(advice).toContain("as “Certificate authority” (under Certificates).");
  expect(advice).toContain("needs an outgoing proxy, set “Outgoing HTTP proxy” (under Advanced).");
  const rest = advice.replace(/\S+ \(set in a configuration file or an import\)/g, "");
  expect(rest).not.toMatch(/[a-z]\.[a-z]|[a-z][A-Z]|\b(basic|endpoints|limits|wsdl)\b|under proxy/);
});

test("a failure names the form's fields, but the keys of a producer that the file manages", async () => {
  const producer = await scriptedProducer();
  await producer.stop();
  const { admin } = await administeredPortal({ producers: [{ name: "filed", wsdl: producer.wsdl }] });
  const refused = await register(admin, producer);
  expect(refused.text).toContain("set “Address of the ports” (under Advanced)");
  expect(refused.text).not.toContain("endpoints.origin");
  expect((await admin.get("/admin/producers/filed")).text).toContain("set endpoints.origin");
});
