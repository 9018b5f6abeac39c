// The map, and what a click on it does.
import { byId, field, make } from "../dom.js";
import { apply } from "../session.js";
import {
  areaOf,
  candidatesOf,
  choose,
  newName,
  openingAt,
  referenceTo,
  rivalsOf,
  state,
  update,
  watch,
} from "../state.js";
import { showProblem } from "../status.js";
import { Ground } from "./ground.js";
import { showLegend } from "./legend.js";
import { drawMarks, pixelsOf } from "./marks.js";
import { Projection } from "./projection.js";
import { addSheet } from "./sheet.js";
import { StoreMarkers } from "./stores.js";

// A click within so many pixels of a mark means that mark.
const REACH = 9;

/** @type {{ map: L.Map, projection: Projection, ground: Ground, stores: StoreMarkers, redrawGround: () => void, redrawMarks: () => void } | null} */
let shown = null;

const tool = () => /** @type {HTMLInputElement} */ (document.querySelector("[name=tool]:checked")).value;

/** The place under the map's cross. */
export const centre = () => shown?.projection.fromMap(shown.map.getCenter());

/** @param {Place} place */
export function pointTo(place) {
  const target = shown?.projection.locate(place);
  if (target) shown?.map.panTo(target);
}

/** The number of the nearest point, and its distance on the screen. @param {L.Map} map @param {Float64Array} pixels @param {L.LatLng} place */
function nearest(map, pixels, place) {
  const { x, y } = map.project(place, 0);
  let best = { n: -1, distance: Infinity };
  for (let n = 0; 2 * n < pixels.length; n++) {
    const distance = Math.sqrt((pixels[2 * n] - x) ** 2 + (pixels[2 * n + 1] - y) ** 2) * 2 ** map.getZoom();
    if (distance < best.distance) best = { n, distance };
  }
  return best;
}

/** The customer whose polygon holds a place, or -1. @param {L.Map} map @param {Float64Array[][]} areas @param {L.LatLng} place */
function areaAt(map, areas, place) {
  const { x, y } = map.project(place, 0);
  return areas.findIndex((rings) => {
    let isInside = false;
    for (const ring of rings) {
      for (let n = 2; n < ring.length; n += 2) {
        const [x1, y1, x2, y2] = [ring[n - 2], ring[n - 1], ring[n], ring[n + 1]];
        if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
      }
    }
    return isInside;
  });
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
  if (!field("new-size").reportValidity()) return;
  if (tool() === "open")
    apply(
      site?.levels.includes(number)
        ? openingAt(site, level, size)
        : { kind: "open", as: newName(), ...place, level, size },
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
  byId("new-store").hidden = tool() === "choose";
  byId("map").classList.toggle("placing", tool() !== "choose");
  field("new-size").placeholder = isRival ? "" : "best";
  field("new-size").value = `${sizes[Math.floor(sizes.length / 2)] ?? ""}`;
}

/** Land and roads have sheets of their own, which no scenario redraws. Roads lie over polygons, but under circles.
 * @param {L.Map} map @param {Ground} ground */
function addGround(map, ground) {
  const addLines = () =>
    ground.minorLines.length + ground.majorLines.length > 0 && addSheet(map, (pen) => ground.drawLines(pen));
  if (ground.land.length > 0) addSheet(map, (pen) => ground.drawLand(pen));
  if (ground.areas.length === 0) addLines();
  const redraw = addSheet(map, (pen) => ground.drawCustomers(pen));
  if (ground.areas.length > 0) addLines();
  return redraw;
}

/** Leaflet takes a credit as HTML. @param {string} text */
const escaped = (text) => make("span", {}, text).innerHTML;

/** @param {Shelf} shelf */
function open({ tiles, tileCredit }) {
  shown?.map.remove();
  shown = null;
  const market = state.reading?.market;
  byId("no-map").hidden = Boolean(market?.firstView);
  byId("map").hidden = byId("tools").hidden = byId("key").hidden = !market?.firstView;
  if (!market?.firstView) return;

  showLegend();
  const [west, south, east, north] = market.firstView;
  const projection = new Projection(market, market.firstView);
  const hasTiles = tiles !== null && market.isGeographic;
  const map = L.map("map", { crs: projection.crs, zoomSnap: 0.25, minZoom: 0, maxZoom: 19, doubleClickZoom: false });
  const edges = projection.wraps ? market.customers.x.filter((x) => x !== null) : [west, east];
  map.fitBounds(L.latLngBounds(edges.flatMap((x) => [projection.toMap(x, south), projection.toMap(x, north)])), {
    padding: [16, 16],
  });
  map.attributionControl.setPrefix("Leaflet").addAttribution(escaped(market.credit ?? ""));
  if (hasTiles) L.tileLayer(tiles, { attribution: escaped(tileCredit ?? ""), maxZoom: 19 }).addTo(map);
  if (market.isGeographic) L.control.scale({ imperial: false }).addTo(map);
  map.on("click", (event) => click(event.latlng));

  const ground = new Ground(market, projection, hasTiles);
  const redrawGround = addGround(map, ground);
  const redrawMarks = addSheet(map, (pen) => drawMarks(pen, projection, market));
  shown = { map, projection, ground, stores: new StoreMarkers(map, projection, click), redrawGround, redrawMarks };
  byId("map").classList.toggle("on-land", ground.land.length > 0);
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
  watch(["outcome", "choice"], () => shown?.stores.show());
  watch(["outcome", "colouring", "gains", "choice"], showLegend);
}
