// A window of the portal shows either a producer's portlet, or text in Markdown.
import { z } from "zod";
import { windowSettings } from "../../page/model/index.js";

/** Even in a script of three bytes a character, a form with this much fits into `limits.screenFormBytes`. */
const MARKDOWN_LENGTH = 50_000;

const PORTLET_KEYS = [
  "producer",
  "portlet",
  "preferences",
  "timeoutSeconds",
  "timeoutMessage",
  "isolation",
  "updates",
] as const;

const { producer, portlet } = windowSettings.shape;

/** A text window's `producer` and `portlet` come out empty, which tells the page engine to leave it to the portal. */
export const portalWindowSettings = windowSettings
  .extend({
    producer: z.string().trim().default("").describe(producer.description!),
    portlet: z.string().trim().default("").describe(portlet.description!),
    markdown: z
      .string()
      .max(MARKDOWN_LENGTH, `expected at most ${MARKDOWN_LENGTH} characters`)
      .optional()
      .describe("Text in Markdown, which the window shows in place of a portlet."),
  })
  .superRefine((window, context) => {
    const isText = window.markdown !== undefined;
    const key = isText
      ? PORTLET_KEYS.find((key) => window[key])
      : (["producer", "portlet"] as const).find((key) => !window[key]);
    const message = isText
      ? "a window with markdown shows no portlet, and cannot have this key"
      : "missing; expected a producer and a portlet, or else markdown";
    if (key) context.addIssue({ code: "custom", path: [key], message });
  });

export type PortalWindow = z.output<typeof portalWindowSettings>;
