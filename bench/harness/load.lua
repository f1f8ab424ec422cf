-- Sends the request that the environment describes, and prints the results as one line of JSON.
-- A file of several lines holds several bodies, which are sent in turn.
local file = os.getenv("BENCH_BODY")
local bodies = {}
if file then
  for line in io.lines(file) do bodies[#bodies + 1] = line end
  wrk.method = "POST"
  wrk.body = bodies[1]
end

if #bodies > 1 then
  local sent = 0
  function request()
    sent = sent + 1
    return wrk.format(nil, nil, nil, bodies[sent % #bodies + 1])
  end
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('{"requests":%d,"bytes":%d,"seconds":%f,"errors":%d,"p50":%f,"p99":%f}\n',
    summary.requests, summary.bytes, summary.duration / 1e6, e.connect + e.read + e.write + e.status + e.timeout,
    latency:percentile(50) / 1e3, latency:percentile(99) / 1e3))
end
