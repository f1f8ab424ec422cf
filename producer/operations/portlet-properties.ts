// A portlet's preferences, as properties. One with several values is a property that is repeated.
import type { Container } from "../../src/container/host.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { quoted } from "../../src/protocol/message-error.js";
import { STRING_TYPE, propertyNamer, propertyText } from "../../src/protocol/properties.js";
import type { PropertyList } from "../../src/protocol/types.js";
import type { Callers } from "../access/callers.js";
import type { Portlet, Portlets } from "../access/portlets.js";
import type { Handlers } from "../call.js";
import { Texts } from "../description/texts.js";
import { checkBatch, type BatchLimits } from "../management/batch.js";
import type { LeasedClones } from "../management/leased-clones.js";
import { rebase } from "../markup/window-preferences.js";
import type { Preferences } from "../state/clones.js";

function effective({ definition, clone }: Portlet): Preferences {
  return new Map([
    ...definition.preferences.map(({ name, values }) => [name, values] as const),
    ...(clone?.preferences ?? []),
  ]);
}

function applyList(
  stored: Preferences,
  { properties = [], resetProperties = [] }: PropertyList,
  known: string[],
): Preferences {
  const nameOf = propertyNamer(known);
  const set = new Map<string, (string | null)[]>();
  for (const property of properties) {
    const name = nameOf(property.name);
    set.set(name, [...(set.get(name) ?? []), propertyText(property) ?? null]);
  }
  const next = new Map([...stored, ...set]);
  for (const reset of resetProperties) {
    const name = nameOf(reset.name);
    if (set.has(name))
      throw new WsrpFault("InconsistentParameters", `the property ${quoted(name)} is both set and reset`);
    next.delete(name);
  }
  return next;
}

export function propertyOperations(
  callers: Callers,
  portlets: Portlets,
  clones: LeasedClones,
  container: Container,
  limits: BatchLimits,
): Handlers<"getPortletProperties" | "setPortletProperties" | "getPortletPropertyDescription"> {
  return {
    async getPortletProperties(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const preferences = effective(await portlets.find(call, caller, request.portletContext.portletHandle));
      const known = [...preferences.keys()];
      // Some stacks can write the nil that means "all" only as an empty element.
      const names = request.names?.filter(Boolean) ?? [];
      checkBatch(limits, names);
      const wanted = names.length ? new Set(names.map(propertyNamer(known))) : known;
      const properties = [...wanted].flatMap((name) => {
        const values = preferences.get(name);
        if (!values) return [];
        return (values.length ? values : [null]).map((value) => ({
          name,
          type: STRING_TYPE,
          stringValue: value ?? undefined,
        }));
      });
      return { properties };
    },

    async setPortletProperties(request, call) {
      const { portletContext, propertyList } = request;
      const caller = await callers.find(call, request.registrationContext);
      checkBatch(limits, [...(propertyList.properties ?? []), ...(propertyList.resetProperties ?? [])]);
      const portlet = await portlets.find(call, caller, portletContext.portletHandle);
      const clone = portlet.clone ?? (await portlets.findClone(call, caller, portletContext.portletHandle));
      const next = applyList(clone.preferences, propertyList, [...effective(portlet).keys()]);
      await container.validatePreferences(clone.portlet, next, clone.preferences);
      return clones.contextOf(await clones.update(clone, (current) => rebase(clone.preferences, next, current)));
    },

    async getPortletPropertyDescription(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const portlet = await portlets.find(call, caller, request.portletContext.portletHandle);
      const texts = new Texts(request.desiredLocales);
      const declared = new Map(portlet.definition.preferences.map((preference) => [preference.name, preference]));
      const propertyDescriptions = [...effective(portlet).keys()].map((name) => {
        const { displayName = {}, description = {}, readOnly = false } = declared.get(name) ?? {};
        const explanation = texts.of(description);
        return {
          name,
          type: STRING_TYPE,
          label: texts.of(displayName) ?? texts.of({ "": name }),
          // 1.0 has only the hint.
          [call.version === 1 ? "hint" : "description"]: explanation,
          usage: [readOnly ? "wsrp:nonmodifiable" : "wsrp:modifiable"],
        };
      });
      return { modelDescription: { propertyDescriptions }, resourceList: texts.resourceList };
    },
  };
}
