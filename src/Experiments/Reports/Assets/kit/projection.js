// Between the market's coordinates and the map's.

// Leaflet's world is this many pixels wide at zoom 0.
const WORLD = 256;

export class Projection {
  /** @param {MapMarket} market @param {number[]} view */
  constructor({ isGeographic }, [west, south, east, north]) {
    this.isGeographic = isGeographic;
    this.crs = isGeographic ? L.CRS.EPSG3857 : L.CRS.Simple;

    // A plane may have any unit, so it is scaled to the size of a country.
    this.origin = { x: west, y: south };
    this.scale = WORLD / 100 / (Math.max(east - west, north - south) || 1);

    // A market across the antimeridian is drawn in one piece.
    this.wraps = isGeographic && east - west > 180 && west < -90 && east > 90 && north - south < 60;
  }

  /** @param {number} x @param {number} y */
  toMap(x, y) {
    if (this.isGeographic) return L.latLng(y, this.wraps && x < 0 ? x + 360 : x);
    return L.latLng((y - this.origin.y) * this.scale, (x - this.origin.x) * this.scale);
  }

  /** @param {L.LatLng} place */
  fromMap(place) {
    if (this.isGeographic) return { x: place.wrap().lng, y: place.lat };
    return { x: this.origin.x + place.lng / this.scale, y: this.origin.y + place.lat / this.scale };
  }

  /** Null for a place without coordinates. @param {Spot} place */
  locate({ x, y }) {
    return x === null || y === null ? null : this.toMap(x, y);
  }

  /** Pixels at zoom 0, as x, y, x, y and so on, which a drawing only has to scale. @param {(number | null)[]} flat */
  pixels(flat) {
    const pixels = new Float64Array(flat.length).fill(NaN);
    for (let n = 0; n < flat.length; n += 2) {
      const [x, y] = [flat[n], flat[n + 1]];
      if (x === null || y === null) continue;
      const point = this.crs.latLngToPoint(this.toMap(x, y), 0);
      pixels[n] = point.x;
      pixels[n + 1] = point.y;
    }
    return pixels;
  }
}
