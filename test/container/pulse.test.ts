import { beat, createPulse, watchPulse } from "../../src/container/isolation/pulse.js";
import { gate } from "../support/waiting.js";

test("a thread that stalls before its timer has ever run is noticed", async () => {
  const pulse = createPulse();
  clearInterval(beat(pulse));
  const heard = [];
  const ended = gate();
  const watching = watchPulse(pulse, 1, {
    noticed: () => heard.push("noticed"),
    recovered: () => heard.push("recovered"),
    passedLimit: ended.open,
  });
  await ended.opened;
  clearInterval(watching);
  expect(heard).toEqual(["noticed"]);
});
