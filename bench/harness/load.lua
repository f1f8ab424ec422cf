-- Sends the request that the environment describes, and prints the results as one line of JSON.
local file = os.getenv("BENCH_BODY")
if file then
  wrk.method = "POST"
  wrk.body = io.open(file):read("*a")
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('{"requests":%d,"bytes":%d,"seconds":%f,"errors":%d,"p50":%f,"p99":%f}\n',
    summary.requests, summary.bytes, summary.duration / 1e6, e.connect + e.read + e.write + e.status + e.timeout,
    latency:percentile(50) / 1e3, latency:percentile(99) / 1e3))
end
