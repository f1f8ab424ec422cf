import { fileURLToPath } from "node:url";
import { createContainer } from "../container/container.js";
import { PortletUnavailableError } from "../container/errors.js";
import { silentLog, type Log } from "../observe/log.js";
import { Page } from "./page.js";
import type { TestPortal, TestPortalOptions } from "./types.js";
import { Window } from "./window.js";

/**
 * Loads an application's folder or archive into the real container, with no server and no database.
 *
 * @example
 * const portal = await createTestPortal(new URL("..", import.meta.url));
 * const greeter = await portal.open("Greeter");
 * assert.match(greeter.text, /Hello World/);
 * await portal.close();
 */
export async function createTestPortal(
  application: string | URL,
  options: TestPortalOptions = {},
): Promise<TestPortal> {
  // The reason why a portlet is unavailable goes only to the log, and a test needs to see it.
  const logged = new Map<unknown, unknown>();
  const log: Log = {
    ...silentLog,
    error: (fields) => {
      const { portlet, err } = fields as { portlet?: string; err?: unknown };
      logged.set(portlet, err);
    },
  };
  const container = createContainer({ authoring: true, log });
  const definition = await container.deploy(typeof application === "string" ? application : fileURLToPath(application));
  const page = new Page(container, options, definition.defaultNamespace);
  return {
    async open(name, windowOptions = {}) {
      const portlet = definition.portlets.find((candidate) => candidate.name === name);
      if (!portlet)
        throw new Error(
          `There is no portlet "${name}". ${definition.name} has: ${definition.portlets.map((p) => p.name).join(", ")}.`,
        );
      const window = new Window(page, portlet, windowOptions);
      await window.refresh().catch((error: unknown) => {
        throw (error instanceof PortletUnavailableError && logged.get(portlet.handle)) || error;
      });
      page.windows.push(window);
      return window;
    },
    close: () => container.close(),
  };
}
