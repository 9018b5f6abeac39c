// The tables of stores, candidates, rivals and areas. They sort, search, and point to the map.
import { fetchGains } from "../details.js";
import { button, byId, field, fill, note, table } from "../dom.js";
import { money, moneyChange, number, percent } from "../format.js";
import { pointTo } from "../map/map.js";
import { areaOf, candidatesOf, choose, rivalsOf, state, watch } from "../state.js";

const MOST_ROWS = 200;

/** @typedef {{ place: Place, values: (number | string | null)[] }} Row */

/** Each table's columns after the name. @type {Record<PlaceKind, [string, (value: number) => string][]>} */
const columns = {
  store: [
    ["Revenue", money],
    ["Change", moneyChange],
    ["Cost", money],
    ["Profit", money],
    ["Size", number],
  ],
  site: [["A store adds", moneyChange]],
  rival: [
    ["Size", number],
    ["Level", number],
    ["Brand", String],
  ],
  area: [
    ["Demand", money],
    ["Our share", percent],
  ],
};

// Column 0 is the name.
let order = { column: 1, isDescending: true };

/** @param {PlaceKind} kind @param {Market} market @param {Outcome} outcome @returns {Row[]} */
function rowsOf(kind, market, outcome) {
  switch (kind) {
    case "store":
      return outcome.stores.map((place) => ({
        place,
        values: [
          place.revenue,
          place.today && place.revenue - place.today.revenue,
          place.cost,
          place.profit,
          place.size,
        ],
      }));
    case "site":
      return candidatesOf(market, outcome).map((place) => ({ place, values: [place.gain] }));
    case "rival":
      return rivalsOf(market, outcome).map((place) => ({ place, values: [place.size, place.level, place.brand] }));
    case "area":
      return market.customers.demand.map((demand, n) => ({
        place: areaOf(market, n),
        values: [demand, demand > 0 ? (outcome.shares[n] ?? 0) / 1000 : null],
      }));
  }
}

const names = new Intl.Collator("en", { numeric: true });

/** @param {Row} first @param {Row} second */
function compare(first, second) {
  /** @param {Row} row */
  const value = (row) => (order.column === 0 ? row.place.name : (row.values[order.column - 1] ?? -Number.MAX_VALUE));
  const [one, other] = [value(first), value(second)];
  const rise = typeof one === "number" && typeof other === "number" ? one - other : names.compare(`${one}`, `${other}`);
  return order.isDescending ? -rise : rise;
}

/** A text without its accents and its letter case. @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").replace(/ı/g, "i").toLowerCase();

/** @param {number} column */
function sortBy(column) {
  order = { column, isDescending: column === order.column ? !order.isDescending : column > 0 };
  render();
}

function render() {
  const market = state.reading?.market;
  if (!market || !state.outcome || state.panel !== "places") return;

  const kind = /** @type {PlaceKind} */ (field("place-kind").value);
  const wanted = plain(field("place-search").value.trim());
  const rows = rowsOf(kind, market, state.outcome)
    .filter(
      ({ place, values }) =>
        wanted === "" ||
        plain([place.name, place.id, ...values.filter((value) => typeof value === "string")].join("\n")).includes(
          wanted,
        ),
    )
    .sort(compare);
  /** @param {Row} row */
  const cells = ({ place, values }) => {
    const show = () => {
      choose(kind, place);
      pointTo(place);
    };
    return [
      button(place.name, show, { className: "link" }),
      ...values.map((value, n) => (typeof value === "number" ? columns[kind][n][1](value) : (value ?? "–"))),
    ];
  };
  const header = ["Name", ...columns[kind].map(([name]) => name)].map((name, column) =>
    button(name, () => sortBy(column), { className: "link" }),
  );
  const shown = table(header, rows.slice(0, MOST_ROWS).map(cells));
  header[order.column].parentElement?.setAttribute("aria-sort", order.isDescending ? "descending" : "ascending");
  fill(
    byId("place-table"),
    rows.length > 0 ? shown : note(wanted ? "No name has that in it." : "The scenario has none of these."),
    rows.length > MOST_ROWS &&
      note(`These are the first ${MOST_ROWS} of ${number(rows.length)}. Search or sort to see others.`),
  );
}

export function startPlaces() {
  field("place-search").oninput = render;
  field("place-kind").onchange = () => {
    order = { column: 1, isDescending: true };
    fetchGains();
    render();
  };
  watch(["outcome", "gains", "panel"], render);
}
