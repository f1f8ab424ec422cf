/**
 * Old portlets reach their form as `document.forms[0]`, which the header's forms would be. So each gives way to a
 * `div`, and is put back only to be sent.
 */
export function withdrawHeaderForms(): void {
  for (const form of document.querySelectorAll<HTMLFormElement>(".site-header form")) {
    const holder = Object.assign(document.createElement("div"), { className: form.className });
    holder.append(...form.childNodes);
    form.replaceWith(holder);
    holder.addEventListener("click", ({ target }) => {
      const button = (target as Element).closest("button");
      if (!button) return;
      const sender = button.cloneNode() as HTMLButtonElement;
      form.replaceChildren(...[...holder.querySelectorAll("input")].map((field) => field.cloneNode()), sender);
      form.hidden = true;
      document.documentElement.append(form);
      form.requestSubmit(sender);
    });
  }
}
