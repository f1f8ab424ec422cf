// What a worker needs from the host's thread: a new start after a rest, and the serving of what it has built.
import { filesOf, folderOf } from "../container/applications.js";
import { faultOf, startLab } from "../producer/lab.js";
import { eventually } from "../support/waiting.js";

const FILES = filesOf(
  `doView(request, response) {
    if (response.getNamespace() === "exit") process.exit(1);
    response.write(response.createIsland("count", { n: 1 }, "waiting"));
  }`,
  { files: { "WEB-INF/browser/count.ts": 'export default (element: Element) => (element.textContent = "counted");' } },
);

async function start() {
  const lab = await startLab({ applications: [folderOf(FILES)], isolation: "worker" });
  const consumer = await lab.registered();
  const markup = () => eventually(() => consumer.window("app.P").text(), 60_000);
  const kill = async () => {
    await markup();
    await faultOf(consumer.window("app.P", { namespacePrefix: "exit" }).text());
  };
  return { lab, consumer, markup, kill };
}

test("an application that was rested starts again after a minute", async () => {
  const { lab, consumer, markup, kill } = await start();
  const timers = jest.spyOn(globalThis, "setTimeout");
  try {
    for (let deaths = 0; deaths < 3; deaths++) await kill();
    expect(lab.logged.text()).toContain("app is rested for 60 s");
    const rest = timers.mock.calls.findLastIndex(([run, delay]) => delay === 60_000 && /relaunch/.test(run));
    expect(await faultOf(consumer.window("app.P").text())).toBe("OperationFailed");
    // The minute is skipped by running its timer now.
    clearTimeout(timers.mock.results[rest].value);
    timers.mock.calls[rest][0]();
  } finally {
    timers.mockRestore();
  }
  expect(await markup()).toContain("waiting");
  expect(lab.logged.text().match(/The worker of app was replaced/g)).toHaveLength(3);
});

test("an island's script is served, also after the worker that built it was replaced", async () => {
  const { markup, kill } = await start();
  const script = async () => {
    const url = decodeURIComponent(/wsrp-url=([^&/]+)/.exec(await markup())[1]);
    return (await fetch(url)).text();
  };
  expect(await script()).toContain("counted");
  await kill();
  expect(await script()).toContain("counted");
});
