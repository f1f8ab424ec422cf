// Media types, and patterns of them such as `text/*`.

export function bareType(mimeType: string): string {
  return mimeType.split(";", 1)[0]!.trim().toLowerCase();
}

/** Whether a media type falls under a pattern, which may have a wildcard. */
export function covers(pattern: string, type: string): boolean {
  return (
    pattern === type ||
    pattern === "*" ||
    pattern === "*/*" ||
    (pattern.endsWith("/*") && type.startsWith(pattern.slice(0, -1)))
  );
}
