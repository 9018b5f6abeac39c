// Sorts values into classes of about equal counts, so that a few large towns do not leave all others one colour.

/** The limits begin with the least value, and end with the largest. @typedef {{ colours: string[], limits: number[], classOf: (value: number) => number }} Classes */

// The limits of more values than this are found from a sample.
const MOST_SORTED = 5000;

/** @param {string[]} palette @param {number[]} values @returns {Classes} */
export function classesOf(palette, values) {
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

/** The limits of each class in words, with its colour. @param {Classes} classes @param {(value: number) => string} format */
export const legendOf = ({ colours, limits }, format) =>
  limits.slice(1).map((upper, n) => ({
    colour: colours[n],
    text: upper === limits[n] ? format(upper) : `${format(limits[n])} to ${format(upper)}`,
  }));
