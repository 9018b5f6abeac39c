// The classes by which the map colours customers and candidates.
import { classesOf } from "../kit/classes.js";
import { demandColours, gainColours, noShareColour, shareColours } from "../kit/colours.js";
import { state } from "../state.js";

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
