/** Where the servers count and time their work. Label values must come from a bounded set. */
export interface Metrics {
  counter(name: string, help: string, labels: string[]): (...labelValues: string[]) => void;
  timing(name: string, help: string, labels: string[]): (seconds: number, ...labelValues: string[]) => void;
  gauge(name: string, help: string, read: () => number): void;
}

const ignore = (): void => {};
export const noMetrics: Metrics = { counter: () => ignore, timing: () => ignore, gauge: ignore };
