// Each scale runs from light to dark, so it reads the same without seeing colours.

export const shareColours = ["#e3e8ed", "#c3d9ec", "#94bfe0", "#5c9bcf", "#2f72b2", "#0f4585"];
export const demandColours = ["#eceaf3", "#d5d2e8", "#b3aed4", "#8d84be", "#6a51a3", "#43207f"];
export const gainColours = ["#fdf3c4", "#fbd976", "#f7a845", "#dd6b20", "#8f2d0f"];
export const lossColour = "#d5d9de";
export const noShareColour = "#ffffff";
export const ourColour = "#b35200";
export const rivalColour = "#22282f";
export const travelColour = "#00594f";

/** @param {ArrayLike<number | null>} values */
export function largestOf(values) {
  let largest = 0;
  for (let n = 0; n < values.length; n++) largest = Math.max(largest, values[n] ?? 0);
  return largest;
}
