// The chosen store, candidate, rival or area, with what can be done to it.
import { button, byId, fill, make, note, table } from "../dom.js";
import { money, moneyChange, number, percent } from "../format.js";
import { centre } from "../map/map.js";
import { apply, drop } from "../session.js";
import { candidatesOf, choose, designsAt, openingAt, referenceTo, rivalsOf, state, watch } from "../state.js";

const MOST_PURCHASES = 12;
const ROUNDING = 1e-9;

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

/** @param {Outcome} outcome @param {string} id @param {Step} step A pin or a ban. */
function toggle(outcome, id, step) {
  const isOn =
    (step.kind === "pin" ? outcome.pinned : outcome.shut).includes(id) &&
    outcome.steps.some(({ key }, n) => key === id && state.scenario.steps[n].kind === step.kind);
  const lift = () => drop((other, key) => other.kind === step.kind && key === id);
  return button(step.kind === "pin" ? "Pin" : "Ban", () => (isOn ? lift() : apply(step)), { ariaPressed: `${isOn}` });
}

/** @param {Market} market @param {Store} store */
function summary(market, { today, replaces, isMoved, level, size }) {
  const changes = [
    replaces && `in place of ${replaces}`,
    isMoved && "moved",
    today && today.size !== size && `of size ${number(today.size)} today`,
  ];
  return (
    [
      `Our ${today === null || replaces ? "new" : "existing"} ${market.levels[level - 1]}`,
      ...changes.filter(Boolean),
    ].join(", ") + "."
  );
}

/** The lines are drawn around whole areas, so they state what they do enclose. */
function tradeAreas() {
  const [inner, outer] = state.areas?.trade.map(({ share }) => percent(share)) ?? [];
  return inner ? ` The solid line encloses ${inner} of its revenue, and the dashed one ${outer}.` : "";
}

/** Null for a store of today, and where the forecast is untested. @param {Market} market @param {Store} store */
const rangeOf = ({ range }, { fromOwn, revenue }) =>
  range && fromOwn !== null ? `${money(range.low * revenue)} to ${money(range.high * revenue)}` : null;

/** @param {Market} market @param {Site} site @param {number} number The level's. */
function openButtons(market, site, number) {
  const level = market.levels[number - 1];
  return designsAt(market, site, number).map((design) =>
    button(`Open: ${level}${design ? `, ${design}` : ""}`, () => apply(openingAt(site, level, null, design))),
  );
}

/** @param {Market} market @param {Outcome} outcome @param {Store} store */
function ofStore(market, outcome, store) {
  const { id, stepName: name, today } = store;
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
    apply({ kind: "resize", name, size: size.valueAsNumber });
  };
  return [
    note(summary(market, store)),
    facts(
      ["Revenue", money(store.revenue)],
      ["Four times in five", rangeOf(market, store)],
      ["Revenue today", today && money(today.revenue)],
      ["Against today", today && moneyChange(store.revenue - today.revenue)],
      ["Taken from our other stores", optional(store.fromOwn)],
      ["Cost", money(store.cost)],
      ["Profit", money(store.profit)],
      ["Profit lost if it closed", money(store.lossIfClosed)],
    ),
    store.designs.length > 0 &&
      row(
        "Design:",
        ...store.designs.map((design) =>
          button(design, () => apply({ kind: "redesign", name, design }), {
            ariaPressed: `${design === store.design}`,
          }),
        ),
      ),
    store.years.length > 1 &&
      row(
        "Opens in year:",
        ...store.years.map((year) =>
          button(`${year}`, () => apply({ kind: "schedule", name, year }), { ariaPressed: `${year === store.opens}` }),
        ),
      ),
    make("form", { className: "row", onsubmit }, make("label", {}, "Size ", size), make("button", {}, "Resize")),
    row(
      button("Close it", () => apply({ kind: "close", name })),
      market.firstView && button("Move it to the cross", () => apply({ kind: "move", name, ...centre() })),
    ),
    store.isHeld
      ? note("You have decided this store by hand, so the solver keeps it as it is. To free it, drop its steps.")
      : row(toggle(outcome, id, { kind: "pin", name }), today === null && toggle(outcome, id, { kind: "ban", name })),
    market.firstView &&
      make("p", { className: "note", id: "trade-areas" }, `Drag it on the map to move it.${tradeAreas()}`),
  ];
}

