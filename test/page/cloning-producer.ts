// Handlers for a scripted producer whose portlets have preferences. An action stores its form's fields.
import { WsrpFault } from "../../src/protocol/faults.js";
import { anchor, setUp } from "./page-host.js";

const NAMESPACE = "{urn:preferences}";

export function cloningHandlers(clones) {
  let serial = 0;
  const valuesOf = ({ portletHandle }) => {
    if (portletHandle.startsWith("clone") && !clones.has(portletHandle)) throw new WsrpFault("InvalidHandle", "gone");
    return clones.get(portletHandle) ?? {};
  };
  const cloneOf = (values) => {
    clones.set(`clone-${++serial}`, { ...values });
    return { portletHandle: `clone-${serial}` };
  };
  return {
    getMarkup: ({ portletContext }) => `${anchor("blockingAction")}|${JSON.stringify(valuesOf(portletContext))}`,
    performBlockingInteraction({ portletContext, interactionParams: { portletStateChange, formParameters = [] } }) {
      if (formParameters.length === 0) return {};
      const written = portletStateChange === "readWrite" ? portletContext : cloneOf(valuesOf(portletContext));
      for (const { name, value } of formParameters) valuesOf(written)[name] = value;
      return { updateResponse: { portletContext: written } };
    },
    clonePortlet: ({ portletContext }) => cloneOf(valuesOf(portletContext)),
    destroyPortlets({ portletHandles }) {
      for (const handle of portletHandles) clones.delete(handle);
      return {};
    },
    getPortletPropertyDescription: () => ({
      modelDescription: {
        propertyDescriptions: ["x", "y"].map((name) => ({ name: NAMESPACE + name, type: "{urn:t}t" })),
      },
    }),
    getPortletProperties: ({ portletContext }) => ({
      properties: Object.entries(valuesOf(portletContext)).map(([name, stringValue]) => ({
        name: NAMESPACE + name,
        stringValue,
      })),
    }),
    setPortletProperties({ portletContext, propertyList: { properties = [], resetProperties = [] } }) {
      const values = valuesOf(portletContext);
      for (const { name, stringValue } of properties) values[name.slice(NAMESPACE.length)] = stringValue;
      for (const { name } of resetProperties) delete values[name.slice(NAMESPACE.length)];
      return portletContext;
    },
    exportPortlets: ({ portletContext: [context] }) => ({
      exportedPortlet: [{ ...context, exportData: Buffer.from(JSON.stringify(valuesOf(context))) }],
    }),
    importPortlets: ({ importPortlet: [{ importID, exportData }] }) => ({
      importedPortlets: [{ importID, newPortletContext: cloneOf(JSON.parse(exportData)) }],
    }),
  };
}

export async function withClones(options) {
  const clones = new Map();
  return { clones, ...(await setUp({ handlers: cloningHandlers(clones), ...options })) };
}

export const store = (visitor, values, id = "a") => visitor.actOn(id, { body: new URLSearchParams(values) });
export const preferencesOf = async (visitor, id = "a") => JSON.parse((await visitor.view())[id].markup.split("|")[1]);
