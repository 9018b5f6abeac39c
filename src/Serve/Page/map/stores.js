// Our stores are markers of their own, so that they can be dragged, and reached by keyboard.
import { make } from "../dom.js";
import { apply } from "../session.js";
import { choose, state } from "../state.js";

// More names than these would hide the map.
const MOST_NAMED = 25;

// With more than these in view, they are drawn as dots.
const MOST_IN_FULL = 120;

export class StoreMarkers {
  /** @param {L.Map} map @param {import("./projection.js").Projection} projection */
  constructor(map, projection) {
    this.map = map;
    this.projection = projection;
    /** @type {Map<string, { marker: L.Marker, look: string }>} */
    this.shown = new Map();
    map.on("moveend", () => this.fit());
  }

  fit() {
    const view = this.map.getBounds();
    const inView = [...this.shown.values()].filter(({ marker }) => view.contains(marker.getLatLng()));
    this.map.getContainer().classList.toggle("crowded", inView.length > MOST_IN_FULL);
  }

  /** Only a marker that has changed is made anew, so the others keep the keyboard's focus. */
  show() {
    const stores = state.outcome?.stores ?? [];
    const added = stores.filter((store) => store.before === null);
    const named = new Set(stores.length <= MOST_NAMED ? stores : added.length <= MOST_NAMED ? added : []);
    const earlier = this.shown;
    this.shown = new Map();
    for (const store of stores) {
      const place = this.projection.locate(store);
      if (!place) continue;
      const look = `${place} ${store.level} ${named.has(store)}`;
      const known = earlier.get(store.id);
      const marker = known?.look === look ? known.marker : this.add(store, place, named.has(store));
      if (marker === known?.marker) earlier.delete(store.id);
      marker.getElement()?.classList.toggle("chosen", state.choice?.kind === "store" && state.choice.id === store.id);
      this.shown.set(store.id, { marker, look });
    }
    earlier.forEach(({ marker }) => marker.remove());
    this.fit();
  }

  /** @param {Store} store @param {L.LatLng} place @param {boolean} isNamed */
  add(store, place, isNamed) {
    const side = 12 + 4 * store.level;
    const icon = L.divIcon({
      className: store.before === null ? "store new" : "store",
      iconSize: [side, side],
      html: make("span", {}, isNamed ? store.id : ""),
    });
    const marker = L.marker(place, { icon, draggable: true, title: store.id, autoPanOnFocus: true }).addTo(this.map);
    marker.getElement()?.setAttribute("aria-label", store.id);
    marker.on("click", () => choose("store", store));
    marker.on("keydown", ({ originalEvent: { key } }) => (key === "Enter" || key === " ") && choose("store", store));
    marker.on("dragend", async () => {
      await apply({ kind: "move", id: store.id, ...this.projection.fromMap(marker.getLatLng()) });

      // A move that was made has a new marker by now, and one that was refused goes back.
      marker.setLatLng(place);
    });
    return marker;
  }
}
