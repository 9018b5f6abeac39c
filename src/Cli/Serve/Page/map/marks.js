// Draws the candidates, the rivals, and what belongs to the chosen place.
import { candidatesOf, rivalsOf, state } from "../state.js";
import { gainClasses } from "./classes.js";
import { lossColour, ourColour, rivalColour, travelColour } from "./colours.js";

// A candidate often stands on a customer, whose colour must show through it.
const HOLLOW = "#00000000";

/** @typedef {import("./sheet.js").Pen} Pen */
/** @typedef {import("./projection.js").Projection} Projection */

/** @param {Projection} projection @param {{ x: number | null, y: number | null }[]} places */
export const pixelsOf = (projection, places) => projection.pixels(places.flatMap(({ x, y }) => [x, y]));

/** Marks shrink where many are in view. @param {Pen} pen @param {Float64Array} pixels @param {number} largest */
function sizeFor(pen, pixels, largest) {
  let count = 1;
  pen.eachVisible(pixels, () => count++);
  return Math.max(1.5, Math.min(largest, (12 * largest) / Math.sqrt(count)));
}

/** @param {Pen} pen @param {Projection} projection @param {(Site & { gain: number | null })[]} sites */
function drawCandidates(pen, projection, sites) {
  const isByGain = state.colouring === "gain";
  const { colours, classOf } = gainClasses();
  const pixels = pixelsOf(projection, sites);
  const size = sizeFor(pen, pixels, isByGain ? 13 : 5) + (isByGain ? 2 : 0);
  /** @type {Map<string, Path2D>} */
  const byColour = new Map([lossColour, ...colours, HOLLOW].map((colour) => [colour, new Path2D()]));
  pen.eachVisible(pixels, (n, x, y) => {
    const gain = sites[n].gain ?? 0;
    const path = byColour.get(!isByGain ? HOLLOW : gain > 0 ? colours[classOf(gain)] : lossColour);
    const reach = isByGain && gain <= 0 ? size / 2 : size;
    path?.moveTo(x, y - reach);
    for (const [east, south] of [
      [reach, 0],
      [0, reach],
      [-reach, 0],
      [0, -reach],
    ])
      path?.lineTo(x + east, y + south);
  });
  for (const [fillStyle, path] of byColour) {
    Object.assign(pen.context, { fillStyle, strokeStyle: "#525e6b", lineWidth: Math.min(1, size / 4) }).fill(path);
    pen.context.stroke(path);
  }
}

/** @param {Pen} pen @param {Projection} projection @param {Rival[]} rivals */
function drawRivals(pen, projection, rivals) {
  const pixels = pixelsOf(projection, rivals);
  const size = sizeFor(pen, pixels, 5);
  pen.context.beginPath();
  pen.eachVisible(pixels, (_, x, y) => {
    for (const slope of [-1, 1]) {
      pen.context.moveTo(x - size, y - slope * size);
      pen.context.lineTo(x + size, y + slope * size);
    }
  });
  if (size > 3) pen.stroke("#fff", size);
  pen.stroke(rivalColour, size / 2);
}

/** @param {Pen} pen @param {Projection} projection @param {{ x: number | null, y: number | null }[]} places @param {string} colour */
function drawRings(pen, projection, places, colour) {
  pen.eachVisible(pixelsOf(projection, places), (_, x, y) => {
    pen.context.beginPath();
    pen.context.arc(x, y, 12, 0, 2 * Math.PI);
    pen.stroke("#fff", 5).stroke(colour, 2.5);
  });
}

/** @param {Pen} pen @param {Projection} projection @param {Choice} choice */
function drawChosen(pen, projection, choice) {
  for (const outline of state.areas?.travel ?? [])
    pen
      .trace([projection.pixels(outline)])

      .stroke(travelColour, 2, [2, 3]);
  state.areas?.trade.forEach(({ outline }, band) =>
    pen
      .trace([projection.pixels(outline)])
      .fill(`${ourColour}0c`)
      .stroke(ourColour, 2, band === 0 ? [] : [7, 5]),
  );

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
  drawCandidates(pen, projection, candidatesOf(market, state.outcome));
  const isGone =
    state.choice?.kind === "rival" && !rivalsOf(market, state.outcome).some(({ id }) => id === state.choice?.id);
  if (state.choice && !isGone) drawChosen(pen, projection, state.choice);
  drawRivals(pen, projection, rivalsOf(market, state.outcome));
  drawRings(pen, projection, state.provisional, ourColour);
}
