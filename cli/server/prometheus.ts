import { createServer, type Server } from "node:http";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Metrics } from "../../src/observe/metrics.js";

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

/** Metrics, and the server that offers them at `/metrics`. Parts that ask for the same name share one metric. */
export function createPrometheus(): { metrics: Metrics; server: Server } {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  const metrics: Metrics = {
    counter(name, help, labelNames) {
      const counter = (registry.getSingleMetric(name) as Counter) ?? new Counter({ name, help, labelNames, registers });
      return (...values) => counter.labels(...values).inc();
    },
    timing(name, help, labelNames) {
      const histogram =
        (registry.getSingleMetric(name) as Histogram) ??
        new Histogram({ name, help, labelNames, registers, buckets: BUCKETS });
      return (seconds, ...values) => histogram.labels(...values).observe(seconds);
    },
    gauge(name, help, read) {
      registry.removeSingleMetric(name);
      const gauge: Gauge = new Gauge({ name, help, registers, collect: () => gauge.set(read()) });
    },
  };

  const server = createServer((request, response) => {
    if (request.url?.split("?", 1)[0] !== "/metrics")
      return void response.writeHead(404).end("Metrics are at /metrics.\n");
    registry.metrics().then(
      (text) => response.writeHead(200, { "content-type": registry.contentType }).end(text),
      () => response.writeHead(500).end(),
    );
  });
  return { metrics, server };
}
