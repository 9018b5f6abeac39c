// What the server sends and takes. Its side of each is in ../Views, ../Scenarios and ../Jobs.

/** Without coordinates, both are null. */
interface Place {
  id: string;
  x: number | null;
  y: number | null;
}

/** x, y, x, y and so on. */
type Outline = number[];

interface Rival extends Place {
  level: number;
  size: number;
}

interface Site extends Place {
  levels: number[];
  isOpen: boolean;
  size: number | null;
  replaces: string | null;
}

interface Store extends Rival {
  revenue: number;
  /** Its revenue today; null for a new store. */
  before: number | null;
  fromOwn: number | null;
  cost: number;
  lossIfClosed: number;
  replaces: string | null;
}

type LimitKey = "maxNew" | "budget" | "spacing" | "maxLoss";

interface Market {
  name: string;
  size: string;
  choice: string;
  isGeographic: boolean;
  currency: string | null;
  levels: string[];
  limits: Record<LimitKey, number | null>;
  /** West, south, east and north. */
  firstView: number[] | null;
  customers: { id: string[]; x: (number | null)[]; y: (number | null)[]; demand: number[]; area: Outline[][] };
  sites: Site[];
  rivals: Rival[];
  land: Outline[][];
  minorLines: Outline[];
  majorLines: Outline[];
  credit: string | null;
  travelMinutes: number[];
  tradeShares: number[];
}

interface Reading {
  revision: string;
  error: string | null;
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
  largestUpload: number;
}

interface Change {
  kind: "open" | "close" | "resize" | "move" | "addRival" | "removeRival" | "adopt";
  id?: string;
  x?: number;
  y?: number;
  level?: number;
  size?: number;
}

interface Scenario {
  changes: Change[];
  limits: Partial<Record<LimitKey, string>>;
  pinned: string[];
  banned: string[];
}

interface SavedScenario {
  id: string;
  name: string;
  scenario: Scenario;
}

interface Outcome {
  profit: number;
  revenue: number;
  share: number;
  investment: number;
  payback: string | null;
  today: { profit: number; share: number };
  ownLoss: number;
  brokenRules: string[];
  notes: string[];
  stores: Store[];
  closed: string[];
  addedRivals: Rival[];
  removedRivals: string[];
  /** By customer, in thousandths. */
  shares: number[];
}

interface Areas {
  trade: Outline[];
  travel: Outline[];
}

interface Purchase extends Place {
  isOurs: boolean;
  amount: number;
}

interface SolveProgress {
  profit: number | null;
  bound: number | null;
  gap: number | null;
  stores: Place[];
}

interface SolveResult {
  verdict: string;
  plans: { scenario: Scenario; profit: number; isProved: boolean }[];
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
  /** Of the chosen store. */
  areas: Areas | null;
  /** Of the chosen area. */
  purchases: Purchase[] | null;
  /** By site, once they are asked for. */
  gains: (number | null)[] | null;
  /** The new stores of the solver's best plan, while it runs. */
  provisional: Place[];
  colouring: string;
  panel: string;
}
