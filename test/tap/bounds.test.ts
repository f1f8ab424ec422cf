// What the tap gives up when calls come faster than it can keep or read them.
import { Capture, CaptureBudget, START_BYTES } from "../../consumer/tap/capture.js";
import { ExaminerThread } from "../../consumer/tap/examiner-thread.js";

const LARGE = Buffer.alloc(7 * 1024 ** 2, 0xff);

test("bodies in flight share one budget, which small ones do not need, and give it all back", () => {
  const budget = new CaptureBudget();
  const { free } = budget;
  const captures = [...Array(11).fill(LARGE), Buffer.from("small")].map((chunk) => {
    const capture = new Capture(budget);
    capture.add(chunk);
    return capture;
  });
  const kept = captures.map((capture) => capture.finish(true).bytes.length);
  expect([kept, budget.free]).toEqual([[...Array(9).fill(LARGE.length), START_BYTES, START_BYTES, 5], free]);
});

test("exchanges that wait to be read lose their large bodies first, and then are only counted", async () => {
  const url = "http://producer.invalid/file";
  const message = (bytes) => ({
    httpVersion: "1.1",
    rawHeaders: [],
    headers: {},
    body: { bytes, size: bytes.length, isWhole: true },
  });
  const times = { startedAt: 0, sentAt: 0, answeredAt: 0, endedAt: 0 };
  const exchanges = Array.from({ length: 2000 }, (_, number) => ({
    ...{ number, method: "GET", url, tapUrl: url, notices: [], ...times },
    request: message(Buffer.alloc(0)),
    reply: { ...message(LARGE), status: 200, statusText: "OK" },
  }));
  let lines = 0;
  const thread = new ExaminerThread(
    { wsdl: url },
    () => lines++,
    () => {},
  );
  for (const exchange of exchanges) thread.add(exchange);
  const { findings } = await thread.finish();
  expect(exchanges.findIndex(({ reply }) => !reply.body.isWhole)).toBe(10);
  expect(lines).toBeGreaterThan(1000);
  expect(findings).toMatchObject([{ code: "not-read", message: `${2000 - lines} calls came too fast to be listed` }]);
});
