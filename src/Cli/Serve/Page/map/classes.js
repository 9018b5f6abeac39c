// Sorts values into classes of about equal counts, so that a few large towns do not leave all others one colour.
import { state } from "../state.js";
import { demandColours, gainColours, noShareColour, shareColours } from "./colours.js";

/** The limits begin with the least value, and end with the largest. @typedef {{ colours: string[], limits: number[], classOf: (value: number) => number }} Classes */

// The limits of more values than this are found from a sample.
const MOST_SORTED = 5000;

/** @param {string[]} palette @param {number[]} values @returns {Classes} */
function classesOf(palette, values) {
  const stride = Math.ceil(values.length / MOST_SORTED);
  const sorted = Float64Array.from(values.filter((_, n) => n % stride === 0)).sort();
  const [least, most] = values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
  const quantiles = palette
    .slice(1)
    .map((_, n) => sorted[Math.floor(((n + 1) * (sorted.length - 1)) / palette.length)]);
  const uppers = values.length === 0 ? [] : [...new Set([...quantiles, most])];

  // Where many values are alike there are fewer classes, which still span the palette.
  const colours = uppers.map(
    (_, n) => palette[Math.round((n * (palette.length - 1)) / Math.max(1, uppers.length - 1))],
  );
  return {
    colours,
    limits: [least, ...uppers],
    classOf: (value) =>
      Math.max(
        0,
        uppers.findIndex((upper) => value <= upper),
      ),
  };
}

/** By demand or by our share. Areas without a share have a last colour of their own. */
export function customerClasses() {
  const isByDemand = state.colouring === "demand";
  const values =
    (isByDemand
      ? state.reading?.market?.customers.demand
      : state.colouring === "share"
        ? state.outcome?.shares
        : null) ?? [];
  const classes = classesOf(
    isByDemand ? demandColours : shareColours,
    values.filter((value) => value !== null),
  );
  const colours = [...classes.colours, values.length > 0 ? noShareColour : shareColours[0]];
  /** @param {number} n */
  const step = (n) => {
    const value = values[n] ?? null;
    return value === null ? colours.length - 1 : classes.classOf(value);
  };
  return { ...classes, colours, step };
}

/** Of the candidates that would add profit. */
export const gainClasses = () =>
  classesOf(
    gainColours,
    (state.gains ?? []).map((gain) => gain ?? 0).filter((gain) => gain > 0),
  );
