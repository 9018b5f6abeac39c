// Starts the page, and opens whatever its address names.
import { ask, marketId, ofMarket } from "./api.js";
import { startDetails } from "./details.js";
import { byId } from "./dom.js";
import { startMap } from "./map/map.js";
import { startChosen } from "./panels/chosen.js";
import { startFiles } from "./panels/files.js";
import { startFit } from "./panels/fit.js";
import { startOutcome } from "./panels/outcome.js";
import { startOutlook } from "./panels/outlook.js";
import { startPlaces } from "./panels/places.js";
import { startScenarios } from "./panels/scenarios.js";
import { showShelf, startUploads } from "./panels/shelf.js";
import { startSteps } from "./panels/steps.js";
import { startSolve } from "./panels/solve.js";
import { startTabs } from "./panels/tabs.js";
import { redo, resume, step, undo } from "./session.js";
import { state, today, update } from "./state.js";
import { attempt, hideProblem, showStatus } from "./status.js";

const PROGRESS_MILLISECONDS = 700;

/** @param {string} title @param {"start" | "market"} view */
function show(title, view) {
  document.title = `${title} · Cohilp`;
  byId("title").textContent = title;
  byId("start").hidden = view !== "start";
  byId("market").hidden = view !== "market";
  byId("history").hidden = view !== "market" || !state.reading?.market;
}

/** @returns {Promise<Reading>} */
async function read() {
  /** @type {() => Promise<{ progress: string | null }>} */
  const progress = () => ask("GET", ofMarket("/progress"));

  // The request below reports any failure.
  const timer = setInterval(
    () =>
      progress().then(
        (step) => showStatus(step.progress ?? undefined),
        () => {},
      ),
    PROGRESS_MILLISECONDS,
  );
  try {
    return await ask("GET", ofMarket());
  } finally {
    clearInterval(timer);
  }
}

/** @param {string} panel The one to show, if the market can be read. */
async function openMarket(panel) {
  const id = marketId();
  const reading = await read();
  if (id !== marketId()) return;

  state.reading = reading;
  show(reading.market?.name ?? "This market cannot be read yet", "market");
  byId("market").classList.toggle("unread", !reading.market);
  update({
    reading,
    scenario: today,
    view: { year: "", future: "" },
    outcome: null,
    choice: null,
    nearby: [],
    gains: null,
    provisional: [],
    panel: reading.market ? panel : "files",
  });
  if (reading.market) await resume();
}

function route() {
  hideProblem();
  if (marketId() !== "start") return attempt("Reading the market", () => openMarket("chosen"));
  update({ reading: null, outcome: null, choice: null });
  show("Where should the next store go?", "start");
  return attempt("Looking for markets", showShelf);
}

function startHistory() {
  byId("undo").onclick = undo;
  byId("redo").onclick = redo;
  byId("reset").onclick = () => step(() => today);
  addEventListener("keydown", (event) => {
    // In a field, those keys undo the typing.
    const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "radio";
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping || !state.outcome || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  });
}

// The cookie has the secret now, so it need not stay in view or in the browser's history.
history.replaceState(null, "", location.pathname + location.hash);

await attempt("Starting", async () => {
  /** @type {Shelf} */
  const shelf = await ask("GET", "markets");
  const reread = () => openMarket("files");
  startMap(shelf);
  startUploads(shelf, reread);
  startFiles(shelf, reread);
  startFit(() => openMarket("fit"));
  startOutlook(() => openMarket("outlook"));
  [
    startTabs,
    startOutcome,
    startChosen,
    startPlaces,
    startSteps,
    startSolve,
    startScenarios,
    startDetails,
    startHistory,
  ].forEach((start) => start());
  if (marketId() === "") history.replaceState(null, "", `#${shelf.given?.id ?? "start"}`);
  addEventListener("hashchange", route);
  route();
});
