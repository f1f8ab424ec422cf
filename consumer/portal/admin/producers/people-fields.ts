// What a producer is told about people: their user categories, and the profile fields that it may see.
import { html, type Html } from "../../../../src/text/html.js";
import type { Connection } from "../../../client/remote/index.js";
import { DETAILS, PROFILE_FIELDS, splitNames } from "../../accounts/index.js";
import { withValue, type WrittenSettings } from "../../site/index.js";
import { choices, input, type Choice, type Form } from "../../ui/index.js";

const FIELD = "categories:";

export function peopleValues({ userCategories = {}, profileFields }: WrittenSettings): Record<string, unknown> {
  const mapped = Object.entries(userCategories as WrittenSettings).map(([role, names]) => [
    FIELD + role,
    [names].flat().join(", "),
  ]);
  return { ...(Object.fromEntries(mapped) as WrittenSettings), profileFields };
}

export function readPeople(form: Form, before: WrittenSettings): WrittenSettings {
  const mapped = [...form.values.keys()]
    .filter((field) => field.startsWith(FIELD) && form.get(field))
    .map((field) => [field.slice(FIELD.length), splitNames(form.get(field))]);
  const fields = form.all("profileFields");
  const written = withValue(before, ["userCategories"], Object.fromEntries(mapped));
  return withValue(written, ["profileFields"], fields.length ? fields : undefined);
}

export function peopleFields(form: Form, roles: string[], connection: Connection | undefined): Html {
  const { text } = form;
  const portlets = [...(connection?.portlets.values() ?? [])];
  const wanted = new Set(portlets.flatMap(({ userProfileItems }) => userProfileItems ?? []));
  const labels = new Map(DETAILS.map((detail) => [PROFILE_FIELDS[detail], text(`detail.${detail}`)]));
  const items = [...new Set([...labels.keys(), ...form.all("profileFields")])].map((path): Choice => {
    const mark = wanted.has(path) && html` <span class="badge">${text("producers.askedFor")}</span>`;
    return [path, html`${labels.get(path) ?? path}${mark}`];
  });
  const categories = new Set([
    ...(connection?.description.userCategoryDescriptions ?? []).map(({ itemName }) => itemName),
    ...portlets.flatMap(({ userCategories }) => userCategories ?? []),
  ]);
  const hint = categories.size
    ? text("producers.categoriesKnown", { names: [...categories].slice(0, 50).join(", ") })
    : text("producers.categoriesNone");
  return html`${choices(form, "profileFields", text("producers.profile"), items, { hint: text("producers.profileHint"), look: "inline" })}
<fieldset class="pairs"><legend>${text("producers.categories")}</legend><p class="field-hint">${hint}</p>
${roles.map((role) => input(form, FIELD + role, role, { attributes: html`list="categories" autocomplete="off"` }))}
<datalist id="categories">${[...categories].map((name) => html`<option value="${name}"></option>`)}</datalist></fieldset>`;
}
