const PARTS = /^(-)?P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;
const DAY = 86_400;
const SECONDS_PER_PART = [365 * DAY, 30 * DAY, DAY, 3600, 60, 1];

/** The length of an ISO 8601 duration. A year counts as 365 days and a month as 30. */
export function durationToSeconds(duration: string): number {
  const [, minus, ...parts] = PARTS.exec(duration) ?? [];
  const seconds = parts.reduce((sum, part, i) => sum + Number(part ?? 0) * SECONDS_PER_PART[i]!, 0);
  return minus ? -seconds : seconds;
}

export function secondsToDuration(seconds: number): string {
  return `PT${Math.max(0, Math.round(seconds))}S`;
}
