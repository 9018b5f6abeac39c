// Draws the land, the roads and the customers.

import { largestOf } from "./colours.js";
import { addSheet } from "./sheet.js";

// Up to so many customers in view are circles. More are specks, which a canvas could not draw one by one in time.
const MOST_CIRCLES = 4000;

/** @typedef {{ colours: string[], step: (customer: number) => number }} Colouring */

export class Ground {
  /** Each customer's demand as a share of the largest. @type {number[]} */
  sizes = [];

  /** @param {MapMarket} market @param {import("./projection.js").Projection} projection @param {boolean} hasTiles */
  constructor({ customers, land, minorLines, majorLines }, projection, hasTiles) {
    /** @param {Outline[]} outlines */
    const project = (outlines) => outlines.map((outline) => projection.pixels(outline));
    this.land = hasTiles ? [] : land.map(project);
    this.minorLines = project(minorLines);
    this.majorLines = project(majorLines);
    this.opacity = hasTiles ? 0.7 : 1;
    this.areas = customers.area.map(project);
    this.homes = projection.pixels(customers.x.flatMap((x, n) => [x, customers.y[n]]));
    this.sizeBy(customers.demand);
  }

  /** @param {number[]} demands */
  sizeBy(demands) {
    const largest = largestOf(demands) || 1;
    this.sizes = demands.map((demand) => demand / largest);
  }

  /** Land and roads have sheets of their own, which are never redrawn. Roads lie over polygons, but under circles.
   * It returns the function that has the customers drawn again. @param {L.Map} map @param {() => Colouring} colouring */
  addTo(map, colouring) {
    const addLines = () =>
      this.minorLines.length + this.majorLines.length > 0 && addSheet(map, (pen) => this.drawLines(pen));
    map.getContainer().classList.toggle("on-land", this.land.length > 0);
    if (this.land.length > 0) addSheet(map, (pen) => this.drawLand(pen));
    if (this.areas.length === 0) addLines();
    const redraw = addSheet(map, (pen) => this.drawCustomers(pen, colouring()));
    if (this.areas.length > 0) addLines();
    return redraw;
  }

  /** @param {import("./sheet.js").Pen} pen */
  drawLand(pen) {
    for (const rings of this.land) pen.trace(rings).fill("#fcfbf6").stroke("#aab6c0", 1);
  }

  /** A line of at most one pixel is many times as quick to draw as a wider one. @param {import("./sheet.js").Pen} pen */
  drawLines(pen) {
    pen.trace(this.minorLines).stroke("#9aa09890", 1 / devicePixelRatio);
    pen.trace(this.majorLines).stroke("#a39d8c", 2);
  }

  /** @param {import("./sheet.js").Pen} pen @param {Colouring} colouring */
  drawCustomers(pen, { colours, step }) {
    pen.context.globalAlpha = this.opacity;
    this.areas.forEach((rings, n) => pen.trace(rings).fill(colours[step(n)]).stroke("#ffffffb0", 0.6));

    let [count, total] = [0, 0];
    pen.eachVisible(this.homes, (n) => {
      count++;
      total += this.sizes[n];
    });
    if (count > MOST_CIRCLES) this.drawSpecks(pen, colours, step, count);
    else this.drawCircles(pen, colours, step, total);
  }

  /** Their areas are in proportion to demand, and together fill a set part of the view.
   * @param {import("./sheet.js").Pen} pen @param {string[]} colours @param {(n: number) => number} step @param {number} total */
  drawCircles(pen, colours, step, total) {
    const largest = Math.min(24, Math.sqrt((pen.size.x * pen.size.y) / 70 / total));
    pen.eachVisible(this.homes, (n, x, y) => {
      if (this.areas[n]?.length > 0) return;
      pen.context.beginPath();
      pen.context.arc(x, y, Math.max(2.5, largest * Math.sqrt(this.sizes[n])), 0, 2 * Math.PI);
      pen.fill(colours[step(n)]).stroke("#5b687580", 0.6);
    });
  }

  /** @param {import("./sheet.js").Pen} pen @param {string[]} colours @param {(n: number) => number} step @param {number} count */
  drawSpecks(pen, colours, step, count) {
    const { x: width, y: height } = pen.size;
    const side = count > 10 * MOST_CIRCLES ? 2 : 4;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const channels = colours.flatMap((colour) => [
      ...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)),
      255,
    ]);
    const packed = new Uint32Array(Uint8Array.from(channels).buffer);
    pen.eachVisible(this.homes, (n, x, y) => {
      const [left, top] = [Math.round(x - side / 2), Math.round(y - side / 2)];
      if (this.areas[n]?.length > 0 || left < 0 || top < 0 || left + side > width || top + side > height) return;
      const colour = packed[step(n)];
      for (let row = top; row < top + side; row++) {
        for (let column = left; column < left + side; column++) pixels[row * width + column] = colour;
      }
    });
    const layer = new OffscreenCanvas(width, height);
    layer.getContext("2d")?.putImageData(image, 0, 0);
    pen.context.drawImage(layer, 0, 0);
  }
}
