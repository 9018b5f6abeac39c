// The map of a report. It is drawn with the live map's kit, and shows a tip for whatever is pointed at.
import { classesOf, legendOf } from "./kit/classes.js";
import { gainColours, lossColour, noShareColour, shareColours } from "./kit/colours.js";
import { Ground } from "./kit/ground.js";
import { drawAreas, drawCandidates, drawRings, drawRivals, pixelsOf } from "./kit/marks.js";
import { addSheet } from "./kit/sheet.js";
import { StoreMarkers } from "./kit/stores.js";
import { areaAt, nearest, openMap } from "./kit/view.js";

// The pointer means a mark that is within so many pixels.
const REACH = 12;
const WARNING = "#d1242f";

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement & HTMLSelectElement} */ (document.getElementById(`map-${id}`));

/** @param {number} value */
const amount = (value) =>
  value.toLocaleString("en", Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });

/** @param {number} share */
const percent = (share) => share.toLocaleString("en", { style: "percent", maximumSignificantDigits: 3 });

/** @type {ReportMap} */
const data = JSON.parse(element("data").textContent ?? "");
const { customers, stores, services = [], rivals = [], vacated = [], candidates = [] } = data;
const { map, projection, bounds, reset } = openMap(data, data.firstView);
const ground = new Ground(data, projection, false);
const gains = classesOf(
  gainColours,
  candidates.map(({ gain }) => gain).filter((gain) => gain > 0),
);
const showsGains = () => candidates.length > 0 && element("gains").checked;
const marks = [...stores, ...rivals, ...vacated];
const markPixels = pixelsOf(projection, marks);
const candidatePixels = pixelsOf(projection, candidates);

/** @type {Described | undefined} */
let pointedAt;

/** @type {import("./kit/ground.js").Colouring} */
let colouring = { colours: [shareColours[0]], step: () => 0 };

/** @param {{ look?: string, colour?: string, text: string }} entry */
function legendEntry({ look = "swatch", colour = "", text }) {
  const icon = Object.assign(document.createElement("i"), { className: look });
  icon.style.background = colour;
  const entry = document.createElement("span");
  entry.append(icon, text);
  return entry;
}

// "All" adds the services up.
function chooseService() {
  const index = element("service").selectedIndex;
  const chosen = index > 0 ? [services[index - 1]] : services;
  const demands = customers.id.map((_, j) => chosen.reduce((sum, service) => sum + service.demand[j], 0));
  const shares = demands.map(
    (demand, j) => chosen.reduce((sum, service) => sum + service.demand[j] * service.share[j], 0) / demand,
  );
  const classes = classesOf(shareColours, shares.filter(Number.isFinite));
  if (services.length > 0) {
    ground.sizeBy(demands);
    colouring = {
      colours: [...classes.colours, noShareColour],
      step: (j) => (demands[j] > 0 ? classes.classOf(shares[j]) : classes.colours.length),
    };
  }

  const ofShares = legendOf(classes, percent).map((entry, n) => ({
    ...entry,
    text: (n === 0 ? "Share won: " : "") + entry.text,
  }));
  const ofGains = [{ colour: lossColour, text: "One more store adds nothing" }, ...legendOf(gains, amount)];
  element("legend").replaceChildren(
    ...[...data.legend, ...ofShares, ...(showsGains() ? ofGains : [])].map(legendEntry),
  );
}

/** An arc round a store is as long as the part of its revenue that the reply takes. @param {import("./kit/sheet.js").Pen} pen */
function drawLosses(pen) {
  pen.eachVisible(pixelsOf(projection, stores), (n, x, y) => {
    if (!stores[n].lost) return;
    pen.context.beginPath();
    pen.context.arc(x, y, 13 + 3 * stores[n].level, -Math.PI / 2, 2 * Math.PI * (stores[n].lost - 0.25));
    pen.stroke(WARNING, 2.5);
  });
}

// Areas are drawn for the store that is pointed at. Otherwise they are drawn for the new stores, or for all if none is new.
function storesWithAreas() {
  const choices = [stores.filter((store) => store === pointedAt), stores.filter((store) => store.isNew)];
  return choices.find((some) => some.length > 0) ?? stores;
}

