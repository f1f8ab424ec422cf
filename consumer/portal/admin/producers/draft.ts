// A producer's settings while their form goes back and forth. They travel encrypted in the form, so that typed
// secrets are kept without being shown, and any instance can take the next step.
import { SettingsError } from "../../../../src/settings/parse.js";
import type { Html } from "../../../../src/text/html.js";
import { RemoteProducer, type RegistrationStorage } from "../../../client/remote/index.js";
import { producerSettings, type ProducerSettings } from "../../../page/producer-settings.js";
import { hidden } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Written } from "../site/paths.js";
import { fieldAt } from "./connection-fields.js";

const purposeOf = (screen: Screen): string => `producer draft ${screen.require().signInId}`;

export function draftField(screen: Screen, draft: Written): Html {
  return hidden({ draft: screen.viewer.portal.tickets.issue(purposeOf(screen), draft) });
}

export function postedDraft(screen: Screen): Written | undefined {
  return screen.viewer.portal.tickets.open<Written>(purposeOf(screen), screen.form.get("draft"));
}

export function checkDraft({ form }: Screen, draft: Written): ProducerSettings | undefined {
  return form.check(producerSettings, draft, fieldAt);
}

/** Runs `work` with a client that serves no page. Certificates and keys that cannot be used are the form's errors. */
export async function withTrialClient<T>(
  { form }: Screen,
  settings: ProducerSettings,
  work: (client: RemoteProducer) => Promise<T>,
  storage?: RegistrationStorage,
): Promise<T | undefined> {
  let client: RemoteProducer;
  try {
    client = new RemoteProducer(settings, { storage });
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    return void form.refuse(fieldAt(error.message.split(":")[0]!) ?? "", error.message);
  }
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}
