import { workerData } from "node:worker_threads";
import { mutate, seededRandom } from "./mutate.js";
import { targets } from "./targets.js";

const { folder, shared, cases, seconds, seed } = workerData;
const progress = new Int32Array(shared, 0, 2);
const current = new Uint8Array(shared, 8);

for (const { name, seeds, words, parse, errors } of targets(folder)) {
  const random = seededRandom(seed);
  const inputs = seeds.map((text) => Buffer.from(text));
  const deadline = performance.now() + seconds * 1000;
  let [done, refused, slowest] = [0, 0, 0];
  for (; done < cases && performance.now() < deadline; done++) {
    const bytes = mutate(inputs[random(inputs.length)], words, random);
    current.set(bytes);
    progress.set([progress[0] + 1, bytes.length]);
    const started = performance.now();
    try {
      parse(bytes);
    } catch (error) {
      if (!errors.some((type) => error instanceof type)) throw error;
      refused++;
    }
    slowest = Math.max(slowest, performance.now() - started);
  }
  console.log(
    `${name}: ${done} cases, ${done - refused} read, ${refused} refused, the slowest in ${Math.round(slowest)} ms`,
  );
}
