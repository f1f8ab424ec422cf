// How a window is put into a page: as its settings say or, where they say "auto", as its markup needs.
import type { MarkupNeed, ProducerSettings, WindowSettings } from "../../page/index.js";

/** Where a window is about to be shown. */
export interface Surroundings {
  /** No other window shares the document. */
  alone: boolean;
  /** In someone else's document, which the portal cannot load again. */
  published?: boolean;
  /** It missed the page's assembly timeout, and is put in by script. */
  late?: boolean;
}

type Reason = Exclude<MarkupNeed, "sharedLibrary">;

/** Each is `true` if a setting asks for it, or else the need for which the portal chose it. */
export interface Presentation {
  frame?: true | Reason;
  /** An update loads the whole page. */
  pageUpdates?: true | Reason;
  lightSurface?: true | Reason;
}

type ProducerChoices = Partial<Pick<ProducerSettings, "isolation" | "updates" | "surface">>;

const NEEDS_OWN_DOCUMENT: readonly Reason[] = ["numberedForm", "builtIns"];
const NEEDS_PAGE_LOAD: readonly Reason[] = ["builtIns", "framework", "lasting"];

export function presentationOf(
  window: WindowSettings,
  producer: ProducerChoices = {},
  needs: readonly MarkupNeed[],
  { alone, published, late }: Surroundings,
): Presentation {
  const first = (kinds: readonly Reason[]): Reason | undefined => kinds.find((kind) => needs.includes(kind));
  // No window can leave its producer's sandbox.
  const isolation = producer.isolation === "sandbox" ? "sandbox" : (window.isolation ?? producer.isolation ?? "auto");
  const updates = window.updates ?? producer.updates ?? "auto";
  const { surface = "auto" } = producer;

  const neededLoad = updates === "auto" ? first(NEEDS_PAGE_LOAD) : undefined;
  let frame: Presentation["frame"];
  if (isolation === "frame" || isolation === "sandbox") frame = true;
  else if (isolation === "auto") {
    // Where the page cannot be loaded again, a frame is the only real load to be had.
    if (updates === "page" && (published || late)) frame = true;
    // A frame would part the portlet from the library that it expects the page to have.
    else if (!needs.includes("sharedLibrary")) {
      frame = first(alone && !published ? ["base"] : ["base", ...NEEDS_OWN_DOCUMENT]);
      if (published) frame ??= neededLoad;
    }
  }
  return {
    frame,
    pageUpdates: published ? undefined : updates === "page" || (frame ? undefined : neededLoad),
    lightSurface: surface === "light" || (surface === "auto" ? first(["colors"]) : undefined),
  };
}
