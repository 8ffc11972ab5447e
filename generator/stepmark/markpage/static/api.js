// Calls to the server, made one at a time so that answers arrive in the order they were asked for.

const PATIENCE_MS = 60_000;
let last = Promise.resolve();

export class Failure extends Error {
  constructor(status, body) {
    super(body.message);
    this.status = status;
    this.body = body;
  }
}

async function send(name, body) {
  let response;
  try {
    response = await fetch(`api/${name}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (response.ok) return await response.json();
  } catch {
    throw new Failure(0, {
      message: "the server does not answer; start stepmark mark again if it has stopped",
    });
  }
  const message =
    response.status === 403
      ? "stepmark mark has been started again; open the new address that it printed"
      : `the server failed (${response.status}); see its terminal`;
  throw new Failure(response.status, await response.json().catch(() => ({ message })));
}

// `body` may be a function, to be called when the request's turn comes.
export function call(name, body = {}) {
  const answer = last.then(() => send(name, typeof body === "function" ? body() : body));
  last = answer.catch(() => {});
  return answer;
}
