// Draws the candidates, the rivals, and what belongs to the chosen place.
import { candidatesOf, rivalsOf, state } from "../state.js";
import { ourColour, rivalColour } from "../kit/colours.js";
import { drawAreas, drawCandidates, drawRings, drawRivals, pixelsOf } from "../kit/marks.js";
import { gainClasses } from "./colouring.js";

/** @typedef {import("../kit/sheet.js").Pen} Pen */
/** @typedef {import("../kit/projection.js").Projection} Projection */

/** @param {Pen} pen @param {Projection} projection @param {Choice} choice */
function drawChosen(pen, projection, choice) {
  if (state.areas) drawAreas(pen, projection, state.areas);

  // A line to each store is as wide as what is spent there, and dashed for a rival's.
  const purchases = state.purchases ?? [];
  for (const purchase of purchases.filter(({ amount }) => amount > purchases[0].amount / 20)) {
    const width = 1 + (6 * purchase.amount) / purchases[0].amount;
    pen
      .trace([pixelsOf(projection, [choice, purchase])])
      .stroke(purchase.isOurs ? ourColour : rivalColour, width, purchase.isOurs ? [] : [6, 4]);
  }
  if (choice.kind !== "store") drawRings(pen, projection, [choice], "#000");
}

/** @param {Pen} pen @param {Projection} projection @param {Market} market */
export function drawMarks(pen, projection, market) {
  if (!state.outcome) return;
  drawCandidates(
    pen,
    projection,
    candidatesOf(market, state.outcome),
    state.colouring === "gain" ? gainClasses() : null,
  );
  const isGone =
    state.choice?.kind === "rival" && !rivalsOf(market, state.outcome).some(({ id }) => id === state.choice?.id);
  if (state.choice && !isGone) drawChosen(pen, projection, state.choice);
  drawRivals(pen, projection, rivalsOf(market, state.outcome));
  drawRings(pen, projection, state.provisional, ourColour);
}