/** @param {Market} market @param {Outcome} outcome @param {Site & { gain: number | null }} site */
function ofSite(market, outcome, site) {
  const { id, levels, replaces, gain } = site;
  return [
    note(replaces ? `A candidate that would replace ${replaces}.` : "A site without a store."),
    facts(["One more store here adds", optional(gain)]),
    row(...levels.flatMap((level) => openButtons(market, site, level))),
    row(
      toggle(outcome, id, { kind: "pin", ...referenceTo(site) }),
      toggle(outcome, id, { kind: "ban", ...referenceTo(site) }),
    ),
    note("The solver must use a pinned site, and may not use a banned one."),
  ];
}

/** @param {Market} market @param {Rival} rival */
const ofRival = (market, { id, level, size, brand, isReply, x, y }) => [
  note(`A rival's ${market.levels[level - 1]}, of size ${number(size)}.${brand ? ` Its brand is ${brand}.` : ""}`),
  isReply
    ? note("It is part of the competitor's reply.")
    : row(button("Remove it", () => apply({ kind: "removeRival", name: id, x, y }))),
];

/** The rows add up to the demand. @param {Purchase[]} purchases @param {number} demand */
function spending(purchases, demand) {
  /** @param {Purchase[]} some */
  const sum = (some) => some.reduce((total, { amount }) => total + amount, 0);
  const [named, others] = [purchases.slice(0, MOST_PURCHASES), purchases.slice(MOST_PURCHASES)];
  const rows = [
    ...named.map(({ name, isOurs, amount }) => ({ name, chain: isOurs ? "ours" : "rival", amount })),
    { name: "Our other stores", chain: "ours", amount: sum(others.filter(({ isOurs }) => isOurs)) },
    { name: "Other rivals", chain: "rival", amount: sum(others.filter(({ isOurs }) => !isOurs)) },
    { name: "At no store", chain: "", amount: demand - sum(purchases) },
  ];
  return table(
    ["Store", "Chain", "Spends", "Share"],
    rows
      .filter(({ amount }) => amount > ROUNDING * demand)
      .map(({ name, chain, amount }) => [name, chain, money(amount), percent(amount / demand)]),
  );
}

/** @param {Market} market @param {Outcome} outcome @param {number} n */
function ofArea(market, outcome, n) {
  const demand = market.customers.demand[n];
  const share = outcome.shares[n];
  if (share === null) return [note("This area has no demand, and so no share.")];
  return [
    facts(["Demand", money(demand)], ["Our share", percent(share / 1000)]),
    make("h2", {}, "Where it shops"),
    state.purchases ? spending(state.purchases, demand) : note("Working it out…"),
  ];
}

/** Undefined for a place that the scenario does not have. @param {Market} market @param {Outcome} outcome @param {Choice} choice */
function describe(market, outcome, { kind, id, name }) {
  /** @param {Place} place */
  const isChosen = (place) => place.id === id;
  if (kind === "area") return { name, content: ofArea(market, outcome, market.customers.id.indexOf(id)) };
  if (kind === "rival") {
    const rival = rivalsOf(market, outcome).find(isChosen);
    return rival && { name: rival.name, content: ofRival(market, rival) };
  }

  // A candidate may have been opened since it was chosen, and a store closed.
  const store = outcome.stores.find(isChosen);
  const site = store ? undefined : candidatesOf(market, outcome).find(isChosen);
  return store
    ? { name: store.name, content: ofStore(market, outcome, store) }
    : site && { name: site.name, content: ofSite(market, outcome, site) };
}

/** Places that lie on each other are all within reach. @param {Choice} choice */
function alsoHere(choice) {
  const kinds = { store: "store", site: "candidate", rival: "rival", area: "area" };
  const others = state.nearby.filter(({ kind, id }) => kind !== choice.kind || id !== choice.id);
  const links = others.map((other) =>
    button(`${other.name} (${kinds[other.kind]})`, () => choose(other.kind, other, state.nearby), {
      className: "link",
    }),
  );
  return links.length > 0 && row("Also here:", ...links);
}

function render() {
  const { outcome, choice } = state;
  const market = state.reading?.market;
  const shown = market && outcome && choice && describe(market, outcome, choice);
  if (shown) {
    fill(byId("chosen"), make("h2", {}, shown.name), ...shown.content, alsoHere(choice));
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
  // Only the note changes, so that a size that is being typed stays.
  watch(["areas"], () =>
    document.getElementById("trade-areas")?.replaceChildren(`Drag it on the map to move it.${tradeAreas()}`),
  );
  watch(["gains"], () => state.choice?.kind === "site" && render());
}
