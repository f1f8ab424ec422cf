// Someone with a browser and no script: keeps cookies, follows redirects, and submits the forms that they were shown.
import { parse } from "parse5";

const descendants = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)]);
const attribute = (node, name) => node.attrs?.find((it) => it.name === name)?.value;
const textOf = (node) =>
  descendants(node)
    .map((child) => child.value ?? "")
    .join("")
    .replace(/\s+/g, " ")
    .trim();
const nameOf = (node) => attribute(node, "aria-label") ?? textOf(node);

function valuesOf(form) {
  const values = new URLSearchParams();
  for (const control of descendants(form).filter((node) => attribute(node, "name"))) {
    const add = (value) => values.append(attribute(control, "name"), value ?? "");
    const tickable = /checkbox|radio/.test(attribute(control, "type"));
    if (control.tagName === "textarea") add(control.childNodes[0]?.value);
    if (control.tagName === "input" && (!tickable || attribute(control, "checked") === ""))
      add(attribute(control, "value"));
    if (control.tagName === "select") {
      add(
        attribute(control.childNodes.find((it) => attribute(it, "selected") === "") ?? control.childNodes[0], "value"),
      );
    }
  }
  return values;
}

class Shown {
  constructor(user, url, response, html) {
    Object.assign(this, { user, url, html, status: response.status, headers: response.headers, path: url.pathname });
    this.nodes = descendants(parse(html));
    this.text = textOf(this.nodes.find((node) => node.tagName === "main") ?? {});
  }

  all(tag) {
    return this.nodes.filter((node) => node.tagName === tag).map(nameOf);
  }

  control(tag, name) {
    const found = this.nodes.find((node) => node.tagName === tag && nameOf(node) === name);
    if (!found) throw new Error(`${this.path} (${this.status}) has no ${tag} "${name}": ${this.text}`);
    return found;
  }

  follow(link) {
    return this.user.get(new URL(attribute(this.control("a", link), "href"), this.url));
  }

  /** What pressing a button would send. */
  form(button) {
    const pressed = this.control("button", button);
    let form = pressed;
    while (form.tagName !== "form") form = form.parentNode;
    const values = valuesOf(form);
    if (attribute(pressed, "name")) values.append(attribute(pressed, "name"), attribute(pressed, "value") ?? "");
    return { action: new URL(attribute(form, "action"), this.url), values };
  }

  /** A list gives several values, so an empty one clears a box. */
  press(button, typed = {}, init = {}) {
    const { action, values } = this.form(button);
    for (const [name, value] of Object.entries(typed)) {
      values.delete(name);
      for (const one of [value].flat()) values.append(name, one);
    }
    return this.user.get(action, { method: "POST", body: values, ...init });
  }
}

export class WebUser {
  cookies = new Map();

  constructor(origin, headers = {}) {
    this.origin = origin;
    this.headers = headers;
  }

  async request(path, { headers, ...init } = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(new URL(path, this.origin), {
      ...init,
      headers: { cookie, ...this.headers, ...headers },
      redirect: "manual",
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  }

  async get(path, init) {
    const url = new URL(path, this.origin);
    const response = await this.request(url, init);
    const html = await response.text();
    if (!response.headers.has("location")) return new Shown(this, url, response, html);
    const next = new URL(response.headers.get("location"), url);
    if (next.hostname !== "127.0.0.1") throw new Error(`A redirect leaves this machine, for ${next}`);
    return this.get(next);
  }

  async signIn(name, password, path = "/sign-in") {
    return (await this.get(path)).press("Sign in", { name, password });
  }
}
