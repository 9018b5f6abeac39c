// Named scenarios side by side, with imports and exports.
import { ask, ofMarket, ofReading, send } from "../api.js";
import { button, byId, field, fill, make, note, table } from "../dom.js";
import { money, moneyChange, percent, sentence } from "../format.js";
import { settled, step } from "../session.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";

/** A saved scenario never changes, so it is scored once for each reading. @type {Map<string, Outcome>} */
let outcomes = new Map();

/** @type {{ scenarios: SavedScenario[], faults: string[] }} */
let saved = { scenarios: [], faults: [] };

/** @param {string[]} texts */
const listed = (texts) =>
  texts.length === 0 ? "none" : make("ul", {}, ...texts.map((text) => make("li", {}, sentence(text))));

/** @type {[string, (outcome: Outcome) => import("../dom.js").Child][]} */
const measures = [
  ["Profit", (outcome) => money(outcome.profit)],
  ["Against today", (outcome) => moneyChange(outcome.profit - outcome.today.profit)],
  ["By our steps", (outcome) => moneyChange(outcome.profit - outcome.today.profit - outcome.byRivals)],
  ["By the rivals'", (outcome) => moneyChange(outcome.byRivals)],
  ["Share", (outcome) => percent(outcome.share)],
  ["Today's stores lose", (outcome) => money(outcome.ownLoss)],
  ["Investment", (outcome) => money(outcome.investment)],
  ["Payback", (outcome) => outcome.payback ?? "–"],
  ["What we do", (outcome) => listed(outcome.ourChanges)],
  ["What rivals do", (outcome) => listed(outcome.rivalChanges)],
  ["Own limits", (outcome) => listed(outcome.conditions)],
  ["Rules broken", (outcome) => listed(outcome.brokenRules)],
];

/** @param {SavedScenario} entry */
function entryRow({ id, name, scenario }) {
  const remove = () => send("DELETE", ofMarket(`/scenarios/${id}`)).then(refresh);
  return make(
    "li",
    {},
    name,
    button("Show", () => step(() => scenario), { ariaLabel: `Show ${name}`, className: "link" }),
    button("Delete", () => confirm(`Delete “${name}” for good?`) && attempt("Deleting", remove), {
      ariaLabel: `Delete ${name}`,
      className: "link",
    }),
  );
}

function render() {
  const { scenarios, faults } = saved;
  byId("comparison").hidden = state.panel !== "keep" || scenarios.length === 0;
  if (!state.outcome || state.panel !== "keep") return;

  const shown = [state.outcome, ...scenarios.map(({ id }) => outcomes.get(id))];
  const rows = measures.map(([name, cell]) => [name, ...shown.map((outcome) => (outcome ? cell(outcome) : "–"))]);
  fill(byId("comparison"), table(["Scenario", "On the map", ...scenarios.map(({ name }) => name)], rows));
  fill(
    byId("saved"),
    scenarios.length === 0
      ? note("No scenario is saved yet. Those that you save are compared under the map.")
      : make("ul", { className: "steps" }, ...scenarios.map(entryRow)),
    ...faults.map((text) => make("p", { className: "warning" }, sentence(text))),
  );
}

async function refresh() {
  const known = outcomes;
  /** @type {typeof saved} */
  const found = await ask("GET", ofReading("/scenarios"));
  for (const { id, scenario } of found.scenarios.filter(({ id }) => !known.has(id)))
    known.set(id, await ask("POST", ofReading("/outcome"), scenario));

  // Another market may have been read in the meantime.
  if (known === outcomes) saved = found;
  render();
}

async function save() {
  const name = field("scenario-name").value;
  field("scenario-name").value = "";
  await settled();
  await send("POST", ofReading(`/scenarios?name=${encodeURIComponent(name)}`), state.scenario);
  await refresh();
}

/** @param {File} file */
const importFile = (file) =>
  send("POST", ofReading(`/import?name=${encodeURIComponent(file.name)}`), file).then(refresh);

/** The name under which the scenario on the map is saved, or else one that is typed. */
function nameOfShown() {
  /** @param {Scenario} scenario */
  const text = ({ steps }) =>
    JSON.stringify(
      steps.map((one) =>
        Object.entries(one)
          .filter(([, value]) => value !== null && value !== false)
          .sort(),
      ),
    );
  const same = saved.scenarios.findLast(({ scenario }) => text(scenario) === text(state.scenario));
  return field("scenario-name").value.trim() || (same?.name ?? "Unsaved scenario");
}

/** @param {string} extension */
async function download(extension) {
  await settled();
  const name = nameOfShown();
  const response = await send(
    "POST",
    ofReading(`/export/${extension}?name=${encodeURIComponent(name)}`),
    state.scenario,
  );
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `${state.reading?.market?.name} - ${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function startScenarios() {
  byId("save-form").onsubmit = (event) => {
    event.preventDefault();
    attempt("Saving", save);
  };
  field("import").onchange = () => {
    const [file] = field("import").files ?? [];
    if (file) attempt("Importing", () => importFile(file)).then(() => (field("import").value = ""));
  };
  for (const control of byId("exports").querySelectorAll("button"))
    control.onclick = () => attempt("Exporting", () => download(control.value));

  // Another tab may have saved one in the meantime.
  const refreshIfShown = () => state.panel === "keep" && state.outcome && attempt("Comparing", refresh);
  addEventListener("focus", refreshIfShown);
  watch(["reading"], () => {
    outcomes = new Map();
    saved = { scenarios: [], faults: [] };
  });
  watch(["panel", "outcome"], render);
  watch(["panel", "outcome"], refreshIfShown);
}
