// Every route below /admin, and the role that it needs.
import { Router } from "express";
import type { Store } from "../../../src/store/store.js";
import type { PageEngine } from "../../page/index.js";
import { ADMINISTRATOR, DESIGNER, type Accounts } from "../accounts/index.js";
import type { Tickets } from "../http/index.js";
import type { WindowOutcomes } from "../outcomes/index.js";
import type { PageServer, SeenNeeds } from "../pages/index.js";
import type { SignInSettings } from "../sign-in/index.js";
import type { StoredSite, WriterLimits } from "../site/index.js";
import { requireRole, Screen, screenRoute } from "../ui/index.js";
import { addAccount, editAccount, listAccounts, removeAccount } from "./accounts/index.js";
import { showHealth, showWaterfall, traceProducer } from "./health/index.js";
import { listHistory, listRemoved, restore, revertPage } from "./history/index.js";
import { AdminSite } from "./lookup/index.js";
import { showOverview } from "./overview.js";
import {
  addText,
  createPage,
  deletePage,
  duplicatePage,
  editPageSettings,
  editWindow,
  enterDefaults,
  listPages,
  moveInEditor,
  orderPage,
  removeWindow,
  resetDefaults,
  serveDefaults,
  servePageAs,
  showEditor,
  showSiteAs,
} from "./pages/index.js";
import { enterPreview, placePortlet, servePreview, showRepository } from "./portlets/index.js";
import {
  confirmReregistration,
  editProducer,
  listProducers,
  reconnect,
  registerProducer,
  removeProducer,
  setDisabled,
  showProducer,
  showRegistered,
} from "./producers/index.js";
import { editSettings, SiteTransfer } from "./settings/index.js";
import { KnownRoles, SingleWindows } from "./widgets/index.js";

type Handler = (screen: Screen, site: AdminSite) => unknown;

interface Methods {
  get?: Handler;
  post?: Handler;
  /** A portlet's own URLs below the path, by any method. The page engine reads their bodies, and checks their tokens. */
  portletUrls?: Handler;
  /** Whether the form takes a file. It may then be as large as an import, and its screen checks the file's size. */
  uploads?: boolean;
}

/** What the routes hand out. A screen gets only those that its signature names. */
interface Services {
  signIn: SignInSettings;
  limits: WriterLimits & { screenFormBytes: number; importBytes: number };
  baseFolder: string;
  store: Store;
  engine: PageEngine;
  accounts: Accounts;
  pages: PageServer;
  tickets: Tickets;
  seenNeeds: SeenNeeds;
  outcomes?: WindowOutcomes;
}

const form = (handler: Handler): Methods => ({ get: handler, post: handler });

/** A handler that calls `show` with these services after the screen and the site. */
function using<Rest extends unknown[]>(
  show: (screen: Screen, site: AdminSite, ...rest: Rest) => unknown,
  ...rest: Rest
): Handler {
  return (screen, site) => show(screen, site, ...rest);
}

/** By role, and then by path. */
export function adminRoutes({
  signIn,
  limits,
  baseFolder,
  store,
  engine,
  accounts,
  pages,
  tickets,
  outcomes,
}: Services): Record<string, Record<string, Methods>> {
  const roles = new KnownRoles(accounts, signIn);
  const windows = new SingleWindows(engine, pages);
  const transfer = new SiteTransfer({ store, baseFolder }, limits, engine, tickets, roles);
  return {
    [DESIGNER]: {
      "/": { get: using(showOverview, accounts) },
      "/portlets": { get: showRepository },
      "/place": form(placePortlet),
      "/preview": { get: using(enterPreview, windows) },
      "/preview/:choice": { portletUrls: using(servePreview, windows) },
      "/new-page": form(using(createPage, roles)),
      "/pages": { get: listPages },
      "/pages/:page": { get: showEditor, post: moveInEditor },
      "/pages/:page/order": { post: orderPage },
      "/pages/:page/settings": form(using(editPageSettings, roles)),
      "/pages/:page/duplicate": form(using(duplicatePage, store, engine)),
      "/pages/:page/delete": form(deletePage),
      "/pages/:page/new-text": form(using(addText, roles)),
      "/pages/:page/windows/:window": form(using(editWindow, roles)),
      "/pages/:page/windows/:window/remove": form(removeWindow),
      "/pages/:page/windows/:window/defaults": {
        get: using(enterDefaults, windows),
        post: using(resetDefaults, windows),
      },
      "/view-as/:who": { get: using(showSiteAs, roles) },
      "/view-as/:who/:page": { portletUrls: using(servePageAs, roles, pages) },
      "/defaults/:page/:window": { portletUrls: using(serveDefaults, windows) },
      "/history": { get: listHistory },
      "/history/:entry": form(revertPage),
      "/removed": { get: listRemoved, post: restore },
    },
    [ADMINISTRATOR]: {
      "/register": form(using(registerProducer, tickets)),
      "/producers": { get: listProducers },
      "/producers/:name": { get: showProducer },
      "/producers/:name/registered": { get: showRegistered },
      "/producers/:name/edit": form(using(editProducer, tickets, roles)),
      "/producers/:name/refresh": { post: using(reconnect, "refresh") },
      "/producers/:name/reregister": { get: confirmReregistration, post: using(reconnect, "reregister") },
      "/producers/:name/disable": { post: using(setDisabled, true) },
      "/producers/:name/enable": { post: using(setDisabled, false) },
      "/producers/:name/remove": form(using(removeProducer, store, engine)),
      "/producers/:name/trace": form((screen, site) => traceProducer(screen, site, store.shared)),
      "/health": { get: (screen, site) => showHealth(screen, site, outcomes, store.shared) },
      "/health/pages/:page": { get: using(showWaterfall, windows) },
      "/people": { get: using(listAccounts, accounts, roles, signIn) },
      "/people/new": form(using(addAccount, accounts, roles)),
      "/people/:id": form(using(editAccount, accounts, roles)),
      "/people/:id/remove": form(using(removeAccount, accounts, engine)),
      "/settings": { ...form(editSettings), uploads: true },
      "/settings/export": { post: (screen, site) => transfer.download(screen, site) },
      "/settings/import": { post: (screen, site) => transfer.upload(screen, site), uploads: true },
    },
  };
}

export function adminRouter(site: StoredSite, services: Services): Router {
  const withSite = (handler: Handler) => async (screen: Screen) =>
    handler(
      screen,
      new AdminSite(
        await site.current(),
        site,
        services.engine.producers,
        services.seenNeeds,
        (await services.outcomes?.read("failed")) ?? (() => undefined),
        { name: screen.require().name, via: "browser" },
      ),
    );
  const { screenFormBytes, importBytes } = services.limits;
  // Between the steps of an import its file travels in the form, in base64 twice over.
  const uploadBytes = 2 * importBytes + screenFormBytes;
  const router = Router();
  for (const [role, routes] of Object.entries(adminRoutes(services))) {
    // The roles come in rising order, and each guard stands before all that follows.
    router.use(requireRole(role));
    for (const [path, { get, post, portletUrls, uploads }] of Object.entries(routes)) {
      if (get) router.get(path, screenRoute(screenFormBytes, withSite(get)));
      if (post && uploads) router.post(path, screenRoute(uploadBytes, withSite(post), "importBytes"));
      else if (post) router.post(path, screenRoute(screenFormBytes, withSite(post)));
      if (portletUrls) router.use(path, (request) => withSite(portletUrls)(new Screen(request)));
    }
  }
  return router;
}
