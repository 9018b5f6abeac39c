// Our stores are markers of their own, so that they can be dragged, and reached by keyboard.

// More names than these would hide the map.
const MOST_NAMED = 25;

// With more than these in view, they are drawn as dots.
const MOST_IN_FULL = 120;

/** @template {Marked} T */
export class StoreMarkers {
  /** Markers without handlers leave the pointer to the map. @param {L.Map} map @param {import("./projection.js").Projection} projection
   * @param {{ isNew: (store: T) => boolean, onClick?: (place: L.LatLng, store: T) => void, onMove?: (place: L.LatLng, store: T) => Promise<unknown> }} options */
  constructor(map, projection, options) {
    this.options = options;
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

  /** A label that would cover another label is left out. Those of new stores come first, and only they may cover a store. @param {L.Marker[]} markers */
  spaceLabels(markers) {
    const labels = markers
      .flatMap((marker) => [...(marker.getElement()?.querySelectorAll("span") ?? [])])
      .filter((label) => label.textContent);
    /** @param {HTMLElement} label */
    const isNew = (label) => Number(label.matches(".new span"));
    const stores =
      labels.length === 0 ? [] : markers.flatMap((marker) => marker.getElement()?.getBoundingClientRect() ?? []);
    /** @type {DOMRect[]} */
    const taken = [];
    for (const label of labels.sort((first, second) => isNew(second) - isNew(first))) {
      const box = label.getBoundingClientRect();
      const isCovered = (isNew(label) ? taken : [...taken, ...stores]).some(
        (other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom,
      );
      label.style.visibility = isCovered ? "hidden" : "";
      if (!isCovered) taken.push(box);
    }
  }

  /** Only a marker that has changed is made anew, so the others keep the keyboard's focus. @param {T[]} stores @param {string | null} chosen */
  show(stores, chosen = null) {
    const added = stores.filter(this.options.isNew);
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
      marker.getElement()?.classList.toggle("chosen", store.id === chosen);
      this.shown.set(store.id, { marker, look });
    }
    earlier.forEach(({ marker }) => marker.remove());
    this.fit();
  }

  /** @param {T} store @param {L.LatLng} place @param {boolean} isNamed */
  add(store, place, isNamed) {
    const { isNew, onClick, onMove } = this.options;
    const side = store.side ?? 12 + 4 * store.level;
    const icon = L.divIcon({
      className: `store level-${store.level} ${isNew(store) ? "new" : ""}`,
      iconSize: [side, side],
      html: Object.assign(document.createElement("span"), { textContent: isNamed ? store.name : "" }),
    });
    const interactive = onClick !== undefined;
    const marker = L.marker(place, {
      icon,
      interactive,
      keyboard: interactive,
      draggable: interactive,
      title: store.name,
      autoPanOnFocus: true,
    }).addTo(this.map);
    marker.getElement()?.style.setProperty("background", store.colour ?? null);
    marker.getElement()?.setAttribute("aria-label", store.name);
    marker.on("click", () => onClick?.(place, store));
    marker.on("keydown", ({ originalEvent: { key } }) => (key === "Enter" || key === " ") && onClick?.(place, store));
    marker.on("dragend", async () => {
      await onMove?.(marker.getLatLng(), store);

      // A move that was made has a new marker by now, and one that was refused goes back.
      marker.setLatLng(place);
    });
    return marker;
  }
}
