let tasks = [];

/** Runs `task` when the current test file ends. Later tasks run first. */
export function onCleanup(task) {
  tasks.push(task);
}

export async function runCleanup() {
  const due = tasks.reverse();
  tasks = [];
  for (const task of due) await task();
}
