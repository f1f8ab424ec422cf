// The pair of fields in which a password is chosen.
import { html, type Html } from "../../../src/text/html.js";
import { SHORTEST_PASSWORD } from "../accounts/index.js";
import { PortalError } from "../text/index.js";
import { input, type Form } from "../ui/index.js";

export function newPasswordFields(form: Form, label: string): Html {
  const { text } = form;
  const attributes = html`required minlength="${SHORTEST_PASSWORD}" autocomplete="new-password"`;
  const hint = text("people.passwordHint", { least: SHORTEST_PASSWORD });
  return html`${input(form, "password", label, { type: "password", attributes, hint })}
${input(form, "again", text("people.passwordAgain"), { type: "password", attributes })}`;
}

export function newPassword(form: Form): string {
  if (form.exact("password") !== form.exact("again"))
    throw new PortalError("people.passwordsDiffer", { field: "again" });
  return form.exact("password");
}
