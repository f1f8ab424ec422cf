// Every route below /admin, and the role that it needs.
import { Router } from "express";
import { ADMINISTRATOR, DESIGNER } from "../people/roles.js";
import { only, screen, Screen } from "../screens/screen.js";
import { addAccount, editAccount, removeAccount } from "./accounts/edit.js";
import { listAccounts } from "./accounts/list.js";
import type { Admin, AdminHandler } from "./context.js";
import { showHealth } from "./health/health.js";
import { traceProducer } from "./health/trace.js";
import { showWaterfall } from "./health/waterfall.js";
import { showOverview } from "./overview.js";
import { enterDefaults, resetDefaults, serveDefaults } from "./pages/defaults.js";
import { moveInEditor, showEditor } from "./pages/editor.js";
import { listPages, orderPage } from "./pages/list.js";
import { createPage, deletePage, editPageSettings } from "./pages/settings-form.js";
import { editWindow, removeWindow } from "./pages/window-form.js";
import { placePortlet } from "./portlets/place.js";
import { enterPreview, servePreview } from "./portlets/preview.js";
import { showRepository } from "./portlets/repository.js";
import { confirmReregistration, removeProducer } from "./producers/confirm.js";
import { reconnect, setDisabled, showProducer } from "./producers/details.js";
import { editProducer } from "./producers/edit.js";
import { listProducers } from "./producers/list.js";
import { registerProducer, showRegistered } from "./producers/register.js";

interface Methods {
  get?: AdminHandler;
  post?: AdminHandler;
  /** A portlet's own URLs, by any method. The engine reads their bodies, and checks their tokens. */
  below?: AdminHandler;
}

const form = (handler: AdminHandler): Methods => ({ get: handler, post: handler });

export const ROUTES: Record<string, Record<string, Methods>> = {
  [DESIGNER]: {
    "/": { get: showOverview },
    "/portlets": { get: showRepository },
    "/place": form(placePortlet),
    "/preview": { get: enterPreview },
    "/preview/:choice": { below: servePreview },
    "/new-page": form(createPage),
    "/pages": { get: listPages },
    "/pages/:page": { get: showEditor, post: moveInEditor },
    "/pages/:page/order": { post: orderPage },
    "/pages/:page/settings": form(editPageSettings),
    "/pages/:page/delete": form(deletePage),
    "/pages/:page/windows/:window": form(editWindow),
    "/pages/:page/windows/:window/remove": form(removeWindow),
    "/pages/:page/windows/:window/defaults": { get: enterDefaults, post: resetDefaults },
    "/defaults/:page/:window": { below: serveDefaults },
  },
  [ADMINISTRATOR]: {
    "/register": form(registerProducer),
    "/producers": { get: listProducers },
    "/producers/:name": { get: showProducer },
    "/producers/:name/registered": { get: showRegistered },
    "/producers/:name/edit": form(editProducer),
    "/producers/:name/refresh": { post: (current, admin) => reconnect(current, admin, "refresh") },
    "/producers/:name/reregister": {
      get: confirmReregistration,
      post: (current, admin) => reconnect(current, admin, "reregister"),
    },
    "/producers/:name/disable": { post: (current, admin) => setDisabled(current, admin, true) },
    "/producers/:name/enable": { post: (current, admin) => setDisabled(current, admin, false) },
    "/producers/:name/remove": form(removeProducer),
    "/producers/:name/trace": form(traceProducer),
    "/health": { get: showHealth },
    "/health/pages/:page": { get: showWaterfall },
    "/people": { get: listAccounts },
    "/people/new": form(addAccount),
    "/people/:id": form(editAccount),
    "/people/:id/remove": form(removeAccount),
  },
};

export function adminRouter(parts: Omit<Admin, "snapshot">): Router {
  const run = (handler: AdminHandler) => async (current: Screen) =>
    handler(current, { ...parts, snapshot: await parts.site.current() });
  const router = Router();
  for (const [role, routes] of Object.entries(ROUTES)) {
    // The roles come in rising order, and each guard stands before all that follows.
    router.use(only(role));
    for (const [path, { get, post, below }] of Object.entries(routes)) {
      if (get) router.get(path, screen(run(get)));
      if (post) router.post(path, screen(run(post)));
      if (below) router.use(path, (request) => run(below)(new Screen(request)));
    }
  }
  return router;
}
