/**
 * A window's lasting settings: the descriptor's defaults under what was stored. Changes last only once stored.
 *
 * @example
 * request.preferences.setValues("feeds", ["news", "sport"]);
 * await request.preferences.store();
 */
export interface PortletPreferences {
  /** The first value. */
  getValue(key: string, fallback: string): string;
  getValue(key: string, fallback?: string | null): string | null;
  getValues(key: string, fallback: string[]): (string | null)[];
  getValues(key: string, fallback?: string[] | null): (string | null)[] | null;
  /** Throws `ReadOnlyException` for a read-only key. */
  setValue(key: string, value: string | null): void;
  setValues(key: string, values: readonly (string | null)[] | null): void;
  /** Goes back to the descriptor's default. */
  reset(key: string): void;
  /** Read-only keys can be changed in the modes `config` and `edit_defaults`. */
  isReadOnly(key: string): boolean;
  getNames(): string[];
  getMap(): Map<string, (string | null)[]>;
  /** Validates, then stores all changes or none. Not allowed during a render. */
  store(): Promise<void>;
}

/**
 * The class that `<preferences-validator>` names.
 *
 * @example
 * export default class RowsValidator implements PreferencesValidator {
 *   validate(preferences: PortletPreferences): void {
 *     if (!/^\d+$/.test(preferences.getValue("rows", ""))) throw new ValidatorException("Not a number", ["rows"]);
 *   }
 * }
 */
export interface PreferencesValidator {
  validate(preferences: PortletPreferences): void | Promise<void>;
}
