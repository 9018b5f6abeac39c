// The headline figures, beside today's.
import { button, byId, fill, make } from "../dom.js";
import { money, moneyChange, percent, points, sentence } from "../format.js";
import { state, update, watch } from "../state.js";

const MOST_RULES = 4;

/** @param {string} label @param {string} value @param {string} beside */
const figure = (label, value, beside) =>
  make("div", {}, make("dt", {}, label), make("dd", {}, value), make("dd", { className: "beside" }, beside));

/** What we do is kept apart from what rivals do. @param {Outcome} outcome */
function profitChange({ profit, today, byRivals, rivalChanges }) {
  const change = profit - today.profit;
  return rivalChanges.length === 0
    ? `${moneyChange(change)} against today`
    : `${moneyChange(change - byRivals)} by us, ${moneyChange(byRivals)} by rivals`;
}

/** @param {Outcome} outcome */
function figures(outcome) {
  const { today, ownLoss } = outcome;
  const isToday = outcome.ourChanges.length + outcome.rivalChanges.length === 0 && outcome.profit === today.profit;
  const added = outcome.stores.filter((store) => store.today === null).length;
  const payback = outcome.payback === "never" ? "never pays back" : `pays back in ${outcome.payback}`;
  return make(
    "dl",
    { className: "figures" },
    figure(
      state.reading?.market?.horizon ? "Net present value" : "Profit",
      money(outcome.profit),
      isToday ? "today" : profitChange(outcome),
    ),
    figure("Market share", percent(outcome.share), isToday ? "today" : points(outcome.share - today.share)),
    figure("Stores", `${outcome.stores.length}`, isToday ? "today" : `${added} new, ${outcome.closed.length} closed`),
    figure(
      ownLoss < 0 ? "Today's stores gain" : "Today's stores lose",
      money(Math.abs(ownLoss)),
      "in revenue, of those that stay",
    ),
    figure("Investment", money(outcome.investment), outcome.payback ? payback : "none"),
  );
}

function render() {
  const { outcome } = state;
  const moreRules = (outcome?.brokenRules.length ?? 0) - MOST_RULES;
  const warnings = state.reading?.warnings.length ?? 0;
  const seeWarnings = button("See what was read.", () => update({ panel: "files" }), { className: "link" });
  const misfits = outcome?.steps.filter(({ fault }) => fault !== null).length ?? 0;
  const seeSteps = button("See the steps.", () => update({ panel: "steps" }), { className: "link" });
  fill(byId("outcome"), outcome && figures(outcome));
  fill(
    byId("remarks"),
    ...(outcome?.brokenRules ?? [])
      .slice(0, MOST_RULES)
      .map((rule) => make("p", { className: "problem" }, `A rule is broken: ${rule}.`)),
    moreRules > 0 && make("p", { className: "problem" }, `The exported report names ${moreRules} more.`),
    misfits > 0 &&
      make(
        "p",
        { className: "warning" },
        `${misfits === 1 ? "One step no longer fits" : `${misfits} steps no longer fit`} the market. The rest is shown. `,
        seeSteps,
      ),
    ...[outcome?.proof ?? [], outcome?.outlook?.basis ?? [], outcome?.notes ?? []]
      .flat()
      .map((text) => make("p", { className: "proved" }, sentence(text))),
    warnings > 0 &&
      make(
        "p",
        { className: "warning" },
        `Reading the files gave ${warnings} ${warnings === 1 ? "warning" : "warnings"}. `,
        seeWarnings,
      ),
  );
}

export const startOutcome = () => watch(["outcome"], render);
