// The chosen store, candidate, rival or area, with what can be done to it.
import { button, byId, fill, make, note, table } from "../dom.js";
import { money, moneyChange, number, percent } from "../format.js";
import { centre } from "../map/map.js";
import { apply, step } from "../session.js";
import { candidatesOf, rivalsOf, state, watch } from "../state.js";

const MOST_PURCHASES = 12;

/** @param {import("../dom.js").Child[]} children */
const row = (...children) => make("div", { className: "row" }, ...children);

/** @param {[string, string | null][]} pairs */
const facts = (...pairs) =>
  table(
    null,
    pairs.filter(([, value]) => value !== null),
  );

/** @param {number | null} value */
const optional = (value) => (value === null ? null : money(value));

/** A site is pinned or banned, and never both. @param {string} id @param {"pinned" | "banned"} list @param {string} text */
function toggle(id, list, text) {
  const isOn = state.scenario[list].includes(id);
  /** @param {string[]} ids */
  const without = (ids) => ids.filter((other) => other !== id);
  /** @param {Scenario} scenario */
  const edit = (scenario) => {
    const cleared = { ...scenario, pinned: without(scenario.pinned), banned: without(scenario.banned) };
    return isOn ? cleared : { ...cleared, [list]: [...cleared[list], id] };
  };
  return button(text, () => step(edit), { ariaPressed: `${isOn}` });
}

/** @param {Market} market @param {Store} store */
function ofStore(market, store) {
  const { id, before } = store;
  const size = make("input", {
    type: "number",
    min: "0",
    step: "any",
    required: true,
    value: `${Number(store.size.toPrecision(4))}`,
  });
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    apply({ kind: "resize", id, size: size.valueAsNumber });
  };
  return [
    note(
      `Our ${before === null ? "new" : "existing"} ${market.levels[store.level - 1]}${store.replaces ? `, in place of ${store.replaces}` : ""}.`,
    ),
    facts(
      ["Revenue", money(store.revenue)],
      ["Against today", before === null ? null : moneyChange(store.revenue - before)],
      ["Taken from our other stores", optional(store.fromOwn)],
      ["Cost", money(store.cost)],
      ["Profit lost if it closed", money(store.lossIfClosed)],
    ),
    make("form", { className: "row", onsubmit }, make("label", {}, "Size ", size), make("button", {}, "Resize")),
    row(
      button("Close it", () => apply({ kind: "close", id })),
      market.firstView && button("Move it to the cross", () => apply({ kind: "move", id, ...centre() })),
    ),
    row(toggle(id, "pinned", "Pin"), before === null && toggle(id, "banned", "Ban")),
    market.firstView &&
      note(
        "Drag it on the map to move it. Its nearest customers bring 60% of its revenue inside the solid line, and 80% inside the dashed one.",
      ),
  ];
}

/** @param {Market} market @param {Site & { gain: number | null }} site */
function ofSite(market, { id, levels, replaces, gain }) {
  return [
    note(replaces ? `A candidate that would replace ${replaces}.` : "A site without a store."),
    facts(["One more store here adds", optional(gain)]),
    row(
      ...levels.map((level) => button(`Open: ${market.levels[level - 1]}`, () => apply({ kind: "open", id, level }))),
    ),
    row(toggle(id, "pinned", "Pin"), toggle(id, "banned", "Ban")),
    note("The solver must use a pinned site, and may not use a banned one."),
  ];
}

/** @param {Market} market @param {Rival} rival */
const ofRival = (market, { id, level, size }) => [
  note(`A rival's ${market.levels[level - 1]}, of size ${number(size)}.`),
  row(button("Remove it", () => apply({ kind: "removeRival", id }))),
];

/** @param {Market} market @param {Outcome} outcome @param {number} n */
function ofArea(market, outcome, n) {
  const demand = market.customers.demand[n];
  const purchases = state.purchases ?? [];
  const rows = purchases
    .slice(0, MOST_PURCHASES)
    .map(({ id, isOurs, amount }) => [id, isOurs ? "ours" : "rival", money(amount), percent(amount / demand)]);
  return [
    facts(["Demand", money(demand)], ["Our share", percent(outcome.shares[n] / 1000)]),
    make("h2", {}, "Where it shops"),
    rows.length > 0
      ? table(["Store", "Chain", "Spends", "Share"], rows)
      : note(state.purchases ? "It shops at no store." : "Working it out…"),
    purchases.length > rows.length && note(`It spends less at ${purchases.length - rows.length} more.`),
  ];
}

/** Undefined for a place that the scenario does not have. @param {Market} market @param {Outcome} outcome @param {Choice} choice */
function describe(market, outcome, { kind, id }) {
  /** @param {Place} place */
  const isChosen = (place) => place.id === id;
  if (kind === "area") return ofArea(market, outcome, market.customers.id.indexOf(id));
  if (kind === "rival") {
    const rival = rivalsOf(market, outcome).find(isChosen);
    return rival && ofRival(market, rival);
  }

  // A candidate may have been opened since it was chosen, and a store closed.
  const store = outcome.stores.find(isChosen);
  const site = store ? undefined : candidatesOf(market, outcome).find(isChosen);
  return store ? ofStore(market, store) : site && ofSite(market, site);
}

function render() {
  const { outcome, choice } = state;
  const market = state.reading?.market;
  const content = market && outcome && choice && describe(market, outcome, choice);
  if (content) {
    fill(byId("chosen"), make("h2", {}, choice.id), ...content);
    return;
  }

  fill(
    byId("chosen"),
    make("h2", {}, "Nothing is chosen"),
    make("p", {}, "Click a store, a candidate, a rival or an area on the map, or find one under Places."),
    make(
      "p",
      {},
      "To try a store anywhere, set the click to “Opens a store”. To have the best plan found, go to Solve.",
    ),
    note(market ? `${market.size}. ${market.choice}` : ""),
  );
}

export function startChosen() {
  watch(["choice", "outcome", "purchases"], render);
  watch(["gains"], () => state.choice?.kind === "site" && render());
}
