// The scenario on the map, with its undo and redo. A scenario is shown only once the server has scored it.
import { ask, marketId, ofReading, ServerError } from "./api.js";
import { field } from "./dom.js";
import { state, today, update } from "./state.js";
import { attempt, hideProblem, showProblem } from "./status.js";

const MOST_UNDONE = 100;
const REFUSED = 422;

/** @type {{ scenarios: Scenario[], at: number }} */
let history = { scenarios: [today], at: 0 };

/** Steps wait for each other, so that quick clicks all count, and in their order. @type {Promise<unknown>} */
let queue = Promise.resolve();

// Each tab has a storage of its own, which outlasts a reload.
const storageKey = () => `history ${marketId()}`;

/** Shows this tab's last scenario of a market that has just been read. */
export async function resume() {
  history = JSON.parse(sessionStorage.getItem(storageKey()) ?? "null") ?? { scenarios: [today], at: 0 };
  try {
    await show(history);
  } catch (error) {
    if (!(error instanceof ServerError) || error.status !== REFUSED) throw error;
    await show(after(today));
    showProblem(`Your last scenario no longer fits the market, so today is shown: ${error.message}`);
  }
}

/** Makes a step that can be undone. @param {(scenario: Scenario) => Scenario} edit @returns {Promise<boolean | undefined>} Whether it was made. */
export const step = (edit) => enqueue(() => after(edit(state.scenario)));

/** @param {Change} change */
export async function apply(change) {
  const before = new Set(state.outcome?.stores.map((store) => store.id));
  if (!(await step((scenario) => ({ ...scenario, changes: [...scenario.changes, change] })))) return;

  // A store that is opened, moved or resized becomes the chosen one, under whatever id it now has.
  const stores = state.outcome?.stores ?? [];
  const subject =
    stores.find((store) => !before.has(store.id)) ??
    stores.find((store) => store.id === change.id && change.kind !== "removeRival");
  if (subject) update({ choice: { kind: "store", id: subject.id, x: subject.x, y: subject.y } });
}

export const undo = () => enqueue(() => ({ ...history, at: Math.max(0, history.at - 1) }));

export const redo = () => enqueue(() => ({ ...history, at: Math.min(history.scenarios.length - 1, history.at + 1) }));

/** Waits for the steps that are under way. */
export const settled = () => queue;

/** @param {Scenario} scenario */
function after(scenario) {
  const scenarios = [...history.scenarios.slice(0, history.at + 1), scenario].slice(-MOST_UNDONE);
  return { scenarios, at: scenarios.length - 1 };
}

/** @param {() => typeof history} next */
function enqueue(next) {
  const done = queue.then(() => attempt("Working it out", () => show(next())));
  queue = done;
  return done;
}

/** @param {typeof history} next */
async function show(next) {
  const { reading } = state;
  const scenario = next.scenarios[next.at];
  /** @type {Outcome} */
  const outcome = await ask("POST", ofReading("/outcome"), scenario);
  if (state.reading !== reading) return false;

  history = next;
  field("undo").disabled = history.at === 0;
  field("redo").disabled = history.at === history.scenarios.length - 1;
  hideProblem();
  update({ scenario, outcome, gains: null, areas: null, purchases: null });
  remember();
  return true;
}

function remember() {
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify(history));
  } catch {
    showProblem("The browser has no room to keep this scenario over a reload; save it under Scenarios");
  }
}
