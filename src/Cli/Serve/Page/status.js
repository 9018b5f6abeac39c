// Says what the page is waiting for, and what went wrong.
import { ServerError } from "./api.js";
import { button, byId, fill } from "./dom.js";
import { sentence } from "./format.js";

const NOT_ADMITTED = 403;
const STALE_MARKET = 409;

// Most answers come sooner, and a message that flashes only distracts.
const QUIET_MILLISECONDS = 250;

/** @type {Set<{ text: string }>} */
const waiting = new Set();

/** @param {string} [text] Says how far the latest task has come. */
export function showStatus(text) {
  const latest = [...waiting].at(-1);
  if (latest && text) latest.text = text;
  byId("status").textContent = latest ? `${latest.text}…` : "";
}

/** @param {string} text @param {(() => unknown) | null} retry */
export function showProblem(text, retry = null) {
  const again = () => {
    hideProblem();
    retry?.();
  };
  fill(byId("problem"), sentence(text), button(retry ? "Try again" : "Dismiss", again));
  byId("problem").hidden = false;
}

export function hideProblem() {
  byId("problem").hidden = true;
}

/** Runs a task, and shows any failure. It gives undefined in that case.
 * @template T @param {string} text @param {() => Promise<T>} task @returns {Promise<T | undefined>} */
export async function attempt(text, task) {
  const entry = { text };
  waiting.add(entry);
  const timer = setTimeout(showStatus, QUIET_MILLISECONDS);
  try {
    return await task();
  } catch (error) {
    report(error, () => attempt(text, task));
    return undefined;
  } finally {
    clearTimeout(timer);
    waiting.delete(entry);
    showStatus();
  }
}

/** @param {unknown} error @param {() => unknown} retry */
function report(error, retry) {
  if (!(error instanceof ServerError)) {
    // A request that a later one has replaced is no failure.
    if (!(error instanceof DOMException && error.name === "AbortError"))
      showProblem(`This is a bug in Cohilp: ${error}`);
  } else if (error.status === STALE_MARKET) {
    showProblem(`${error.message}, so the page must load them again; your scenario is kept`, () => location.reload());
  } else {
    showProblem(error.message, error.status === 0 || error.status === NOT_ADMITTED ? retry : null);
  }
}
