// Puts a portal together from its settings.
import { resolve } from "node:path";
import { pathPrefixOf, requestBase } from "../../src/request-origin.js";
import type { Host, Service } from "../../src/service.js";
import { PageEngine } from "../page/index.js";
import { Accounts, issueSetUpLink, SignIns } from "./accounts/index.js";
import { Tickets } from "./http/index.js";
import { OutcomeRecorder, OutcomeTable, WindowOutcomes } from "./outcomes/index.js";
import { FrameServer, PageServer, SeenNeeds, servePersonal, WindowRenderer } from "./pages/index.js";
import { PublishedPages } from "./publish/index.js";
import { createListener } from "./router.js";
import type { PortalSettings } from "./settings.js";
import { addSignInRoutes, CookieIdentity } from "./sign-in/index.js";
import { StoredSite } from "./site/index.js";
import { Texts } from "./text/index.js";
import { chooseColorScheme, loadTheme, Viewers, type Identity, type Viewer } from "./ui/index.js";

interface Portal {
  listener: Service["listener"];
  engine: PageEngine;
  close: Service["close"];
}

/** `identity` takes the place of the sign-in cookie in saying who a visitor is. */
export async function createPortal(settings: PortalSettings, host: Host, identity?: Identity): Promise<Portal> {
  const { store, log, metrics, baseFolder, publicUrl, trustProxy } = host;
  const { limits, secureOrigin } = settings;
  // The operator's files are read first, so that a mistake in one leaves nothing running.
  const theme = loadTheme(settings.theme, baseFolder);
  const texts = new Texts(settings.texts, settings.language, baseFolder);
  const tickets = new Tickets(await store.signingKey("portal-tickets"), limits.ticketSeconds);
  const signIns = new SignIns(store, log, limits, await store.signingKey("portal-forms"));
  const accounts = new Accounts(store, limits, () => signIns.forget());
  const outcomeTable = new OutcomeTable(store.db);
  const recorder = new OutcomeRecorder(outcomeTable, store.shared, log);
  const outcomes = new WindowOutcomes(outcomeTable, recorder);
  const engine = await PageEngine.start({
    store,
    log,
    metrics,
    baseFolder,
    limits,
    secureOrigin,
    cookiePath: pathPrefixOf(publicUrl) || "/",
    addressOf: (request) => publicUrl ?? requestBase(request, trustProxy),
    onOutcome: (window, kind, failure) => recorder.note(window, kind, failure),
  });
  const site = new StoredSite(store, engine.producers, log, settings);
  site.watchSettings((current) => theme.follow(current));
  engine.watchPages(() => site.pages());
  try {
    await site.current();
  } catch (error) {
    await engine.close();
    throw error;
  }

  const cookieIdentity = new CookieIdentity(signIns, engine);
  const viewers = new Viewers(host, theme, texts, identity ?? cookieIdentity, site, engine);
  const seenNeeds = new SeenNeeds();
  const renderer = new WindowRenderer(engine.producers, tickets, seenNeeds);
  const pages = new PageServer(engine, renderer, limits);
  const frames = new FrameServer(engine, viewers, tickets, log);
  const published = new PublishedPages(engine, renderer, tickets, limits);
  site.watchSettings((current) => published.allow(current.embeddingOrigins));

  async function loadScreens(): Promise<(viewer: Viewer) => void> {
    const [{ createExpressApp }, { addAdminAssets, adminRouter }] = await Promise.all([
      import("./express-app.js"),
      import("./admin/index.js"),
    ]);
    addAdminAssets(theme.assets);
    const themeFiles = settings.theme.files && resolve(baseFolder, settings.theme.files);
    return createExpressApp(theme.assets, themeFiles, log, async (router) => {
      await addSignInRoutes(router, settings, host, accounts, cookieIdentity);
      router.use(
        "/admin",
        adminRouter(site, {
          signIn: settings.signIn,
          limits,
          baseFolder,
          store,
          engine,
          accounts,
          pages,
          tickets,
          seenNeeds,
          outcomes,
        }),
      );
    });
  }

  let screens: ReturnType<typeof loadScreens> | undefined;
  const listener = createListener(viewers, store, log, {
    page: (viewer, name, rest) => pages.serveSitePage(viewer, name, rest),
    published: (viewer, name, rest) => published.serve(viewer, name, rest),
    frame: (viewer, ticket, rest) => frames.serve(viewer, ticket, rest),
    personal: (viewer, name, rest) => servePersonal(engine, limits, viewer, name, rest),
    colorScheme: (viewer) => chooseColorScheme(viewer, limits.ownFormBytes),
    screens: async (viewer) => (await (screens ??= loadScreens()))(viewer),
  });
  // The recorder stops first: calls that the engine cuts short as it closes say nothing of their portlets.
  const close = async (): Promise<void> => void (await Promise.all([recorder.close(), engine.close()]));
  return { listener, engine, close };
}

export async function startPortal(settings: PortalSettings, host: Host): Promise<Service> {
  const { listener, close } = await createPortal(settings, host);
  return {
    listener,
    async listening({ url }) {
      const base = host.publicUrl ?? url;
      const key = await issueSetUpLink(host.store.db, settings.limits.setUpLinkSeconds);
      return [
        key
          ? `Make the first administrator (this link works once): ${base}/set-up?key=${key}`
          : `Administration: ${base}/admin`,
      ];
    },
    close,
  };
}
