// Changes to the headers of a reply that is passed on. Their names are in lower case.

/** Adds to a header that is a list. */
export function addTo(headers: Record<string, string>, name: string, ...values: string[]): void {
  const given = headers[name]?.split(/\s*,\s*/) ?? [];
  const missing = values.filter((value) => !given.some((other) => other.toLowerCase() === value));
  headers[name] = [...given, ...missing].join(", ");
}

/** For a body that says the same in other bytes. A range or a strong validator would be of the original ones. */
export function describeNewBytes(headers: Record<string, string>, body: Buffer): void {
  if (headers.etag) headers.etag = headers.etag.replace(/^(W\/)?/, "W/");
  delete headers["accept-ranges"];
  headers["content-length"] = String(body.length);
}
