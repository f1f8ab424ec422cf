// What the scripted portlets of fixtures/lab can be told to do.
import { once } from "node:events";

/** Sets what the scripted portlets do from now on. */
export function script(body) {
  globalThis.labScript = body;
}

/** A script that counts its calls in the session. */
export const counting = (scope) => (request, response) => {
  const session = request.getPortletSession();
  const count = (session.getAttribute("count", scope) ?? 0) + 1;
  session.setAttribute("count", count, scope);
  response.write?.(String(count));
};

/** A script that stores the colour in an action, and shows it in a render. */
export const painting = (colour) => async (request, response) => {
  if (response.setTitle) return response.write(request.preferences.getValue("colour"));
  request.preferences.setValue("colour", colour);
  await request.preferences.store();
};

/** A script that works until its signal fires, and adds the signal to `signals`. */
export function untilAborted(signals = []) {
  return ({ signal }) => {
    signals.push(signal);
    return signal.aborted ? undefined : once(signal, "abort");
  };
}
