// What both maps draw. MapGeometry.cs writes the market.

/** Without coordinates, both are null. */
interface Spot {
  x: number | null;
  y: number | null;
}

/** x, y, x, y and so on. */
type Outline = number[];

interface MapMarket {
  isGeographic: boolean;
  /** West, south, east and north. */
  firstView: number[] | null;
  customers: {
    id: string[];
    name: string[];
    x: (number | null)[];
    y: (number | null)[];
    demand: number[];
    area: Outline[][];
  };
  land: Outline[][];
  minorLines: Outline[];
  majorLines: Outline[];
  credit: string | null;
  travelMinutes: number[];
}

/** A store with a marker. Its side in pixels and its colour follow from its level unless they are given. */
interface Marked extends Spot {
  id: string;
  name: string;
  level: number;
  stepName?: string;
  side?: number;
  colour?: string;
}

interface Areas {
  trade: { outline: Outline; share: number }[];
  travel: Outline[];
}
