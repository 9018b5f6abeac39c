// What the page shows, and who wants to know when a part of it changes.

/** @type {Scenario} */
export const today = { steps: [] };

/** @type {State} */
export const state = {
  reading: null,
  scenario: today,
  view: { year: "", future: "" },
  outcome: null,
  choice: null,
  nearby: [],
  areas: null,
  purchases: null,
  gains: null,
  provisional: [],
  colouring: "share",
  panel: "chosen",
};

/** @type {{ parts: (keyof State)[], react: () => unknown }[]} */
const watchers = [];

/** @param {(keyof State)[]} parts @param {() => unknown} react */
export function watch(parts, react) {
  watchers.push({ parts, react });
}

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const { parts, react } of watchers) {
    if (parts.some((part) => part in changes)) react();
  }
}

/** The competitor's stores as they stand in the scenario. @param {Market} market @param {Outcome} outcome */
export function rivalsOf(market, outcome) {
  const removed = new Set([...outcome.removedRivals, ...(outcome.outlook?.absentRivals ?? [])]);
  return [...market.rivals.filter((rival) => !removed.has(rival.id)), ...outcome.addedRivals];
}

/** Our stores that stand in the year that the map shows. @param {Outcome} outcome */
export const standingStores = ({ stores, outlook }) => stores.filter((_, n) => outlook?.stores[n].stands ?? true);

/** That year and that future, as a query. */
export const viewQuery = () => new URLSearchParams(Object.entries(state.view).filter(([, value]) => value !== ""));

/** The sites without a store, each with what one would add there. @param {Market} market @param {Outcome} outcome */
export function candidatesOf(market, outcome) {
  const used = new Set(outcome.stores.map((store) => store.id));
  return market.sites
    .map((site, n) => ({ ...site, gain: state.gains?.[n] ?? null }))
    .filter((site) => !used.has(site.id) && site.levels.length > 0);
}

/** @param {Market} market @param {number} n @returns {Place} */
export const areaOf = ({ customers }, n) => ({
  id: customers.id[n],
  name: customers.name[n],
  x: customers.x[n],
  y: customers.y[n],
});

/** @param {PlaceKind} kind @param {Place} place @param {Choice[]} nearby */
export function choose(kind, { id, name, x, y }, nearby = []) {
  update({ choice: { kind, id, name, x, y }, nearby, areas: null, purchases: null, panel: "chosen" });
}

/** A name for a store that a step puts at coordinates. No reader sees it. */
export const newName = () => `made ${crypto.randomUUID().slice(0, 8)}`;

/** How a step names a candidate. A grid's ids do not last, so its place stands for it. @param {Site} site */
export const referenceTo = ({ id, isOfGrid, x, y }) => (isOfGrid ? { x, y } : { name: id });

/** @param {Site} site @param {string} level @param {number | null} size @param {string | null} design @returns {Step} */
export const openingAt = (site, level, size, design) =>
  site.isOfGrid
    ? { kind: "open", as: newName(), ...referenceTo(site), level, size: size ?? site.size, design }
    : { kind: "open", ...referenceTo(site), level, size, design };

/** The designs that a site allows at a level. Null stands for taking none.
 * @param {Market} market @param {Site} site @param {number} level @returns {(string | null)[]} */
export function designsAt(market, site, level) {
  const ofLevel = market.designs[level - 1];
  return ofLevel.length === 0 || site.isOpen ? [null] : ofLevel.filter((name) => site.designs?.includes(name) ?? true);
}
