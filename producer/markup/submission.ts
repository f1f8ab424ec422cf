// Forms and uploads.
import type { Submission, Upload } from "../../src/container/invocation.js";
import type { NamedString, UploadContext } from "../../src/protocol/types.js";
import { decodeParameters, fromNamedStrings } from "./parameters.js";

const PARAMETER = /(?:^|;)\s*([\w*-]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;]*))/g;
/** A disposition holds two names, so this is ample, and it bounds the work of the pattern above. */
const MAX_DISPOSITION = 4096;

function extendedValue(text: string | undefined): string | undefined {
  const encoded = /^utf-8'[^']*'(.*)$/i.exec(text ?? "")?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

/** Only `\"` is an escape, since old browsers send Windows paths with their backslashes bare. */
function readDisposition(disposition: string): Pick<Upload, "name" | "fileName"> {
  const parameters = new Map<string, string>();
  for (const [, name, inQuotes, bare] of disposition.slice(0, MAX_DISPOSITION).matchAll(PARAMETER)) {
    parameters.set(name!.toLowerCase(), inQuotes?.replaceAll('\\"', '"') ?? bare!.trim());
  }
  const path = extendedValue(parameters.get("filename*")) ?? parameters.get("filename");
  return { name: parameters.get("name"), fileName: path?.split(/[\\/]/).at(-1) };
}

function toUpload({ mimeType, uploadData, mimeAttributes }: UploadContext): Upload {
  const disposition = mimeAttributes?.find(({ name }) => name.trim().toLowerCase() === "content-disposition")?.value;
  return {
    ...readDisposition(disposition ?? ""),
    contentType: mimeType || "application/octet-stream",
    data: uploadData,
  };
}

export function toSubmission(
  state: string | undefined,
  { formParameters, uploadContexts }: { formParameters?: NamedString[]; uploadContexts?: UploadContext[] },
): Submission {
  return {
    parameters: decodeParameters(state),
    form: fromNamedStrings(formParameters, ""),
    // A browser sends a file input that was left alone as an empty file with an empty name.
    uploads: uploadContexts?.map(toUpload).filter((upload) => upload.fileName !== "" || upload.data.length > 0),
  };
}
