// The horizon, and the plan in each year and future.
import { ofMarket, send } from "../api.js";
import { byId, field, fill, make, note, table } from "../dom.js";
import { money } from "../format.js";
import { look } from "../session.js";
import { state, watch } from "../state.js";
import { attempt } from "../status.js";

const PERCENT = 100;

/** @param {string} id @param {number | undefined} fraction */
const showPercent = (id, fraction) => (field(id).value = `${Number((PERCENT * (fraction ?? 0)).toPrecision(10))}`);

/** @param {string} id @param {string} all @param {string[]} values @param {(value: string) => string} label */
function offer(id, all, values, label) {
  byId(id).replaceChildren(new Option(all, ""), ...values.map((value) => new Option(label(value), value)));
  byId(`${id}-label`).hidden = values.length === 0;
}

function showMarket() {
  const { horizon = null, futures = [] } = state.reading?.market ?? {};
  field("years").value = `${horizon?.years ?? ""}`;
  field("phases").value = `${Math.max(1, horizon?.phases.length ?? 0)}`;
  showPercent("discount-rate", horizon?.discountRate ?? 0.08);
  showPercent("growth", horizon?.growth);
  const years = Array.from({ length: horizon?.years ?? 0 }, (_, n) => `${n + 1}`);
  offer("shown-year", "all years", years, (year) => `year ${year}`);
  offer("shown-future", "as the plan is judged", futures, (name) => name);
}

/** What each store earns in the year and the future that the map shows. @param {Outcome} outcome @param {Outlook} outlook */
function storesShown({ stores }, outlook) {
  const { year, future } = state.view;
  const title = `Stores in ${[year ? `year ${year}` : "", future].filter(Boolean).join(", ")}`;
  const rows = outlook.stores.map(({ revenue, stands }, n) => [
    stores[n].name,
    stands ? money(revenue) : "not open yet",
  ]);
  return [{ title, header: ["store", "revenue"], rows }];
}

function showTables() {
  const { outcome, view } = state;
  const outlook = outcome?.outlook;
  if (!outcome || !outlook) return fill(byId("outlook-tables"), note("This market has neither a horizon nor futures."));
  const tables = [...(view.year || view.future ? storesShown(outcome, outlook) : []), ...outlook.tables];
  fill(
    byId("outlook-tables"),
    ...tables.flatMap(({ title, header, rows }) => [
      make("h2", {}, title),
      make("div", { className: "wide", tabIndex: "0" }, table(header, rows)),
    ]),
  );
}

// A blank number of years lifts the horizon, also one that the market's own files give.
function horizonSettings() {
  const has = field("years").value !== "";
  /** @param {string} id @param {number} unit */
  const value = (id, unit = 1) => (has ? `${Number((field(id).valueAsNumber / unit).toPrecision(10))}` : null);
  return {
    horizon: has ? null : "none",
    "horizon.years": value("years"),
    "horizon.discountRate": value("discount-rate", PERCENT),
    "horizon.growth": value("growth", PERCENT),
    phases: value("phases"),
  };
}

/** @param {() => Promise<void>} reread */
export function startOutlook(reread) {
  byId("horizon-form").onsubmit = (event) => {
    event.preventDefault();
    attempt("Reading the market", () => send("PATCH", ofMarket("/settings"), horizonSettings()).then(reread));
  };
  const change = () => look({ year: field("shown-year").value, future: field("shown-future").value });
  byId("shown-year").onchange = change;
  byId("shown-future").onchange = change;
  watch(["reading"], showMarket);
  watch(["outcome"], showTables);
}
