// The scenario on the map, with its undo and redo. A scenario is shown only once the server has scored it.
import { ask, marketId, ofReading, ServerError } from "./api.js";
import { field } from "./dom.js";
import { state, today, update, viewQuery } from "./state.js";
import { attempt, hideProblem, showProblem } from "./status.js";

const MOST_UNDONE = 100;
const REFUSED = 422;

/** @type {{ scenarios: Scenario[], at: number }} */
let history = { scenarios: [today], at: 0 };

/** Steps wait for each other, so that quick clicks all count, and in their order. @type {Promise<unknown>} */
let queue = Promise.resolve();

// Each tab has a storage of its own, which outlasts a reload.
const storageKey = (id = marketId()) => `steps ${id}`;

/** Shows this tab's last scenario of a market that has just been read. */
export async function resume() {
  history = JSON.parse(sessionStorage.getItem(storageKey()) ?? "null") ?? { scenarios: [today], at: 0 };
  await show(history);
}

/** Lets a copy of the market go on with this tab's work. @param {string} id */
export const carryOver = (id) => sessionStorage.setItem(storageKey(id), sessionStorage.getItem(storageKey()) ?? "null");

/** Makes a change that can be undone. It sees the scenario as it is once the changes before it are made.
 * @param {(scenario: Scenario) => Scenario | Promise<Scenario>} edit @returns {Promise<boolean | undefined>} Whether it was made. */
export const step = (edit) => enqueue(async () => show(after(await edit(state.scenario))));

/** Adds a step. One that cannot be made at all is refused, and one that only breaks a rule is not.
 * @param {Step} added @param {(other: Step) => boolean} isReplaced @returns {Promise<boolean | undefined>} Whether it was made. */
export async function apply(added, isReplaced = () => false) {
  const isMade = await enqueue(() =>
    show(after({ steps: [...state.scenario.steps.filter((other) => !isReplaced(other)), added] }), true),
  );

  // A store that is opened, moved or resized becomes the chosen one.
  const subject = state.outcome?.stores.find(({ stepName }) => stepName === (added.as ?? added.name));
  if (isMade && subject && ["open", "move", "resize"].includes(added.kind)) {
    const { id, name, x, y } = subject;
    update({ choice: { kind: "store", id, name, x, y }, nearby: [] });
  }
  return isMade;
}

/** @param {(step: Step, key: string | null | undefined) => boolean} isDropped It also gets what the step is about. */
export const drop = (isDropped) =>
  step(({ steps }) => ({ steps: steps.filter((one, n) => !isDropped(one, state.outcome?.steps[n].key)) }));

/** Shows the same scenario in another year or future. @param {State["view"]} view */
export const look = (view) =>
  enqueue(() => {
    state.view = view;
    return show(history);
  });

export const undo = () => enqueue(() => show({ ...history, at: Math.max(0, history.at - 1) }));

export const redo = () =>
  enqueue(() => show({ ...history, at: Math.min(history.scenarios.length - 1, history.at + 1) }));

/** Waits for the steps that are under way, also for those that they cause. */
export async function settled() {
  for (let last = null; last !== queue; await last) last = queue;
}

/** @param {Scenario} scenario */
function after(scenario) {
  const scenarios = [...history.scenarios.slice(0, history.at + 1), scenario].slice(-MOST_UNDONE);
  return { scenarios, at: scenarios.length - 1 };
}

/** @param {() => Promise<boolean>} change */
function enqueue(change) {
  const done = queue.then(() => attempt("Working it out", change));
  queue = done;
  return done;
}

/** @param {typeof history} next @param {boolean} endsWithNewStep */
async function show(next, endsWithNewStep = false) {
  const { reading } = state;
  const scenario = next.scenarios[next.at];
  /** @type {Outcome} */
  const outcome = await ask("POST", ofReading(`/outcome?${viewQuery()}`), scenario);
  if (state.reading !== reading) return false;
  const fault = endsWithNewStep && outcome.steps.at(-1)?.fault;
  if (fault) throw new ServerError(fault, REFUSED);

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
