// The client's advice names settings by their keys, as a file has them. On a screen, they are the form's fields.
import type { Text, TextKey } from "../../text/index.js";

/** A key with a dot or a capital in it, or one that is also a plain word, where the sentence makes it a key. */
const KEY =
  /\b(?:(?:basic|tls|wsSecurity|endpoints|registration|limits)(?:\.[a-z]\w*)+|wsSecurity|timeoutSeconds|pkcs12)\b|(?<=\bset |\bunder |\bin )(?:proxy|endpoints|limits|wsdl)\b|(?<=\(|under )basic\b/g;

const OTHER_NAMES: Partial<Record<string, TextKey>> = {
  basic: "producerGroup.basic",
  pkcs12: "producerField.keyFile",
  wsSecurity: "producerGroup.wsSecurity",
  "registration.properties": "register.properties",
};

/** The fold of the form in which a field is. */
function groupOf(key: string): TextKey | undefined {
  const [group] = key.split(".");
  if (group === "basic" || group === "wsSecurity" || group === "tls") return `producerGroup.${group}`;
  return key === "wsdl" || key === "timeoutSeconds" ? undefined : "producerGroup.advanced";
}

export function withFieldNames(text: Text, advice: string): string {
  return advice.replace(KEY, (written) => {
    const other = OTHER_NAMES[written];
    if (other) return text("producers.field", { label: text(other) });
    const key = written === "endpoints" ? "endpoints.origin" : written;
    const label = text(`producerField.${key}` as TextKey) as string | undefined;
    if (!label) return text("producers.fileOnly", { key });
    const group = groupOf(key);
    return group ? text("producers.fieldIn", { label, group: text(group) }) : text("producers.field", { label });
  });
}
