// What a host gets for each window that it renders.

export interface WindowView {
  /** Such as `wsrp:view`. */
  mode: string;
  /** Such as `wsrp:normal`. */
  windowState: string;
}

/** Why a window has no fresh markup. */
export type FailureReason = "timeout" | "unavailable" | "disabled" | "missing" | "insecure" | "failed";

/** What became of the last action on a window, when it did not succeed. */
export type ActionNotice = "failed" | "not-sent" | "unknown";

/** What a fragment shows that it needs of the page around it. */
export type MarkupNeed =
  /** It has a `<base>`, which only a document of its own can honour in scripts and styles. */
  | "base"
  /** It finds its form by number, as `document.forms[0]`. */
  | "numberedForm"
  /** It loads a library that changes the browser's own objects, such as Prototype. */
  | "builtIns"
  /** It loads a library that can start only once in a document, such as GWT or CKEditor. */
  | "framework"
  /** It leaves timers or listeners on the document, which a second run would double. */
  | "lasting"
  /** It uses a jQuery or a Prototype that it does not load. */
  | "sharedLibrary"
  /** It sets colours, which were chosen for a light background. */
  | "colors";

export interface WindowResult extends WindowView {
  id: string;
  /** `loading`: it missed the assembly timeout, and `lateUrl` will have it. */
  state: "ready" | "loading" | "timeout" | "error";
  /** Plain text. */
  title: string;
  shortTitle: string;
  /** The titles that the visitor chose. */
  personal?: Titles;
  /** Whether there is anything for `reset` to undo. */
  personalised: boolean;
  /** Rewritten, and safe to put inside an element. Empty unless the window is ready. */
  markup: string;
  /** The scripts and styles with which `markup` begins, if the portlet asked for any. See `PageHead`. */
  head?: readonly { key: string; html: string }[];
  locale?: string;
  needs: readonly MarkupNeed[];
  /** Those that the title bar may offer, the current ones included. */
  modes: readonly string[];
  windowStates: readonly string[];
  /** The markup is an expired copy that stands in for a failed call. */
  stale: boolean;
  reason?: FailureReason;
  /** The operator's timeout message, as plain text. Without one, the host words `reason` itself. */
  message?: string;
  /** The real cause. It may hold a producer's text, and is for administrators only. */
  cause?: string;
  notice?: ActionNotice;
  /** A view of this page that waits for the calls already made, instead of making them again. */
  lateUrl?: string;
  /** For a waterfall, in milliseconds from the start of `render`. */
  timing: { start: number; end: number; source: "producer" | "cache" | "revalidated" | "none" };
}

export interface Titles {
  title?: string;
  shortTitle?: string;
}

export type WindowTitles = Pick<WindowResult, "title" | "shortTitle" | "personal" | "personalised">;
