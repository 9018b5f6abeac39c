// Every request to the server.
import { state } from "./state.js";

/** A status of 0 means that the server did not answer. */
export class ServerError extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export const gone = () =>
  new ServerError(
    "The server does not answer. Start cohilp serve again, and open its new address once; your work is kept in this tab.",
    0,
  );

/** The market that the address names. */
export const marketId = () => location.hash.slice(1);

/** @param {string} path */
export const ofMarket = (path = "") => `markets/${encodeURIComponent(marketId())}${path}`;

/** A route about the market as this page has it. @param {string} path */
export const ofReading = (path) => ofMarket(`/${state.reading?.revision}${path}`);

/** @param {string} method @param {string} path @param {unknown} [body] @param {AbortSignal} [signal] */
export async function send(method, path, body, signal) {
  const isFile = body instanceof Blob;
  const headers = { "X-Cohilp": "1", "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const response = await fetch(`api/${path}`, {
    method,
    headers,
    signal,
    body: isFile ? body : JSON.stringify(body),
  }).catch((error) => {
    throw signal?.aborted ? error : gone();
  });
  if (!response.ok) {
    const answer = await response.json().catch(() => ({ error: `the server answered ${response.status}` }));
    throw new ServerError(answer.error, response.status);
  }
  return response;
}

/** @template T @param {string} method @param {string} path @param {unknown} [body] @param {AbortSignal} [signal] @returns {Promise<T>} */
export const ask = async (method, path, body, signal) => (await send(method, path, body, signal)).json();

/** An answer that comes line by line. @template T @param {Response} response @returns {AsyncGenerator<T>} */
export async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  while (reader) {
    const { done, value } = await reader.read().catch(() => Promise.reject(gone()));
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}
