// Named scenarios side by side, and exports.
import { ask, ofMarket, ofReading, send, ServerError } from "../api.js";
import { button, byId, field, fill, make, note, table } from "../dom.js";
import { money, moneyChange, percent, sentence } from "../format.js";
import { step } from "../session.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";

const MOST_NAMED = 6;

/** A saved scenario never changes, so it is scored once for each reading. A text says why it cannot be. @type {Map<string, Outcome | string>} */
const outcomes = new Map();

/** @type {{ scenarios: SavedScenario[], faults: string[] }} */
let saved = { scenarios: [], faults: [] };

/** @param {string[]} names */
const listed = (names) =>
  names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "") ||
  "none";

/** @type {[string, (outcome: Outcome) => string][]} */
const measures = [
  ["Profit", (outcome) => money(outcome.profit)],
  ["Against today", (outcome) => moneyChange(outcome.profit - outcome.today.profit)],
  ["Share", (outcome) => percent(outcome.share)],
  ["Today's stores lose", (outcome) => money(outcome.ownLoss)],
  ["Investment", (outcome) => money(outcome.investment)],
  ["Payback", (outcome) => outcome.payback ?? "–"],
  ["Rules broken", (outcome) => `${outcome.brokenRules.length}`],
  ["Opens", (outcome) => listed(outcome.stores.filter((store) => store.before === null).map((store) => store.id))],
  ["Closes", (outcome) => listed(outcome.closed)],
];

/** @param {SavedScenario} entry */
function actions({ id, name, scenario }) {
  const remove = async () => {
    await send("DELETE", ofMarket(`/scenarios/${id}`));
    await refresh();
  };
  return make(
    "div",
    {},
    button("Show", () => step(() => scenario), { ariaLabel: `Show ${name}` }),
    " ",
    button("Delete", () => confirm(`Delete “${name}” for good?`) && attempt("Deleting", remove), {
      ariaLabel: `Delete ${name}`,
      className: "link",
    }),
  );
}

function render() {
  if (!state.outcome) return;
  const { scenarios, faults } = saved;
  const shown = [state.outcome, ...scenarios.map(({ id }) => outcomes.get(id))];
  const rows = measures.map(([name, text]) => [
    name,
    ...shown.map((outcome) => (typeof outcome === "object" ? text(outcome) : "–")),
  ]);
  const misfits = scenarios
    .filter(({ id }) => typeof outcomes.get(id) === "string")
    .map(({ id, name }) => `“${name}” no longer fits the market: ${outcomes.get(id)}`);
  fill(
    byId("comparison"),
    scenarios.length === 0
      ? note("No scenario is saved yet. Save two or more to compare them side by side.")
      : table(
          ["Scenario", "On the map", ...scenarios.map(({ name }) => name)],
          [...rows, ["Actions", "", ...scenarios.map(actions)]],
        ),
    ...[...misfits, ...faults].map((text) => make("p", { className: "warning" }, sentence(text))),
  );
}

async function refresh() {
  saved = await ask("GET", ofMarket("/scenarios"));
  for (const { id, scenario } of saved.scenarios.filter(({ id }) => !outcomes.has(id))) {
    try {
      outcomes.set(id, await ask("POST", ofReading("/outcome"), scenario));
    } catch (error) {
      if (!(error instanceof ServerError) || error.status !== 422) throw error;
      outcomes.set(id, error.message);
    }
  }
  render();
}

async function save() {
  await send("POST", ofMarket(`/scenarios?name=${encodeURIComponent(field("scenario-name").value)}`), state.scenario);
  field("scenario-name").value = "";
  await refresh();
}

/** @param {string} extension */
async function download(extension) {
  const response = await send("POST", ofReading(`/export/${extension}`), state.scenario);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `${state.reading?.market?.name} plan.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function startScenarios() {
  byId("save-form").onsubmit = (event) => {
    event.preventDefault();
    attempt("Saving", save);
  };
  for (const control of byId("exports").querySelectorAll("button"))
    control.onclick = () => attempt("Exporting", () => download(control.value));

  // Another tab may have saved one in the meantime.
  const refreshIfShown = () => state.panel === "keep" && state.outcome && attempt("Comparing", refresh);
  addEventListener("focus", refreshIfShown);
  watch(["reading"], () => outcomes.clear());
  watch(["panel", "outcome"], refreshIfShown);
}
