// What the server sends and takes. Its side of each is in ../Views, ../Scenarios and ../Jobs.

interface Place extends Spot {
  id: string;
  /** What a reader calls it. */
  name: string;
}

interface Rival extends Place {
  level: number;
  size: number;
  brand: string | null;
  isReply: boolean;
}

interface Site extends Place {
  levels: number[];
  isOpen: boolean;
  isOfGrid: boolean;
  /** Null where it allows all. */
  designs: string[] | null;
  size: number | null;
  replaces: string | null;
}

/** Its id stays the same when it is moved or resized. */
interface Store extends Place {
  /** How a step names it. */
  stepName: string;
  level: number;
  size: number;
  revenue: number;
  /** Its own figures today, or those of the store that it replaces; null for a new store. */
  today: { revenue: number; size: number } | null;
  isMoved: boolean;
  /** Whether the solver must keep it as it is. */
  isHeld: boolean;
  fromOwn: number | null;
  design: string | null;
  /** Those that it may take. */
  designs: string[];
  opens: number | null;
  /** Those in which it could open. */
  years: number[];
  cost: number;
  profit: number;
  lossIfClosed: number;
  replaces: string | null;
}

type LimitKey = "maxNew" | "budget" | "spacing" | "maxLoss";

interface Market extends MapMarket {
  name: string;
  size: string;
  choice: string;

  currency: string | null;
  levels: string[];
  /** By level. */
  designs: string[][];
  /** The multiples of its forecast between which a new store should earn; null where that is untested. */
  range: { low: number; high: number } | null;
  horizon: { years: number; discountRate: number; growth: number; phases: unknown[] } | null;
  futures: string[];
  limits: Record<LimitKey, number | null>;

  sites: Site[];
  rivals: Rival[];
}

/** Why the reader has stopped, with a setting for each answer. */
interface Doubt {
  doubt: string;
  remedies: { when: string; key: string; value: string }[];
}

interface Fit {
  file: string;
  isUsed: boolean;
  sentences: string[];
  doubts: string[];
  tables: { title: string; header: string[]; rows: string[][] }[];
}

interface Reading {
  fit: Fit | null;
  revision: string | null;
  error: string | null;
  questions: Doubt[];
  files: string[];
  warnings: string[];
  settings: Record<string, string>;
  summary: string[];
  market: Market | null;
}

interface Question {
  key: string;
  value: string | null;
  note: string;
  isOptional: boolean;
  choices: string[];
}

interface Listing {
  id: string;
  name: string;
  about: string;
}

interface Shelf {
  given: Listing | null;
  examples: Listing[];
  uploads: Listing[];
  tiles: string | null;
  tileCredit: string | null;
  largestFile: number;
}

interface Step {
  kind:
    | "open"
    | "close"
    | "resize"
    | "move"
    | "redesign"
    | "schedule"
    | "pin"
    | "ban"
    | "addRival"
    | "removeRival"
    | "limit";
  name?: string | null;
  as?: string | null;
  x?: number | null;
  y?: number | null;
  level?: string | null;
  design?: string | null;
  year?: number;
  size?: number | null;
  bySolver?: boolean;
}

interface Scenario {
  steps: Step[];
}

interface SavedScenario {
  id: string;
  name: string;
  scenario: Scenario;
}

interface Outcome {
  /** It is the same for scenarios that differ only in what a solver chose. */
  basis: string;
  profit: number;
  revenue: number;
  share: number;
  investment: number;
  payback: string | null;
  today: { profit: number; share: number };
  /** What the rivals' changes alone add to the profit. */
  byRivals: number;
  ownLoss: number;
  proof: string | null;
  /** One for each of the scenario's. A step with a fault is left out of the figures. */
  steps: { text: string; key: string | null; fault: string | null }[];
  ourChanges: string[];
  rivalChanges: string[];
  conditions: string[];
  limits: { key: LimitKey; value: number | null }[];
  pinned: string[];
  shut: string[];
  brokenRules: string[];
  notes: string[];
  stores: Store[];
  closed: string[];
  addedRivals: Rival[];
  removedRivals: string[];
  /** By customer, in thousandths; null for one without demand. */
  shares: (number | null)[];
  outlook: Outlook | null;
}

/** A scenario's futures and years. Its stores are in the order of the outcome's, as they are in what the map shows. */
interface Outlook {
  basis: string | null;
  tables: Fit["tables"];
  stores: { revenue: number; stands: boolean }[];
  absentRivals: string[];
}

interface Purchase extends Omit<Place, "id"> {
  isOurs: boolean;
  amount: number;
}

interface SolveProgress {
  profit: number | null;
  bound: number | null;
  gap: number | null;
  stores: Omit<Place, "name">[];
}

interface SolveResult {
  basis: string;
  failure: string | null;
  note: string | null;
  plans: { steps: Step[]; profit: number; isProved: boolean }[];
}

interface SolveLine {
  progress?: SolveProgress;
  result?: SolveResult;
  error?: string;
}

type PlaceKind = "store" | "site" | "rival" | "area";

interface Choice extends Place {
  kind: PlaceKind;
}

/** What the panels and the map show. Each part is replaced whole, and never changed. */
interface State {
  reading: Reading | null;
  scenario: Scenario;
  outcome: Outcome | null;
  choice: Choice | null;
  /** What else lay under the last click. */
  nearby: Choice[];
  /** Of the chosen store. */
  areas: Areas | null;
  /** Of the chosen area. */
  purchases: Purchase[] | null;
  /** By site, once they are asked for. */
  gains: (number | null)[] | null;
  /** The new stores of the solver's best plan, while it runs. */
  provisional: SolveProgress["stores"];
  /** The year and the future that the map shows. An empty one stands for all. */
  view: { year: string; future: string };
  colouring: string;
  panel: string;
}
