// Our stores are markers of their own, so that they can be dragged, and reached by keyboard.
import { make } from "../dom.js";
import { apply } from "../session.js";
import { state } from "../state.js";

// More names than these would hide the map.
const MOST_NAMED = 25;

// With more than these in view, they are drawn as dots.
const MOST_IN_FULL = 120;

export class StoreMarkers {
  /** @param {L.Map} map @param {import("./projection.js").Projection} projection @param {(place: L.LatLng, store: Store) => void} onClick */
  constructor(map, projection, onClick) {
    this.onClick = onClick;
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
    this.spaceLabels(inView.map(({ marker }) => marker));
  }

  /** A label that would cover another label or store is left out, and those of new stores come first. @param {L.Marker[]} markers */
  spaceLabels(markers) {
    const labels = markers
      .flatMap((marker) => [...(marker.getElement()?.querySelectorAll("span") ?? [])])
      .filter((label) => label.textContent);
    /** @param {HTMLElement} label */
    const isNew = (label) => Number(label.matches(".new span"));
    const taken =
      labels.length === 0 ? [] : markers.flatMap((marker) => marker.getElement()?.getBoundingClientRect() ?? []);
    for (const label of labels.sort((first, second) => isNew(second) - isNew(first))) {
      const box = label.getBoundingClientRect();
      const isCovered = taken.some(
        (other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom,
      );
      label.style.visibility = isCovered ? "hidden" : "";
      if (!isCovered) taken.push(box);
    }
  }

  /** Only a marker that has changed is made anew, so the others keep the keyboard's focus. */
  show() {
    const stores = state.outcome?.stores ?? [];
    const added = stores.filter((store) => store.today === null);
    const named = new Set(stores.length <= MOST_NAMED ? stores : added.length <= MOST_NAMED ? added : []);
    const earlier = this.shown;
    this.shown = new Map();
    for (const store of stores) {
      const place = this.projection.locate(store);
      if (!place) continue;
      const look = `${place} ${store.level} ${store.name} ${store.stepName} ${named.has(store)}`;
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
      className: store.today === null || store.replaces ? "store new" : "store",
      iconSize: [side, side],
      html: make("span", {}, isNamed ? store.name : ""),
    });
    const marker = L.marker(place, { icon, draggable: true, title: store.name, autoPanOnFocus: true }).addTo(this.map);
    marker.getElement()?.setAttribute("aria-label", store.name);
    marker.on("click", () => this.onClick(place, store));
    marker.on(
      "keydown",
      ({ originalEvent: { key } }) => (key === "Enter" || key === " ") && this.onClick(place, store),
    );
    marker.on("dragend", async () => {
      await apply({ kind: "move", name: store.stepName, ...this.projection.fromMap(marker.getLatLng()) });

      // A move that was made has a new marker by now, and one that was refused goes back.
      marker.setLatLng(place);
    });
    return marker;
  }
}
