import { tempFolder } from "../support/folders.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { homePage, sectionOf, testPortal } from "./setup.js";

const ARABIC = "<p>مرحبا</p>";
const ENGLISH = "<p>Hello</p>";

describe("for an Arabic browser", () => {
  let producer;
  let portals;
  beforeAll(async () => {
    const declaring = {
      mimeType: "text/html",
      modes: ["wsrp:view"],
      windowStates: ["wsrp:normal"],
      locales: ["en", "ar"],
    };
    producer = await scriptedProducer({
      portlets: ["silent", { portletHandle: "declaring", markupTypes: [declaring] }],
    });
    const pages = [homePage(["silent", "declaring"])];
    const baseFolder = tempFolder({ "ar.json": "{}" });
    portals = {
      English: await testPortal(producer, { pages }),
      Arabic: await testPortal(producer, { pages, texts: { ar: "ar.json" } }, { baseFolder }),
    };
  });

  test.each([
    ["English", "silent", "ar-EG", ENGLISH, ""],
    ["English", "silent", "de", ENGLISH, ' lang="de"'],
    ["English", "declaring", "ar", ENGLISH, ""],
    ["English", "declaring", "ar-EG", ARABIC, ' lang="ar-EG" dir="rtl"'],
    ["English", "declaring", "ar", "<p>&#1605;</p>", ' lang="ar" dir="rtl"'],
    ["Arabic", "silent", "ar-EG", ENGLISH, ' lang="" dir="auto"'],
    ["Arabic", "declaring", "en", ENGLISH, ' lang="en" dir="ltr"'],
    ["Arabic", "declaring", "ar", ARABIC, ""],
  ])("an %s portal marks a %s portlet's %s markup %s with '%s'", async (portal, id, locale, text, due) => {
    producer.handlers.getMarkup = () => markup(text, { locale });
    const html = await portals[portal].html("/pages/home", { "accept-language": "ar-EG" });
    const [attributes] = /(?<=<div class="window-body)[^>]*/.exec(sectionOf(html, id));
    expect(attributes.match(/ (lang|dir)="[^"]*"/g)?.join("") ?? "").toBe(due);
  });
});
