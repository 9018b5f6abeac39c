// Draws candidates, rivals, rings and the areas of a store.
import { lossColour, ourColour, rivalColour, travelColour } from "./colours.js";

// A candidate often stands on a customer, whose colour must show through it.
const HOLLOW = "#00000000";

/** @typedef {import("./sheet.js").Pen} Pen */
/** @typedef {import("./projection.js").Projection} Projection */

/** @param {Projection} projection @param {Spot[]} places */
export const pixelsOf = (projection, places) => projection.pixels(places.flatMap(({ x, y }) => [x, y]));

/** Marks shrink where many are in view. @param {Pen} pen @param {Float64Array} pixels @param {number} largest */
function sizeFor(pen, pixels, largest) {
  let count = 1;
  pen.eachVisible(pixels, () => count++);
  return Math.max(1.5, Math.min(largest, (12 * largest) / Math.sqrt(count)));
}

/** @param {Pen} pen @param {Projection} projection @param {(Spot & { gain: number | null })[]} sites
 * @param {import("./classes.js").Classes | null} gains Without these, candidates are hollow. */
export function drawCandidates(pen, projection, sites, gains) {
  const isByGain = gains !== null;
  const { colours, classOf } = gains ?? { colours: [], classOf: () => 0 };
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

/** @param {Pen} pen @param {Projection} projection @param {Spot[]} rivals */
export function drawRivals(pen, projection, rivals, colour = rivalColour) {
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
  pen.stroke(colour, size / 2);
}

/** @param {Pen} pen @param {Projection} projection @param {Spot[]} places @param {string} colour */
export function drawRings(pen, projection, places, colour) {
  pen.eachVisible(pixelsOf(projection, places), (_, x, y) => {
    pen.context.beginPath();
    pen.context.arc(x, y, 12, 0, 2 * Math.PI);
    pen.stroke("#fff", 5).stroke(colour, 2.5);
  });
}

/** Travel times are dotted. The inner trade area is solid, and the outer one dashed.
 * @param {Pen} pen @param {Projection} projection @param {Areas} areas */
export function drawAreas(pen, projection, { travel, trade }) {
  for (const outline of travel)
    pen
      .trace([projection.pixels(outline)])

      .stroke(travelColour, 2, [2, 3]);
  trade.forEach(({ outline }, band) =>
    pen
      .trace([projection.pixels(outline)])
      .fill(`${ourColour}0c`)
      .stroke(ourColour, 2, band === 0 ? [] : [7, 5]),
  );
}
