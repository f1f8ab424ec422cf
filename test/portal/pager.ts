// A scripted portlet with a link and every kind of form, which shows what it was last sent.
import { escapeHtml } from "../../src/text/html.js";
import { token } from "./setup.js";

export function pager({ portletContext: { portletHandle }, markupParams: { mode, navigationalContext } }) {
  const state = navigationalContext?.opaqueValue ?? "0";
  const shared = navigationalContext?.publicValues?.[0]?.value ?? "";
  const action = token("blockingAction");
  return `<p id="wsrp_rewrite_out"><output>${escapeHtml(state)}</output> in <i>${mode}</i> <b>${escapeHtml(shared)}</b></p>
    <a href="${token("render", `&amp;wsrp-navigationalState=${(Number(state) || 0) + 1}`)}">Next</a>
    <a href="${token("render", `&amp;wsrp-navigationalValues=topic%3Dfrom-${portletHandle}`)}">Share</a>
    <form method="post" action="${action}"><input name="action" aria-label="Word"><button name="via" value="post">Post</button></form>
    <form action="${action}"><input type="hidden" name="via" value="get"><button>Get</button></form>
    <form method="post" enctype="multipart/form-data" action="${action}">
      <input type="file" name="file" aria-label="Attachment"><button>Upload</button></form>
    <form method="post" action="${action}"><input type="hidden" name="via" value="script">
      <button type="button" onclick="this.form.submit()">Script</button></form>`;
}

/** Puts what the form held into the navigational state. */
export function echoAction({ interactionParams: { formParameters = [], uploadContexts = [] } }) {
  const sent = [
    ...formParameters.map(({ value }) => value),
    ...uploadContexts.map(({ uploadData }) => Buffer.from(uploadData)),
  ];
  return { updateResponse: { navigationalContext: { opaqueValue: sent.join(" ") } } };
}

export const pagerHandlers = { getMarkup: pager, performBlockingInteraction: echoAction };

export const TOPIC = { navigationalPublicValueDescriptions: [{ identifier: "topic", names: ["{urn:test}topic"] }] };
