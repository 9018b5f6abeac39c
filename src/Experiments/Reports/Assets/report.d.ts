// What MapData.cs and ErrorMap.cs write for report.js.

/** A place with the lines that are shown when it is pointed at. */
interface Described extends Spot {
  tip: string[];
}

interface ReportStore extends Marked, Described, Partial<Areas> {
  isNew: boolean;
  /** The part of its revenue that the competitor's reply takes. */
  lost?: number;
}

/** By customer. A store and a rival are numbers in the map's lists, or -1. */
interface Service {
  name: string;
  demand: number[];
  share: number[];
  store: number[];
  rival: number[];
}

interface ReportMap extends MapMarket {
  firstView: number[];
  note: string;
  legend: { look: string; text: string }[];
  stores: ReportStore[];
  weighsSeveral?: boolean;
  services?: Service[];
  rivals?: (Described & { isReply: boolean })[];
  vacated?: (Described & { to: Spot | null })[];
  candidates?: (Described & { gain: number })[];
}
