/** A browser with no script: it keeps cookies, and follows no redirect by itself. */
export class Visitor {
  cookies = new Map();

  constructor(url) {
    this.url = url;
  }

  get cookie() {
    return [...this.cookies.values()].join("; ");
  }

  async fetch(path, init = {}) {
    const headers = { cookie: this.cookie, ...init.headers };
    const response = await fetch(new URL(path, this.url), { redirect: "manual", ...init, headers });
    for (const set of response.headers.getSetCookie()) this.cookies.set(set.split("=")[0], set.split(";")[0]);
    return response;
  }
}
