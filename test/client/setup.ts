import { WsrpClient } from "../../consumer/client/index.js";
import { Conversation, RemoteProducer, remoteProducerSettings } from "../../consumer/client/remote/index.js";
import { parseSettings } from "../../src/settings/parse.js";
import { onCleanup } from "../support/cleanup.js";
import { gate } from "../support/waiting.js";

export async function connect(producer, options = {}) {
  const client = await WsrpClient.connect({ wsdl: producer.wsdl, timeoutSeconds: 30, ...options });
  onCleanup(() => client.close());
  return client;
}

export function windowRequest(portletHandle = "a", { instance = portletHandle, templates, ...rest } = {}) {
  return {
    portletContext: { portletHandle },
    runtimeContext: { userAuthentication: "wsrp:none", portletInstanceKey: instance, namespacePrefix: "n_", templates },
    markupParams: {
      secureClientCommunication: false,
      locales: ["en"],
      mimeTypes: ["text/html"],
      mode: "wsrp:view",
      windowState: "wsrp:normal",
    },
    ...rest,
  };
}

export const actionRequest = (handle, formParameters) =>
  windowRequest(handle, { interactionParams: { portletStateChange: "readOnly", formParameters } });

/** A started `RemoteProducer`. */
export function remote(producer, settings = {}, host = {}) {
  const written = { name: "test", wsdl: producer.wsdl, timeoutSeconds: 30, ...settings };
  const result = new RemoteProducer(parseSettings(remoteProducerSettings, written, "test"), host);
  onCleanup(() => result.close());
  result.start();
  return result;
}

/** One visitor's calls to a `RemoteProducer`. */
export function visitor(producer, conversation = new Conversation()) {
  return {
    conversation,
    async render(portlet = "a", fields = {}, options = {}) {
      const response = await producer.getMarkup(windowRequest(portlet, fields), { conversation, portlet, ...options });
      return response.markupContext.itemString;
    },
    act: (portlet = "a", options = {}) =>
      producer.performBlockingInteraction(actionRequest(portlet), { conversation, portlet, ...options }),
  };
}

export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Resolved with ${value}`)),
    (error) => error,
  );

/** A handler that waits until `open` is called. */
export function held(answer = "<p>late</p>") {
  const { open, opened } = gate();
  return Object.assign(() => opened.then(() => answer), { open });
}