/** @param {import("./kit/sheet.js").Pen} pen */
function drawPlan(pen) {
  if (showsGains()) drawCandidates(pen, projection, candidates, gains);
  for (const { trade = [], travel = [] } of storesWithAreas()) {
    drawAreas(pen, projection, {
      trade: element("trade").checked ? trade : [],
      travel: element("travel").checked ? travel : [],
    });
  }

  const moves = vacated.flatMap((from) => (from.to ? [pixelsOf(projection, [from, from.to])] : []));
  pen.trace(moves).stroke(WARNING, 2);
  drawRings(pen, projection, vacated, WARNING);
  drawRivals(
    pen,
    projection,
    rivals.filter((rival) => !rival.isReply),
  );
  drawRivals(
    pen,
    projection,
    rivals.filter((rival) => rival.isReply),
    WARNING,
  );
  drawLosses(pen);
}

/** @param {Service} service @param {number} k @param {number} j */
function describeService(service, k, j) {
  const store = stores[service.store[j]]?.name;
  const winner = store === undefined ? "us" : data.weighsSeveral ? `us, most to ${store}` : store;
  const rival = rivals[service.rival[j]]?.tip[0] ?? "nobody";
  return `Service ${k + 1}: demand ${amount(service.demand[j])}, ${Math.round(100 * service.share[j])}% to ${winner}, against ${rival}`;
}

/** The number of the point in reach of the pointer, or -1. @param {Float64Array} pixels @param {L.LatLng} place */
function hit(pixels, place) {
  const { n, distance } = nearest(map, pixels, place);
  return distance <= REACH ? n : -1;
}

/** @param {L.LatLng} place */
function describe(place) {
  const mark = marks[hit(markPixels, place)];
  if (mark !== pointedAt) redrawPlan();
  pointedAt = mark;
  if (mark) return mark.tip;
  if (showsGains()) return candidates[nearest(map, candidatePixels, place).n].tip;
  const near = hit(ground.homes, place);
  const j = near >= 0 ? near : areaAt(map, ground.areas, place);
  return j < 0 ? [] : [customers.name[j], ...services.map((service, k) => describeService(service, k, j))];
}

/** @param {L.LeafletMouseEvent} event */
function showTip({ latlng, containerPoint: { x, y } }) {
  const tip = element("tip");
  const { x: width, y: height } = map.getSize();
  tip.textContent = describe(latlng).join("\n");
  tip.hidden = tip.textContent === "";
  const across = x < width / 2 ? `left: ${x + 14}px` : `right: ${width - x + 14}px`;
  const down = y < height / 2 ? `top: ${y + 14}px` : `bottom: ${height - y + 14}px`;
  tip.style.cssText = `${across}; ${down}`;
}

function describeFarPlaces() {
  const places = [...marks, ...customers.x.map((x, j) => ({ x, y: customers.y[j] }))];
  const far = places
    .map((place) => projection.locate(place))
    .filter((place) => place && !bounds.contains(place)).length;
  return far === 0
    ? ""
    : `${far} far ${far === 1 ? "place lies" : "places lie"} outside this view; zoom out to see all. `;
}

const offered = {
  service: services.length > 0,
  trade: services.length > 0,
  travel: data.travelMinutes.length > 0,
  gains: candidates.length > 0,
};
for (const [id, isOffered] of Object.entries(offered)) element(id).parentElement?.toggleAttribute("hidden", !isOffered);
element("trade").checked = !offered.travel && !offered.gains;
element("service").append(new Option("All"), ...services.map(({ name }, k) => new Option(`${k + 1} (${name})`)));
element("note").prepend(data.note, describeFarPlaces());
chooseService();

const redrawGround = ground.addTo(map, () => colouring);
const redrawPlan = addSheet(map, drawPlan);
new StoreMarkers(map, projection, { isNew: (/** @type {ReportStore} */ store) => store.isNew }).show(stores);
element("reset").onclick = reset;
element("bar").onchange = () => {
  chooseService();
  redrawGround();
  redrawPlan();
};
map.on("mousemove", showTip).on("mouseout", () => (element("tip").hidden = true));
matchMedia("print").addEventListener("change", () => {
  map.invalidateSize();
  reset();
  map.fire("print");
});
