import type { IncomingMessage, ServerResponse } from "node:http";
import { noMetrics } from "../../src/observe/metrics.js";
import { parseSettings, SettingsError } from "../../src/settings/parse.js";
import type { PortalUser } from "../page/model/index.js";
import type { PortletPageOptions, RemotePortletsOptions } from "./options.js";
import type { PortletWindow } from "./portlet-window.js";
import { addressOf, pathOf, servePage } from "./serve-page.js";
import { middlewarePageSettings, middlewareSettings } from "./settings.js";

/**
 * Remote portlets for the pages of your own server. {@link remotePortlets} makes one.
 *
 * @example
 * app.use("/home", portlets.page(home, (request, response, { pay }) => response.render("home", { pay })));
 */
export interface RemotePortlets<Request extends IncomingMessage = IncomingMessage> {
  /**
   * Middleware for `app.use(path, …)`. It performs the portlets' actions and serves their resources, below `path/_`,
   * and calls `render` for each view of the page. A window that the user's roles do not allow is left out.
   * A refusal goes to `next` as an error with a `status` and a message fit for the visitor.
   */
  page<PageRequest extends Request, Response extends ServerResponse>(
    options: PortletPageOptions,
    render: (request: PageRequest, response: Response, windows: Record<string, PortletWindow>) => unknown,
  ): (request: PageRequest, response: Response, next: (error?: unknown) => void) => void;
  /** Ends the browser's sessions with all producers. Call it while `user` still names who is signing out. */
  signOut(request: Request, response: ServerResponse): Promise<void>;
  /** Drops the preferences of a user whose account is gone, and destroys their clones. */
  forgetUser(userId: string): Promise<void>;
  close(): Promise<void>;
}

/**
 * Opens the store, and connects to the producers in the background, so it succeeds while one is down.
 *
 * @example
 * const portlets = await remotePortlets({ producers: [{ name: "hr", wsdl }], data: "./data", user: (r) => r.user });
 */
export async function remotePortlets<Request extends IncomingMessage = IncomingMessage>(
  options: RemotePortletsOptions<Request>,
): Promise<RemotePortlets<Request>> {
  const { user, log: ownLog, ...input } = options;
  const { producers, data, database, pathPrefix, texts, ...rest } = parseSettings(
    middlewareSettings,
    input,
    "remotePortlets",
  );
  // Whoever imports only the client does not pay for these.
  const [{ openStore }, { PageEngine }] = await Promise.all([
    import("../../src/store/store.js"),
    import("../page/index.js"),
  ]);
  const log = ownLog ?? (await import("../../src/observe/log.js")).createLog({ level: "warn" });
  const store = await openStore({ data, database }, log, "middleware");
  let engine: Awaited<ReturnType<typeof PageEngine.start>> | undefined;
  const close = async (): Promise<void> => {
    await engine?.close();
    await store.close();
  };
  try {
    const cookiePath = pathPrefix || undefined;
    engine = await PageEngine.start({
      store,
      log,
      metrics: noMetrics,
      baseFolder: process.cwd(),
      cookiePath,
      addressOf,
      ...rest,
    });
    for (const producer of producers) engine.producers.set(producer);
  } catch (error) {
    await close();
    throw error;
  }
  const started = engine;

  async function userOf(request: Request): Promise<PortalUser | undefined> {
    const found = (await user?.(request)) ?? undefined;
    // Without this check, all users whose id is missing would be one and the same.
    if (found && (typeof found.id !== "string" || !found.id))
      throw new TypeError("user() must give an id that is text");
    return found;
  }

  return {
    page(pageOptions, render) {
      const { windows, ...settings } = parseSettings(middlewarePageSettings, pageOptions, "portlets.page");
      const stray = windows.findIndex(({ producer }) => !started.producers.get(producer));
      if (stray >= 0) {
        const names = producers.map(({ name }) => name).join(", ");
        throw new SettingsError(`portlets.page: windows[${stray}].producer: expected one of ${names}`);
      }
      const host = { engine: started, page: { ...settings, columns: [windows] }, texts, pathPrefix };
      return (request, response, next) => {
        const path = pathOf(request);
        if (path === undefined) return next();
        userOf(request)
          .then((who) => servePage(host, request, response, path, who))
          .then((rendered) => rendered && render(request, response, rendered))
          .catch(next);
      };
    },
    signOut: async (request, response) => started.signOut(request, response, await userOf(request)),
    forgetUser: (userId) => started.forgetUser(userId),
    close,
  };
}
