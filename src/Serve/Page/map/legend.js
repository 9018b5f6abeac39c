// Says what the map's shapes and colours mean.
import { byId, fill, make } from "../dom.js";
import { money } from "../format.js";
import { state } from "../state.js";
import { demandColours, gainColours, largestOf, shareColours } from "./colours.js";

/** @param {(Node | string)[]} parts */
const item = (...parts) => make("span", {}, ...parts);

/** @param {string[]} colours @param {string} text */
function scale(colours, text) {
  const swatches = colours.map((colour) => {
    const swatch = make("i");
    swatch.style.background = colour;
    return swatch;
  });
  return item(...swatches, text);
}

/** @param {Market} market */
function colouring(market) {
  if (state.colouring === "share") return scale(shareColours, "Our share, 0 to 100%");
  if (state.colouring === "demand")
    return scale(demandColours, `Demand, up to ${money(largestOf(market.customers.demand))}`);
  if (!state.gains) return item("Trying a store at each candidate…");
  const most = largestOf(state.gains);
  return most > 0
    ? scale(gainColours, `A new store adds up to ${money(most)}; a grey one loses`)
    : item("No new store at a candidate would add profit");
}

export function showLegend() {
  const market = state.reading?.market;
  if (!market?.firstView) return fill(byId("legend"));
  return fill(
    byId("legend"),
    item(make("span", { className: "store" }), "Our store"),
    item(make("span", { className: "store new" }), "New store"),
    item("✕ Rival"),
    item("◇ Candidate"),
    colouring(market),
    state.choice?.kind === "store" &&
      market.travelMinutes.length > 0 &&
      item(`Dotted: ${market.travelMinutes.join(", ")} minutes`),
  );
}
