// The headline figures, beside today's.
import { button, byId, fill, make } from "../dom.js";
import { money, moneyChange, percent, points, sentence } from "../format.js";
import { state, update, watch } from "../state.js";

const MOST_RULES = 4;

/** @param {string} label @param {string} value @param {string} beside */
const figure = (label, value, beside) =>
  make("div", {}, make("dt", {}, label), make("dd", {}, value), make("dd", { className: "beside" }, beside));

/** @param {Outcome} outcome */
function figures(outcome) {
  const { today, ownLoss } = outcome;
  const isToday = state.scenario.changes.length === 0 && outcome.profit === today.profit;
  const added = outcome.stores.filter((store) => store.before === null && store.replaces === null).length;
  const payback = outcome.payback === "never" ? "never pays back" : `pays back in ${outcome.payback}`;
  return make(
    "dl",
    { className: "figures" },
    figure(
      "Profit",
      money(outcome.profit),
      isToday ? "today" : `${moneyChange(outcome.profit - today.profit)} against today`,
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
  fill(byId("outcome"), outcome && figures(outcome));
  fill(
    byId("remarks"),
    ...(outcome?.brokenRules ?? [])
      .slice(0, MOST_RULES)
      .map((rule) => make("p", { className: "problem" }, `A rule is broken: ${rule}.`)),
    moreRules > 0 && make("p", { className: "problem" }, `The exported report names ${moreRules} more.`),
    ...(outcome?.notes ?? []).map((text) => make("p", { className: "proved" }, sentence(text))),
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
