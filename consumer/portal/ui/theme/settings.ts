import { z } from "zod";

export const COLOR_SCHEMES = ["auto", "light", "dark"] as const;
export type ColorScheme = (typeof COLOR_SCHEMES)[number];

export const themeSettings = z.strictObject({
  colorScheme: z
    .enum(COLOR_SCHEMES)
    .default("auto")
    .describe("Light, dark, or (auto) as the visitor's device prefers, until a visitor chooses."),
  stylesheet: z.string().min(1).optional().describe("A CSS file that is applied after the theme."),
  logo: z.string().min(1).optional().describe("An SVG, PNG, JPEG, GIF or WebP file for the header and the tab."),
  files: z.string().min(1).optional().describe("A folder of fonts and images that the stylesheet refers to by name."),
});

export type ThemeSettings = z.output<typeof themeSettings>;
