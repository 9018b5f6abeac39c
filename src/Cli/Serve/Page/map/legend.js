// Says what the map's shapes and colours mean.
import { byId, fill, make } from "../dom.js";
import { money } from "../format.js";
import { state } from "../state.js";
import { customerClasses, gainClasses } from "./colouring.js";
import { legendOf } from "../kit/classes.js";
import { lossColour, noShareColour } from "../kit/colours.js";

/** @param {(Node | string)[]} parts */
const item = (...parts) => make("span", {}, ...parts);

/** @param {string} colour @param {string} text */
function swatch(colour, text) {
  const box = make("i");
  box.style.background = colour;
  return item(box, text);
}

/** @param {import("../kit/classes.js").Classes} classes @param {(value: number) => string} format */
const scale = (classes, format) => legendOf(classes, format).map(({ colour, text }) => swatch(colour, text));

function colouring() {
  if (state.colouring === "demand") return scale(customerClasses(), money);
  if (state.colouring === "share") {
    const hasEmpty = state.outcome?.shares.includes(null) ?? false;
    return [
      ...scale(customerClasses(), (thousandths) => `${thousandths / 10}%`),
      hasEmpty && swatch(noShareColour, "no demand"),
    ];
  }

  if (!state.gains) return [item("Trying a store at each candidate…")];
  const gains = scale(gainClasses(), money);
  return gains.length > 0
    ? [item("A new store adds"), ...gains, swatch(lossColour, "nothing")]
    : [item("No new store at a candidate would add profit")];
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
    ...colouring(),
    state.choice?.kind === "store" &&
      market.travelMinutes.length > 0 &&
      item(`Dotted: ${market.travelMinutes.join(", ")} minutes`),
  );
}
