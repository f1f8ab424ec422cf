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

/** The types of an `Accept` header, the most wanted first. */
export function acceptedTypes(header: string): string[] {
  return header
    .split(",")
    .map((range) => ({ type: bareType(range), weight: Number(/;\s*q\s*=\s*([\d.]+)/i.exec(range)?.[1] ?? 1) }))
    .filter(({ type, weight }) => weight > 0 && /^[\w.+*-]+\/[\w.+*-]+$/.test(type))
    .sort((a, b) => b.weight - a.weight)
    .map(({ type }) => type);
}
