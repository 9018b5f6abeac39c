// A canvas that lies on the map. Leaflet moves and scales it like a picture, and it is drawn anew when the map comes to rest.

// It reaches this far beyond each edge, so that a drag uncovers no blank.
const MARGIN = 0.2;

/** A pen on the sheet, for places that are given as pixels at zoom 0. */
export class Pen {
  /** @param {CanvasRenderingContext2D} context @param {number} scale @param {L.Point} corner @param {L.Point} size */
  constructor(context, scale, corner, size) {
    this.context = context;
    this.scale = scale;
    this.corner = corner;
    this.size = size;
  }

  /** Visits each of some points that is on the sheet. @param {Float64Array} pixels @param {(n: number, x: number, y: number) => void} visit */
  eachVisible(pixels, visit) {
    const { scale, corner, size } = this;
    for (let n = 0; 2 * n < pixels.length; n++) {
      const x = pixels[2 * n] * scale - corner.x;
      const y = pixels[2 * n + 1] * scale - corner.y;
      if (x >= 0 && y >= 0 && x < size.x && y < size.y) visit(n, x, y);
    }
  }

  /** @param {Float64Array[]} lines */
  trace(lines) {
    const { context, scale, corner } = this;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(line[0] * scale - corner.x, line[1] * scale - corner.y);
      for (let n = 2; n < line.length; n += 2)
        context.lineTo(line[n] * scale - corner.x, line[n + 1] * scale - corner.y);
    }
    return this;
  }

  /** @param {string} colour */
  fill(colour) {
    this.context.fillStyle = colour;
    this.context.fill("evenodd");
    return this;
  }

  /** @param {string} strokeStyle @param {number} lineWidth @param {number[]} dashes */
  stroke(strokeStyle, lineWidth, dashes = []) {
    Object.assign(this.context, { strokeStyle, lineWidth, lineJoin: "round" }).setLineDash(dashes);
    this.context.stroke();
    return this;
  }
}

/** Adds a sheet to a map, and returns the function that has it drawn again. @param {L.Map} map @param {(pen: Pen) => void} draw */
export function addSheet(map, draw) {
  const canvas = document.createElement("canvas");

  // This overlay takes any element, whatever its name says.
  const overlay = L.svgOverlay(/** @type {SVGElement} */ (/** @type {unknown} */ (canvas)), map.getBounds(), {
    className: "sheet",
  }).addTo(map);
  let frame = 0;

  function paint() {
    const context = canvas.getContext("2d");
    const margin = map.getSize().multiplyBy(MARGIN).round();
    const corner = map.getPixelBounds().getTopLeft().subtract(margin);
    const size = map.getSize().add(margin).add(margin);
    if (!context || size.x * size.y === 0) return;
    const { x: width, y: height } = size.multiplyBy(devicePixelRatio).round();
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(new Pen(context, 2 ** map.getZoom(), corner, size));
    overlay.setBounds(L.latLngBounds(map.unproject(corner), map.unproject(corner.add(size))));
  }

  function redraw() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(paint);
  }

  // A page that is being printed gets no more frames.
  map.on("print", paint);
  map.on("moveend resize", redraw).on("unload", () => cancelAnimationFrame(frame));
  redraw();
  return redraw;
}
