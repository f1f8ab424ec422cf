// Real servers around the `notes` application, and the two ways to use it: as a visitor, and as a consumer.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { WsrpClient } from "../../consumer/index.js";
import { onCleanup } from "../support/cleanup.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { storeFlags } from "../support/stores.js";
import { Visitor as Browser } from "../support/visitor.js";
import { eventually } from "../support/waiting.js";

export const NOTES = fileURLToPath(new URL("fixtures/notes", import.meta.url));

export const startNotesProducer = (location, flags = [], options = {}) =>
  startWsrp(["producer", NOTES, ...storeFlags(location), ...flags], options);

export function startNotesPortal(location, producerUrl, flags = [], { settings, ...options } = {}) {
  const page = (name, portlet, rest) => ({
    name,
    title: name,
    public: true,
    columns: [[{ id: name, producer: "notes", portlet }]],
    ...rest,
  });
  const config = {
    secretKey: location.secretKey,
    producers: [{ name: "notes", wsdl: `${producerUrl}/portlets?WSDL`, timeoutSeconds: 60 }],
    pages: [
      page("notes", "notes.Notes", { assemblyTimeoutSeconds: 60 }),
      page("held", "notes.Held", { assemblyTimeoutSeconds: 0.2 }),
    ],
    ...settings,
  };
  const file = join(tempFolder({ "portal.json": JSON.stringify(config) }), "portal.json");
  return startWsrp(["portal", "--config", file, ...storeFlags(location), ...flags], options);
}

function readNotes(markup) {
  const [, notes, actions] = /notes: \[(.*?)\] actions: (\d+)/.exec(markup) ?? [];
  if (notes === undefined) throw new Error(`The portlet is not shown: ${markup.slice(-600)}`);
  return { notes: notes.split(",").filter(Boolean), actions: Number(actions) };
}

export class Visitor extends Browser {
  async view() {
    const page = await (await this.fetch("/pages/notes")).text();
    const shown = readNotes(page);
    this.action = /actions: \d+<\/p>\s*<form method="post" action="([^"]+)"/.exec(page)[1];
    return shown;
  }

  /** The first view, once the portal has found its producer. */
  arrive() {
    return eventually(() => this.view(), 60_000);
  }

  /** Whether the portal acknowledged the note: it redirected, with no notice of a failure. */
  async add(note, { via = this.url, headers } = {}) {
    const response = await this.fetch(new URL(this.action, via), {
      method: "POST",
      body: new URLSearchParams({ note }),
      headers,
    });
    await response.arrayBuffer();
    return response.status === 303 && !response.headers.get("location").includes("@notice");
  }
}

/** A registered consumer of the producer at `url`. */
export async function notesConsumer(url) {
  const client = await WsrpClient.connect({ wsdl: `${url}/portlets?WSDL`, timeoutSeconds: 60 });
  onCleanup(() => client.close());
  const registrationData = { consumerName: "test", consumerAgent: "test.1.0", methodGetSupported: false };
  const registrationContext = await client.register({ registrationData });
  const of = (portletContext) => ({
    registrationContext,
    portletContext,
    runtimeContext: { userAuthentication: "wsrp:none", portletInstanceKey: "w", namespacePrefix: "w_" },
    markupParams: {
      secureClientCommunication: false,
      locales: ["en"],
      mimeTypes: ["text/html"],
      mode: "wsrp:view",
      windowState: "wsrp:normal",
    },
  });
  const markup = async (portletContext) => (await client.getMarkup(of(portletContext))).markupContext.itemString;
  return {
    markup,
    clone: () => client.clonePortlet({ registrationContext, portletContext: { portletHandle: "notes.Notes" } }),
    notesOf: async (clone) => readNotes(await markup(clone)).notes,
    add(clone, note, text = "") {
      const formParameters = [
        { name: "note", value: note },
        { name: "text", value: text },
      ];
      return client.performBlockingInteraction({
        ...of(clone),
        interactionParams: { portletStateChange: "readWrite", formParameters },
      });
    },
  };
}
