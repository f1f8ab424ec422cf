// A whole portal in this process, with its real sign-in.
import { Accounts } from "../../consumer/portal/accounts/accounts.js";
import { SignIns } from "../../consumer/portal/accounts/sign-ins.js";
import { startPortal } from "../../consumer/portal/portal.js";
import { portalSettings } from "../../consumer/portal/settings.js";
import { noMetrics } from "../../src/observe/metrics.js";
import { parseSettings } from "../../src/settings/parse.js";
import { onCleanup } from "../support/cleanup.js";
import { recordingLog } from "../support/logs.js";
import { listen } from "../support/servers.js";
import { tempStore } from "../support/stores.js";
import { WebUser } from "./web-user.js";

export const PASSWORD = "four plain words here";
export const BASIC = { "basic.username": "portal", "basic.password": "pw-of-the-producer" };
export const BASIC_HEADER = `Basic ${btoa("portal:pw-of-the-producer")}`;
export const MARKUP = `<img src=x onerror="window.injected=1">&amp;'`;

/** `values` may be a function of the portal's URL. `location` is its store's. */
export async function runPortal(values = {}, { location = {}, prefix, ...more } = {}) {
  const { log, text: logged } = recordingLog();
  const store = await tempStore(location);
  const { url, close } = await listen((request, response) => service.listener(request, response));
  const settings = parseSettings(portalSettings, typeof values === "function" ? await values(url) : values, "test");
  const host = {
    store,
    log,
    metrics: noMetrics,
    baseFolder: process.cwd(),
    trustProxy: false,
    publicUrl: prefix && url + prefix,
    ...more,
  };
  const service = await startPortal(settings, host);
  onCleanup(() => service.close());
  const notes = await service.listening({ url, loopbackOnly: true });
  const accounts = new Accounts(store, settings.limits);
  return {
    url,
    store,
    accounts,
    notes,
    logged,
    setUpLink: /\S+set-up\S+/.exec(notes.join())?.[0],
    stop: () => Promise.all([close(), service.close()]),
    stranger: (headers) => new WebUser(url, headers),
    addAccount: (name, roles = [], details) => accounts.add(name, { password: PASSWORD, roles, details }),

    /** Someone signed in, with no password to hash. Their one role is their name, unless roles are given. */
    async as(name, roles = [name], details = {}) {
      const { id } = await accounts.admit({ issuer: "test", subject: name, name, roles, details });
      const user = new WebUser(url);
      user.cookies.set("wsrp_sign_in", await new SignIns(store, log, settings.limits, Buffer.alloc(0)).begin(id));
      return Object.assign(user, { id });
    },
  };
}

export async function administeredPortal(values, host) {
  const portal = await runPortal(values, host);
  return { portal, admin: await portal.as("administrator") };
}

export async function register(admin, producer, fields = {}) {
  return (await admin.get("/admin/register")).press("Connect", { name: "hr", wsdl: producer.wsdl, ...fields });
}

/** Makes a page, and puts the named portlets in its first column. */
export async function makePage(designer, title, portlets = [], fields = {}) {
  let editor = await (await designer.get("/admin/new-page")).press("Create the page", { title, ...fields });
  for (const portlet of portlets) {
    editor = await (await editor.follow("Add a portlet: Column 1")).press(`Add to the page: ${portlet}`);
  }
  return editor;
}

/** The ids of the windows in each column of the editor. */
export const columnsIn = ({ html }) =>
  html
    .split("data-column=")
    .slice(1)
    .map((column) => [...column.matchAll(/data-id="([^"]+)"/g)].map(([, id]) => id));

export const asking = (...names) => ({
  requiresRegistration: true,
  registrationPropertyDescription: {
    propertyDescriptions: names.map((name) => ({
      name: `{urn:test}${name}`,
      type: "{http://www.w3.org/2001/XMLSchema}string",
    })),
  },
});
