// The map, and what a click on it does.
import { byId, field } from "../dom.js";
import { apply } from "../session.js";
import {
  areaOf,
  candidatesOf,
  choose,
  newName,
  designsAt,
  openingAt,
  referenceTo,
  rivalsOf,
  standingStores,
  state,
  update,
  watch,
} from "../state.js";
import { showProblem } from "../status.js";
import { Ground } from "../kit/ground.js";
import { pixelsOf } from "../kit/marks.js";
import { addSheet } from "../kit/sheet.js";
import { StoreMarkers } from "../kit/stores.js";
import { areaAt, escaped, nearest, openMap } from "../kit/view.js";
import { customerClasses } from "./colouring.js";
import { showLegend } from "./legend.js";
import { drawMarks } from "./marks.js";

// A click within so many pixels of a mark means that mark.
const REACH = 9;

/** @type {{ map: L.Map, projection: import("../kit/projection.js").Projection, ground: Ground, stores: StoreMarkers<Store>, redrawGround: () => void, redrawMarks: () => void } | null} */
let shown = null;

const tool = () => /** @type {HTMLInputElement} */ (document.querySelector("[name=tool]:checked")).value;

/** The place under the map's cross. */
export const centre = () => shown?.projection.fromMap(shown.map.getCenter());

/** @param {Place} place */
export function pointTo(place) {
  const target = shown?.projection.locate(place);
  if (target) shown?.map.panTo(target);
}

/** @param {L.LatLng} place @param {Store | null} store The one whose marker was pressed. */
function click(place, store = null) {
  const market = state.reading?.market;
  if (!shown || !market || !state.outcome) return;
  const { map, projection, ground } = shown;
  /** @template {Place} T @param {T[]} places */
  const hit = (places) => {
    const { n, distance } = nearest(map, pixelsOf(projection, places), place);
    return distance <= REACH ? places[n] : undefined;
  };
  const site = hit(candidatesOf(market, state.outcome).filter(({ replaces }) => replaces === null));
  if (tool() !== "choose" && !store) return put(market, projection.fromMap(place), site);

  const holding = areaAt(map, ground.areas, place);
  const area = areaOf(market, holding >= 0 ? holding : nearest(map, ground.homes, place).n);
  /** @type {[PlaceKind, Place | null | undefined][]} */
  const found = [
    ["store", store],
    ["rival", hit(rivalsOf(market, state.outcome))],
    ["site", site],
    ["area", area],
  ];
  const nearby = found.flatMap(([kind, one]) =>
    one ? [{ kind, id: one.id, name: one.name, x: one.x, y: one.y }] : [],
  );

  // Where places lie on each other, each further click goes on to the next.
  const isSameSpot = JSON.stringify(nearby) === JSON.stringify(state.nearby);
  const at = isSameSpot
    ? nearby.findIndex(({ kind, id }) => kind === state.choice?.kind && id === state.choice.id)
    : -1;
  const next = nearby[(at + 1) % nearby.length];
  return choose(next.kind, next, nearby);
}

/** Opens a store or adds a rival, at a candidate if one was hit. @param {Market} market @param {{ x: number, y: number }} place @param {Site | undefined} site */
function put(market, place, site) {
  const number = Number(field("new-level").value);
  const level = market.levels[number - 1];
  const size = field("new-size").value === "" ? null : field("new-size").valueAsNumber;
  const design = field("new-design").value || null;
  if (!field("new-size").reportValidity()) return;
  if (tool() === "open")
    apply(
      site?.levels.includes(number) && designsAt(market, site, number).includes(design)
        ? openingAt(site, level, size, design)
        : { kind: "open", as: newName(), ...place, level, size, design },
    );
  else if (size === null) showProblem("Give the rival a size first");
  else apply({ kind: "addRival", as: newName(), ...(site ? referenceTo(site) : place), level, size });
}

/** A new store starts with the usual size of its kind. One of ours may be left blank, and then gets its best. */
function showTool() {
  const market = state.reading?.market;
  const level = Number(field("new-level").value);
  const isRival = tool() === "addRival";
  const peers = isRival
    ? market?.rivals.filter((rival) => rival.level === level)
    : market?.sites.filter((site) => !site.isOpen && site.levels.includes(level));
  const sizes = (peers ?? []).map(({ size }) => size).sort((a, b) => (a ?? 0) - (b ?? 0));
  const designs = isRival ? [] : (market?.designs[level - 1] ?? []);
  byId("new-design").replaceChildren(...designs.map((name) => new Option(name, name)));
  byId("design-label").hidden = designs.length === 0;
  byId("new-store").hidden = tool() === "choose";
  byId("map").classList.toggle("placing", tool() !== "choose");
  field("new-size").placeholder = isRival ? "" : "best";
  field("new-size").value = `${sizes[Math.floor(sizes.length / 2)] ?? ""}`;
}

/** @param {Shelf} shelf */
function open({ tiles, tileCredit }) {
  shown?.map.remove();
  shown = null;
  const market = state.reading?.market;
  byId("no-map").hidden = Boolean(market?.firstView);
  byId("map").hidden = byId("tools").hidden = byId("key").hidden = !market?.firstView;
  if (!market?.firstView) return;

  showLegend();
  const { map, projection } = openMap(market, market.firstView);
  const hasTiles = tiles !== null && market.isGeographic;
  if (hasTiles) L.tileLayer(tiles, { attribution: escaped(tileCredit ?? ""), maxZoom: 19 }).addTo(map);

  map.on("click", (event) => click(event.latlng));

  const ground = new Ground(market, projection, hasTiles);
  const redrawGround = ground.addTo(map, customerClasses);
  const redrawMarks = addSheet(map, (pen) => drawMarks(pen, projection, market));
  const stores = new StoreMarkers(map, projection, {
    isNew: (/** @type {Store} */ store) => store.today === null || store.replaces !== null,
    onClick: click,
    onMove: (place, store) => apply({ kind: "move", name: store.stepName, ...projection.fromMap(place) }),
  });
  shown = { map, projection, ground, stores, redrawGround, redrawMarks };

  byId("new-level").replaceChildren(...market.levels.map((name, n) => new Option(name, `${n + 1}`)));
  showTool();
}

/** @param {Shelf} shelf */
export function startMap(shelf) {
  for (const control of [...document.getElementsByName("tool"), byId("new-level")]) control.onchange = showTool;
  byId("at-centre").onclick = () => shown && click(shown.map.getCenter());
  byId("colouring").onchange = () => update({ colouring: field("colouring").value });
  new ResizeObserver(() => shown?.map.invalidateSize({ pan: false })).observe(byId("map"));
  watch(["reading"], () => open(shelf));
  watch(["outcome", "colouring"], () => shown?.redrawGround());
  watch(["outcome", "colouring", "gains", "choice", "areas", "purchases", "provisional"], () => shown?.redrawMarks());
  watch(["outcome", "choice"], () =>
    shown?.stores.show(
      state.outcome ? standingStores(state.outcome) : [],
      state.choice?.kind === "store" ? state.choice.id : null,
    ),
  );
  watch(["outcome", "colouring", "gains", "choice"], showLegend);
}
