// Fetches what is shown only on demand, once the scenario's own figures are up.
import { ask, ofReading } from "./api.js";
import { field } from "./dom.js";
import { state, update, viewQuery, watch } from "./state.js";
import { attempt } from "./status.js";

const DRAWING_MILLISECONDS = 60;

let ofChoice = new AbortController();

/** @type {{ outcome: Outcome | null, request: AbortController }} */
let ofGains = { outcome: null, request: new AbortController() };

function fetchChosen() {
  ofChoice = new AbortController();
  const { signal } = ofChoice;
  const { choice, scenario, outcome, reading } = state;
  if (choice?.kind === "store" && outcome?.stores.some((store) => store.id === choice.id)) {
    const path = ofReading(`/areas?store=${encodeURIComponent(choice.id)}`);
    attempt("Finding the trade area", async () => update({ areas: await ask("POST", path, scenario, signal) }));
  } else if (choice?.kind === "area" && outcome) {
    const path = ofReading(`/purchases?customer=${reading?.market?.customers.id.indexOf(choice.id)}&${viewQuery()}`);
    attempt("Finding where it shops", async () => update({ purchases: await ask("POST", path, scenario, signal) }));
  }
}

export function fetchGains() {
  const { outcome, scenario, panel } = state;
  const isListed = panel === "places" && field("place-kind").value === "site";
  const isWanted = state.colouring === "gain" || state.choice?.kind === "site" || isListed;
  if (ofGains.outcome === outcome) return;

  ofGains.request.abort();
  if (!outcome || !isWanted) return;
  ofGains = { outcome, request: new AbortController() };
  const { signal } = ofGains.request;
  attempt("Trying a store at each candidate", async () =>
    update({ gains: await ask("POST", ofReading("/gains"), scenario, signal) }),
  );
}

export function startDetails() {
  // The server shares its cores with the browser, so it is asked only after the figures are drawn.
  let timer = 0;
  watch(["choice", "outcome"], () => {
    ofChoice.abort();
    clearTimeout(timer);
    timer = setTimeout(fetchChosen, DRAWING_MILLISECONDS);
  });
  watch(["choice", "outcome", "colouring", "panel"], fetchGains);
}
