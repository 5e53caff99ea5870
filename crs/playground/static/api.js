// Talking to the server.

/** The answer, or `{error, problems}`. With `fields`, a POST. */
export async function ask(path, fields) {
  const post = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
  };
  let response;
  try {
    response = await fetch(`api/${path}`, fields ? post : {});
  } catch {
    return { error: "The server does not answer. Is crs serve still running?", problems: [] };
  }
  const unreadable = { error: `${response.status} ${response.statusText}`, problems: [] };
  return response.json().catch(() => unreadable);
}

/**
 * A function that runs `task` after a pause in the calls to it, and never twice at once, so that
 * typing cannot pile requests up. The task can ask whether a later call has overtaken it.
 */
export function paced(task) {
  let timer, calls = 0, isRunning = false, isDue = false;
  async function run() {
    isDue = true;
    while (isDue && !isRunning) {
      const call = calls;
      isDue = false;
      isRunning = true;
      try {
        await task(() => call !== calls);
      } finally {
        isRunning = false;
      }
    }
  }
  return (pause = 0) => {
    calls += 1;
    isDue = false;
    clearTimeout(timer);
    timer = setTimeout(run, pause);
  };
}
