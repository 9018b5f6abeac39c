// The limits, the solver's run, and its runners-up. All that it says of a proof follows from the present outcome.
import { ask, gone, linesOf, ofReading, send, ServerError } from "../api.js";
import { button, byId, field, fill, make, note, table } from "../dom.js";
import { gap, money, moneyChange } from "../format.js";
import { apply, settled, step } from "../session.js";
import { state, update, watch } from "../state.js";
import { attempt } from "../status.js";

/** What a field shows for one unit of its setting. @type {Record<LimitKey, number>} */
const scales = { maxNew: 1, budget: 1, spacing: 1, maxLoss: 100 };
const limitKeys = /** @type {LimitKey[]} */ (Object.keys(scales));

/** @type {{ job: string, request: AbortController, isStopped: boolean } | null} */
let running = null;

/** @type {SolveResult | null} */
let result = null;

/** The limits that have been typed, and are not yet steps. @type {Map<LimitKey, Promise<unknown>>} */
const typed = new Map();

/** What a field shows for the scenario's limit. @param {LimitKey} key */
function limitText(key) {
  const own = state.outcome?.limits.find((limit) => limit.key === key);
  const value = own ? own.value : (state.reading?.market?.limits[key] ?? null);
  return value === null ? "" : `${Number((value * scales[key]).toPrecision(12))}`;
}

function showLimits() {
  const market = state.reading?.market;
  if (!market || !state.outcome) return;
  byId("spacing-label").textContent = market.isGeographic ? "Spacing, in km" : "Spacing";
  for (const key of limitKeys) {
    const isBeingTyped = document.activeElement === field(key) && field(key).value !== field(key).defaultValue;
    field(key).defaultValue = limitText(key);
    if (!isBeingTyped && !typed.has(key)) field(key).value = limitText(key);
  }

  const own = state.outcome.steps.filter(
    ({ fault }, n) => fault === null && !state.scenario.steps[n].bySolver && state.scenario.steps[n].kind !== "limit",
  );
  fill(
    byId("held"),
    own.length === 0
      ? note("The solver chooses every store. Choose a site to pin or ban it.")
      : make(
          "div",
          {},
          note("The solver keeps these steps of yours:"),
          make("ul", {}, ...own.map(({ text }) => make("li", {}, text))),
        ),
  );
}

/** @param {LimitKey} key */
function setLimit(key) {
  if (!field(key).reportValidity()) return;
  const size = field(key).value === "" ? null : field(key).valueAsNumber / scales[key];
  const made = apply({ kind: "limit", name: key, size }, (other) => other.kind === "limit" && other.name === key);
  typed.set(key, made);
  made.then(() => {
    if (typed.get(key) !== made) return;
    typed.delete(key);
    field(key).value = limitText(key);
  });
}

/** @param {SolveProgress} progress @param {number} seconds */
function showProgress({ profit, bound, gap: left, stores }, seconds) {
  fill(
    byId("run-state"),
    make("h2", {}, `Searching, for ${Math.floor(seconds)} s`),
    table(null, [
      ["Best plan so far", profit === null ? "none yet" : money(profit)],
      ["No plan earns more than", bound === null ? "not known yet" : money(bound)],
      ["Gap", left === null ? "not known yet" : gap(left)],
    ]),
    note(
      "Rings on the map are the new stores of the best plan so far. These figures are for the scenario as it was when the run began.",
    ),
  );
  if (JSON.stringify(stores) !== JSON.stringify(state.provisional)) update({ provisional: stores });
}

/** Puts a plan's steps in place of the solver's earlier ones, and keeps all that the user has done since. @param {Step[]} steps */
const adopt = (steps) => step((scenario) => ask("POST", ofReading("/adopt"), { scenario, steps }));

function showResult() {
  if (running) return;
  const plans = result?.plans ?? [];
  const holds = result !== null && result.basis === state.outcome?.basis;
  const shown = JSON.stringify(state.scenario.steps.filter(({ bySolver }) => bySolver));
  const rows = plans.map(({ steps, profit, isProved }, rank) => [
    button(rank === 0 ? "Best plan" : `Runner-up ${rank}`, () => adopt(steps), {
      ariaPressed: `${holds && JSON.stringify(steps) === shown}`,
    }),
    ...(holds ? [money(profit), rank === 0 ? "" : moneyChange(profit - plans[0].profit), isProved ? "yes" : "no"] : []),
  ]);
  const verdict =
    state.outcome?.proof ??
    (holds
      ? null
      : result && "You have changed the scenario since this run, so its figures and its proof no longer hold.");
  fill(
    byId("run-state"),
    holds && !!result?.failure && make("p", { role: "status", className: "problem" }, result.failure),
    verdict !== null && make("p", { role: "status" }, verdict),
    holds && !!result?.note && note(result.note),
    rows.length > 0 && table(holds ? ["Plan", "Profit", "Behind", "Rank proved"] : ["The run's plans"], rows),
  );
}

/** @param {typeof running} run */
function setRunning(run) {
  running = run;
  const hadFocus = [field("run"), field("stop")].some((control) => control === document.activeElement);
  field("run").disabled = run !== null;
  field("stop").disabled = run === null;
  if (hadFocus) field(run ? "stop" : "run").focus();
  update({ provisional: [] });
}

/** Null if a limit that was typed has been refused. @param {NonNullable<typeof running>} run */
async function runSolver(run) {
  const areMade = await Promise.all(typed.values());
  await settled();
  if (!areMade.every(Boolean)) return null;

  const request = {
    job: run.job,
    scenario: state.scenario,
    plans: 1 + field("runners-up").valueAsNumber,
    seconds: field("seconds").valueAsNumber,
  };
  const start = performance.now();
  /** @type {AsyncGenerator<SolveLine>} */
  const lines = linesOf(await send("POST", ofReading("/solve"), request, run.request.signal));
  for await (const line of lines) {
    if (line.error) throw new ServerError(line.error, 500);
    if (line.result) return line.result;
    if (line.progress) showProgress(line.progress, (performance.now() - start) / 1000);

    // Only a line shows that the server knows the run, so a stop waits for the next.
    if (run.isStopped) await send("DELETE", `solves/${run.job}`);
  }
  throw gone();
}

async function solve() {
  if (running) return;
  const run = { job: crypto.randomUUID(), request: new AbortController(), isStopped: false };
  result = null;
  setRunning(run);
  try {
    result = await runSolver(run);
    const best = result?.plans[0];
    if (best) await adopt(best.steps);
  } catch (error) {
    if (!run.request.signal.aborted) throw error;
  } finally {
    setRunning(null);
    showResult();
  }
}

export function startSolve() {
  for (const key of limitKeys) field(key).onchange = () => setLimit(key);
  byId("solve-form").onsubmit = (event) => {
    event.preventDefault();
    attempt("Solving", solve);
  };
  byId("stop").onclick = () => {
    if (running) running.isStopped = true;
  };
  watch(["reading"], () => {
    running?.request.abort();
    result = null;
  });
  watch(["outcome"], showLimits);
  watch(["outcome"], showResult);
}
