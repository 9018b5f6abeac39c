// The limits, the solver's run, and its runners-up.
import { gone, linesOf, ofReading, send, ServerError } from "../api.js";
import { button, byId, field, fill, make, note, table } from "../dom.js";
import { gap, money, moneyChange } from "../format.js";
import { settled, step } from "../session.js";
import { state, update, watch } from "../state.js";
import { attempt } from "../status.js";

/** What a field shows for one unit of its setting. @type {Record<LimitKey, number>} */
const scales = { maxNew: 1, budget: 1, spacing: 1, maxLoss: 100 };
const limitKeys = /** @type {LimitKey[]} */ (Object.keys(scales));

/** @type {{ job: string, request: AbortController } | null} */
let running = null;

/** @type {SolveResult | null} */
let result = null;

function showLimits() {
  const market = state.reading?.market;
  if (!market) return;
  byId("spacing-label").textContent = market.isGeographic ? "Spacing, in km" : "Spacing";
  for (const key of limitKeys.filter((key) => document.activeElement !== field(key))) {
    const value = state.scenario.limits[key] ?? market.limits[key] ?? "none";
    field(key).value = value === "none" ? "" : `${Number((Number(value) * scales[key]).toPrecision(12))}`;
  }

  const { pinned, banned } = state.scenario;
  const clear = button("Clear them", () => step((scenario) => ({ ...scenario, pinned: [], banned: [] })), {
    className: "link",
  });
  fill(
    byId("pins"),
    pinned.length > 0 && note(`Pinned: ${pinned.join(", ")}.`),
    banned.length > 0 && note(`Banned: ${banned.join(", ")}.`),
    pinned.length + banned.length > 0 ? clear : note("Choose a site or a store to pin or ban it."),
  );
}

/** @param {LimitKey} key */
function setLimit(key) {
  if (!field(key).reportValidity()) return;
  const value = field(key).value === "" ? "none" : `${field(key).valueAsNumber / scales[key]}`;
  step((scenario) => ({ ...scenario, limits: { ...scenario.limits, [key]: value } })).then(showLimits);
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
    note("Rings on the map are the new stores of the best plan so far."),
  );
  if (JSON.stringify(stores) !== JSON.stringify(state.provisional)) update({ provisional: stores });
}

function showResult() {
  if (running) return;
  const plans = result?.plans ?? [];
  const rows = plans.map(({ scenario, profit, isProved }, rank) => [
    button(rank === 0 ? "Best plan" : `Runner-up ${rank}`, () => step(() => scenario), {
      ariaPressed: `${scenario === state.scenario}`,
    }),
    money(profit),
    rank === 0 ? "" : moneyChange(profit - plans[0].profit),
    isProved ? "yes" : "no",
  ]);
  fill(
    byId("run-state"),
    result && make("p", { role: "status", className: plans.length > 0 ? "" : "problem" }, result.verdict),
    rows.length > 0 && table(["Plan", "Profit", "Behind", "Rank proved"], rows),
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

async function solve() {
  await settled();
  const run = { job: crypto.randomUUID(), request: new AbortController() };
  const request = {
    job: run.job,
    scenario: state.scenario,
    plans: 1 + field("runners-up").valueAsNumber,
    seconds: field("seconds").valueAsNumber,
  };
  const start = performance.now();
  result = null;
  setRunning(run);
  try {
    /** @type {AsyncGenerator<SolveLine>} */
    const lines = linesOf(await send("POST", ofReading("/solve"), request, run.request.signal));
    for await (const line of lines) {
      if (line.error) throw new ServerError(line.error, 500);
      if (line.progress) showProgress(line.progress, (performance.now() - start) / 1000);
      result = line.result ?? null;
    }
    if (!result) throw gone();
  } catch (error) {
    if (!run.request.signal.aborted) throw error;
  } finally {
    setRunning(null);
    showResult();
  }

  const best = result?.plans[0];
  if (best) await step(() => best.scenario);
}

export function startSolve() {
  for (const key of limitKeys) field(key).onchange = () => setLimit(key);
  byId("solve-form").onsubmit = (event) => {
    event.preventDefault();
    if (!running) attempt("Solving", solve);
  };
  byId("stop").onclick = () => attempt("Stopping", () => send("DELETE", `solves/${running?.job}`));
  watch(["reading"], () => {
    running?.request.abort();
    result = null;
  });
  watch(["scenario"], showLimits);
  watch(["scenario"], showResult);
}
