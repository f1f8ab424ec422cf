import { isDeepStrictEqual } from "node:util";
import { ValidatorException } from "../../portlet/index.js";
import type { PortletSlot } from "../application/portlet-slot.js";
import type { PreferenceValues } from "../definitions.js";
import { InvalidPreferencesError } from "../errors.js";
import { checkPreferences, PreferencesTooLargeException } from "./preferences.js";

/** Holds preferences that a consumer sets directly to the rules that the portlet's own changes follow. */
export async function validateOutsidePreferences(
  slot: PortletSlot,
  values: PreferenceValues,
  previous: PreferenceValues | undefined,
): Promise<void> {
  for (const { name, readOnly, values: defaults } of slot.preferences.values()) {
    if (readOnly && previous && !isDeepStrictEqual(values.get(name) ?? defaults, previous.get(name) ?? defaults)) {
      throw new InvalidPreferencesError(`The preference "${name}" is read-only.`, [name]);
    }
  }
  slot.enter();
  try {
    await checkPreferences(slot, values);
  } catch (error) {
    if (error instanceof ValidatorException) throw new InvalidPreferencesError(error.message, error.getFailedKeys());
    if (error instanceof PreferencesTooLargeException) throw new InvalidPreferencesError(error.message, []);
    throw slot.failure(error, "its validator");
  } finally {
    slot.leave();
  }
}
