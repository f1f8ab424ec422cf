// What Liferay's producer says, and needs, beyond the standard.
import type { PortletDescription, UploadContext } from "../../../src/protocol/types.js";
import type { AnyWindowRequest } from "./window-request.js";

const NAMESPACE = "{http://www.liferay.com/wsrp}";
const DISPOSITION = /^form-data; name="(.*)"; filename="(.*)"$/s;

/** The names and values that Liferay adds to each portlet's description. Other producers' have none. */
export function liferayExtensions(portlet: PortletDescription | undefined): [name: string, value: string][] {
  return (portlet?.extensions ?? [])
    .filter(({ name }) => name.startsWith(NAMESPACE))
    .map(({ name, attributes = {}, content = [] }) => [
      attributes[`${NAMESPACE}name`] ?? attributes.name ?? name.slice(NAMESPACE.length),
      content.filter((part) => typeof part === "string").join(""),
    ]);
}

function withoutQuotes(upload: UploadContext): UploadContext {
  const bare = (text: string): string => text.replace(/\\(.)/gs, "$1").replace(/[;"\\]/g, "_");
  const mimeAttributes = upload.mimeAttributes?.map((attribute) => ({
    ...attribute,
    value: attribute.value?.replace(
      DISPOSITION,
      (_, name: string, file: string) => `form-data; name=${bare(name)}; filename=${bare(file)}`,
    ),
  }));
  return { ...upload, mimeAttributes };
}

/** Liferay cuts an upload's Content-Disposition at each semicolon, and takes quotes for part of the field's name. */
export function adaptUploads(request: AnyWindowRequest, portlet: PortletDescription | undefined): void {
  const params = request.interactionParams ?? request.resourceParams;
  if (!params?.uploadContexts?.length || liferayExtensions(portlet).length === 0) return;
  const changed = { ...params, uploadContexts: params.uploadContexts.map(withoutQuotes) };
  Object.assign(request, { [request.interactionParams ? "interactionParams" : "resourceParams"]: changed });
}
