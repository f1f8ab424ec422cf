// What an operator declares: producers, pages and the windows on them.
import { z } from "zod";
import { flag, httpUrl, longSeconds, seconds } from "../../../src/settings/fields.js";

const identifier = z
  .string()
  .trim()
  .regex(/^\w[\w.-]{0,99}$/, "expected up to 100 letters, digits, dots, hyphens and underscores");

const origin = httpUrl.transform((url) => new URL(url).origin);

const headerName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[\w-]+$/, "expected the name of a header")
  .refine(
    (name) =>
      !/^((set-)?cookie|(proxy-)?authorization|host|connection|(transfer|content)-encoding|content-length|location|upgrade|keep-alive|expect|te|trailer)$/.test(
        name,
      ),
    "cookies, credentials and the headers of a connection never pass",
  );

const roles = z.array(z.string().trim().min(1));

const updates = z.enum(["auto", "window", "page"]);

/** The keys of a producer that concern pages rather than the connection. */
export const producerPageKeys = {
  staleSeconds: longSeconds
    .optional()
    .describe("For how long after it expired cached markup may stand in for a failed call, marked as stale."),
  forwardCookies: z
    .array(
      z
        .string()
        .trim()
        .regex(/^[\w!#$%&'*+.^`|~-]+$/, "expected a cookie's name")
        .refine((name) => !/^(wsrp|portal)_/.test(name), "the portal's own cookies are never forwarded"),
    )
    .default([])
    .describe("The browser's cookies that this producer is sent, by name, such as LtpaToken2."),
  resourceOrigins: z
    .array(origin)
    .default([])
    .describe("Origins besides the producer's own from which its resources may be fetched."),
  resourcePaths: z
    .array(
      z
        .string()
        .trim()
        .regex(/^\/[^?#;]*$/, 'expected a path such as "/app/gwt/"'),
    )
    .default([])
    .describe("Folders on the producer in which its scripts may ask for any file, by any method."),
  resourceHeaders: z
    .array(headerName)
    .default([])
    .describe("Headers besides the usual ones that pass, both ways, between the browser and its resources."),
  userCategories: z
    .record(
      z.string(),
      z.union([
        z
          .string()
          .trim()
          .transform((name) => [name]),
        z.array(z.string().trim()),
      ]),
    )
    .default({})
    .describe("For each role, the producer's user categories that it maps to."),
  profileFields: z
    .array(z.string().trim())
    .default([])
    .describe('The profile fields that the producer may see, such as "name/given", or "name" for all below it.'),
  isolation: z
    .enum(["auto", "none", "frame", "sandbox"])
    .default("auto")
    .describe(
      "Whether the portal puts its windows in frames: where their markup needs one, never, always, or always and sandboxed.",
    ),
  updates: updates
    .default("auto")
    .describe("What a link or a form loads: only the window, the whole page, or the page where the markup needs it."),
  surface: z
    .enum(["auto", "light", "theme"])
    .default("auto")
    .describe("Its windows' background in the dark theme: light where a portlet sets colours, always light, or dark."),
  disabled: flag.default(false).describe("Keeps the registration and makes no calls."),
};

const preference = z.union([z.string(), z.number(), z.boolean()]).transform(String);

export const windowSettings = z.strictObject({
  id: identifier.describe("Names the window within its page. Preferences are kept under it."),
  producer: z.string().trim().min(1).describe("The name of a producer."),
  portlet: z.string().trim().min(1).describe("The producer's handle of the portlet."),
  title: z.string().optional().describe("Replaces the portlet's own title."),
  shortTitle: z.string().optional().describe("Replaces the portlet's own short title."),
  timeoutSeconds: seconds.optional().describe("Replaces the producer's timeout for this window."),
  timeoutMessage: z.string().optional().describe("Replaces the producer's timeout message for this window."),
  isolation: z
    .enum(["auto", "none", "frame"])
    .optional()
    .describe("Replaces the producer's isolation for this window, unless that is sandbox."),
  updates: updates.optional().describe("Replaces the producer's updates for this window."),
  roles: roles.optional().describe("Only users with one of these roles may see and use the window."),
  preferences: z
    .record(z.string(), z.union([preference.transform((value) => [value]), z.array(preference)]))
    .optional()
    .describe("This window's defaults for the portlet's preferences."),
});

/** The keys of a page, for a host that adds its own. Check the result with {@link checkWindowIds}. */
export const pageKeys = {
  name: identifier.describe("Names the page in its URL."),
  title: z.string().optional().describe("Shown in the navigation and the browser's tab."),
  public: flag.default(false).describe("Whether visitors who have not signed in may see the page."),
  roles: roles.optional().describe("Only users with one of these roles may see the page."),
  assemblyTimeoutSeconds: seconds
    .optional()
    .describe("Ends the page after this long. Windows that are not ready show a placeholder and fill in later."),
  columns: z.array(z.array(windowSettings)).default([]).describe("The windows, column by column."),
};

export function checkWindowIds(page: { columns: { id: string }[][] }, context: z.RefinementCtx): void {
  const seen = new Set<string>();
  page.columns.forEach((column, x) =>
    column.forEach(({ id }, y) => {
      const message = `another window of this page has the id "${id}"`;
      if (seen.has(id)) context.addIssue({ code: "custom", path: ["columns", x, y, "id"], message });
      seen.add(id);
    }),
  );
}

export const pageSettings = z.strictObject(pageKeys).superRefine(checkWindowIds);

export const engineKeys = {
  secureOrigin: origin
    .optional()
    .describe(
      "Where links and pages go that a portlet wants secure. Without it, links go to https on this host, and pages stay.",
    ),
};

export type WindowSettings = z.output<typeof windowSettings>;

/** The engine remembers what it derives from a page by the object's identity, so make a new object for each change. */
export type Page = z.output<typeof pageSettings> & {
  /** What preferences are kept under, for a page whose name may change. The default is the name. */
  key?: string;
};

/** Checks that no two items of a list have the same value for `key`. */
export function uniqueBy<Key extends string>(
  key: Key,
  kind: string,
): (items: Record<Key, string>[], context: z.RefinementCtx) => void {
  return (items, context) => {
    const seen = new Set<string>();
    items.forEach((item, index) => {
      const message = `another ${kind} has the ${key} "${item[key]}"`;
      if (seen.has(item[key])) context.addIssue({ code: "custom", path: [index, key], message });
      seen.add(item[key]);
    });
  };
}
