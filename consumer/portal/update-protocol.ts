// What the portal and its scripts in the browser say to each other. Both import this, so it imports nothing.

/** Ends the query of a page's URL to ask for an update instead of a document. Its value is an encoded request. */
export const UPDATE_PARAMETER = "wsrp-update";

/** Carries {@link UpdateHead.session} back. */
export const SESSION_HEADER = "wsrp-session";

export interface UpdateRequest {
  /** The page state that the browser shows. A link's own change is applied to it. */
  from?: string;
  /** The windows to render, whether or not they changed. Without it, those that changed are rendered. */
  windows?: string[];
  /** The windows that the browser shows, if not all. No others are rendered. */
  shown?: string[];
  /** How the browser's page is laid out. If the new state needs another layout, the answer is `go`. */
  arrangement?: string;
  /** The windows that only a new document can update. If one of them changes, the answer is `go`. */
  withPage?: string[];
  /** The request comes from this window's sandboxed frame, and is refused if it concerns another. */
  only?: string;
}

/** The first line of the answer, which is one JSON value a line. */
export interface UpdateHead {
  /** The request was refused, and this says why. */
  error?: string;
  /** With `error`, where the visitor can sign in, if that would help. */
  signIn?: { url: string; label: string };
  /** Load this URL as a whole page. */
  go?: string;
  /** The portlet, and not the portal, chose `go`. */
  redirected?: boolean;
  /** The page's URL with no state, as the links in its windows have it. */
  base?: string;
  /** The new page state. */
  path?: string;
  /** The windows that will follow. With `go`, those whose view has changed. */
  windows?: string[];
  /** For each window that was asked for and will not follow, the reason. */
  refused?: Record<string, string>;
  /** Stylesheets that the windows need. */
  stylesheets?: string[];
  /** What to say if an action gets no answer. */
  unknownOutcome?: string;
  /** What to say if the portal cannot be reached. */
  unavailable?: string;
  /** Stands in for the visitor's cookie on another site. */
  session?: string;
}

/** Each later line. */
export interface UpdatedWindow {
  id: string;
  html: string;
  /** It is a placeholder, whose link will have the window. */
  late?: boolean;
  /** What to say beside a form that did not get through, if the browser keeps that in the place of `html`. */
  failure?: string;
  /** With `failure`: the form may have changed something, and `html` shows it. */
  showsOutcome?: boolean;
}
