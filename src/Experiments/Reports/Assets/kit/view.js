// Sets a market on a Leaflet map, and finds what lies at a point of it.
import { Projection } from "./projection.js";

/** Leaflet takes a credit as HTML. @param {string} textContent */
export const escaped = (textContent) => Object.assign(document.createElement("span"), { textContent }).innerHTML;

/** Fills the element "map". @param {MapMarket} market @param {number[]} firstView */
export function openMap(market, firstView) {
  const [west, south, east, north] = firstView;
  const projection = new Projection(market, firstView);
  const map = L.map("map", { crs: projection.crs, zoomSnap: 0.25, minZoom: 0, maxZoom: 19, doubleClickZoom: false });
  const edges = projection.wraps ? market.customers.x.filter((x) => x !== null) : [west, east];
  const bounds = L.latLngBounds(edges.flatMap((x) => [projection.toMap(x, south), projection.toMap(x, north)]));
  const reset = () => map.fitBounds(bounds, { padding: [16, 16], animate: false });
  reset();
  map.attributionControl.setPrefix("Leaflet").addAttribution(escaped(market.credit ?? ""));
  if (market.isGeographic) L.control.scale({ imperial: false }).addTo(map);
  return { map, projection, bounds, reset };
}

/** The number of the nearest point, and its distance on the screen. @param {L.Map} map @param {Float64Array} pixels @param {L.LatLng} place */
export function nearest(map, pixels, place) {
  const { x, y } = map.project(place, 0);
  let best = { n: -1, distance: Infinity };
  for (let n = 0; 2 * n < pixels.length; n++) {
    const distance = Math.sqrt((pixels[2 * n] - x) ** 2 + (pixels[2 * n + 1] - y) ** 2) * 2 ** map.getZoom();
    if (distance < best.distance) best = { n, distance };
  }
  return best;
}

/** The customer whose polygon holds a place, or -1. @param {L.Map} map @param {Float64Array[][]} areas @param {L.LatLng} place */
export function areaAt(map, areas, place) {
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
