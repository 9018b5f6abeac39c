// Drawn on a plain canvas, which stays quick at 100,000 customers and needs no WebGL.
(() => {
  const element = (id) => document.getElementById(id);
  const { geographic, weighsSeveral, firstView, tradeAreas, levels, customers, services, stores, rivals, changes, heat, background, roads } = JSON.parse(element("map-data").textContent);
  const [canvas, tip, selector] = [element("map"), element("map-tip"), element("map-service")];
  const pen = canvas.getContext("2d");
  const count = customers.id.length;
  const levelColours = ["#e07b00", "#8e3bb0", "#1b8a5a", "#c2334d"];
  const shareColours = ["#dfe5ea", "#c3d9ec", "#94bfe0", "#5c9bcf", "#2f72b2", "#0f4585"];
  const rivalColour = "#39424c";
  const replyColour = "#d1242f";
  const amount = (value) => value.toLocaleString("en", Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });
  const extent = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

  // Degrees become kilometres east and north of the middle, so that both axes have one scale.
  const [south, north] = extent(customers.y);
  const squeeze = Math.cos((south + north) * Math.PI / 360);
  const east = (x) => geographic ? (((x - customers.x[0] + 540) % 360) - 180) * squeeze * 111.195 : x;
  const up = (y) => geographic ? y * 111.195 : y;
  const [us, vs] = [customers.x.map(east), customers.y.map(up)];
  const located = (places) => places.filter((place) => place.x !== null).map((place) => Object.assign(place, { u: east(place.x), v: up(place.y) }));
  const [shownStores, shownRivals] = [located(stores), located(rivals)];
  const vacated = located(changes).filter((change) => change.kind === "closes" || change.kind === "moves");
  const markers = [...shownStores, ...shownRivals, ...vacated];
  const exists = (store) => store.before !== null;
  const hasExisting = stores.some(exists) || changes.length > 0;

  // An outline comes as x, y, x, y and so on.
  const project = (flat) => flat.map((value, n) => (n % 2 === 0 ? east(value) : up(value)));
  const areas = customers.area?.map((rings) => rings.map(project)) ?? [];
  const land = background.areas.map((rings) => rings.map(project));
  const lines = background.lines.map(project);
  const [majorRoads, minorRoads] = [roads?.major.map(project) ?? [], roads?.minor.map(project) ?? []];
  const travelAreas = roads?.areas.map((outlines) => outlines.map(project)) ?? [];
  const travelColours = ["#00594f", "#2b8c7e", "#7bbfb4"];
  const tradeOutlines = tradeAreas.map((ofStore) => ofStore.map((area) => project(area.outline)));
  const firstBox = project(firstView);

  // A market across the antimeridian has its edges in the middle.
  if (geographic && firstView[2] - firstView[0] > 180) [firstBox[0], firstBox[2]] = extent(us);
  const isFar = ({ u, v }) => u < firstBox[0] || v < firstBox[1] || u > firstBox[2] || v > firstBox[3];
  const farCount = markers.filter(isFar).length + us.filter((u, j) => isFar({ u, v: vs[j] })).length;
  const hasArea = (j) => areas[j]?.length > 0;

  // Each cell of a grid has what one more store would add there. Those that would lose money are grey.
  const heatColours = ["#fdf3c4", "#fbd976", "#f7a845", "#e96b2c", "#b92f1e"];
  const lossColour = "#e8eaed";
  const cells = heat?.id.map((id, n) => ({ id, gain: heat.gain[n], u: east(heat.x[n]), v: up(heat.y[n]) })) ?? [];
  const [cellWidth, cellHeight] = heat ? [east(customers.x[0] + heat.width) - us[0], up(heat.height)] : [0, 0];
  const mostGain = Math.max(0, extent(cells.map((cell) => cell.gain))[1]);
  const showsHeat = () => cells.length > 0 && element("map-heat").checked;

  let width, height, view, fitted, layer, hovered, drag, pending;
  const screenX = (u) => width / 2 + (u - view.u) * view.scale;
  const screenY = (v) => height / 2 - (v - view.v) * view.scale;

  function fit() {
    [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const [left, bottom, right, top] = firstBox;
    const scale = Math.min((width - 70) / (right - left), (height - 70) / (top - bottom));
    fitted = Number.isFinite(scale) ? scale : 1;
    view = { u: (left + right) / 2, v: (bottom + top) / 2, scale: fitted };
    draw();
  }

  // The classes have about equal counts, so that a few large towns do not leave all others one colour.
  function shareClasses(shares) {
    const sorted = Float64Array.from(shares).sort();
    const quantiles = shareColours.map((_, n) => sorted[Math.floor(((n + 1) * (sorted.length - 1)) / shareColours.length)]);
    const uppers = sorted.length === 0 ? [] : [...new Set(quantiles)];

    // Where many shares are alike there are fewer classes, which still span the palette.
    const stride = (shareColours.length - 1) / Math.max(1, uppers.length - 1);
    return uppers.map((most, n) => ({ most, colour: Math.round(n * stride) }));
  }

  let shareLegend = [];
  function showShareLegend(classes) {
    shareLegend.forEach((entry) => entry.remove());
    shareLegend = classes.map(({ most, colour }, n) => {
      const limit = most.toLocaleString("en", { style: "percent", maximumSignificantDigits: 3 });
      const paint = (on) => Object.assign(on, { fillStyle: shareColours[colour] }).fillRect(0, 5, 14, 12);
      return addToLegend(n === 0 ? `Share won: up to ${limit}` : `to ${limit}`, 14, paint);
    });
  }

  // "All" adds the services up.
  function chooseLayer() {
    const chosen = selector.selectedIndex === 0 ? services : [services[selector.selectedIndex - 1]];
    const demand = us.map((_, j) => chosen.reduce((sum, service) => sum + service.demand[j], 0));
    const share = us.map((_, j) => chosen.reduce((sum, service) => sum + service.demand[j] * service.share[j], 0) / (demand[j] || 1));
    const withDemand = [...demand.keys()].filter((j) => demand[j] > 0);
    const classes = shareClasses(withDemand.map((j) => share[j]));
    const byColour = shareColours.map(() => []);
    withDemand.forEach((j) => byColour[classes.find(({ most }) => share[j] <= most).colour].push(j));
    showShareLegend(classes);
    const largest = extent(demand)[1] || 1;
    const mean = demand.reduce((sum, value) => sum + value, 0) / count / largest || 1;
    const radius = Math.min(20, 130 / Math.sqrt(count * mean));
    layer = { byColour, radii: demand.map((value) => radius * Math.sqrt(value / largest)) };
  }

  // A new store is solid, and one that exists is hollow.
  function drawStore(on, x, y, size, level, isHollow) {
    const colour = levelColours[level];
    const corners = [4, 4, 5, 6][level];
    on.beginPath();
    for (let n = 0; n < corners; n++) {
      const angle = (2 * n + (level === 0 ? 1 : 0)) * Math.PI / corners;
      on.lineTo(x + size * Math.sin(angle), y - size * Math.cos(angle));
    }
    on.closePath();
    Object.assign(on, isHollow ? { fillStyle: "#fff", strokeStyle: colour, lineWidth: size / 3.5 } : { fillStyle: colour, strokeStyle: "#fff", lineWidth: 1.5 });
    on.fill();
    on.stroke();
  }

  // An arc round a store, as long as the part of its revenue that the reply takes.
  function drawLoss(on, x, y, radius, part) {
    on.beginPath();
    on.arc(x, y, radius, -Math.PI / 2, 2 * Math.PI * (part - 0.25));
    Object.assign(on, { strokeStyle: replyColour, lineWidth: 2.5, lineCap: "butt" }).stroke();
  }

  function drawCross(on, x, y, size, colour = rivalColour) {
    on.beginPath();
    for (const slope of [-1, 1]) {
      on.moveTo(x - size, y - slope * size);
      on.lineTo(x + size, y + slope * size);
    }
    for (const [strokeStyle, lineWidth] of [["#fff", size], [colour, size / 2]]) Object.assign(on, { strokeStyle, lineWidth, lineCap: "round" }).stroke();
  }

  function trace(outlines) {
    pen.beginPath();
    for (const outline of outlines) {
      pen.moveTo(screenX(outline[0]), screenY(outline[1]));
      for (let n = 2; n < outline.length; n += 2) pen.lineTo(screenX(outline[n]), screenY(outline[n + 1]));
    }
  }

  function drawBackground() {
    if (land.length > 0) Object.assign(pen, { fillStyle: "#eaf1f6" }).fillRect(0, 0, width, height);
    Object.assign(pen, { fillStyle: "#fcfbf6", strokeStyle: "#aab6c0", lineWidth: 1, lineJoin: "round" });
    for (const rings of land) {
      trace(rings);
      pen.fill("evenodd");
      pen.stroke();
    }
    trace(lines);
    pen.stroke();
  }

  function drawRoads() {
    for (const [outlines, strokeStyle, lineWidth] of [[minorRoads, "#c9ccc7", 0.7], [majorRoads, "#a39d8c", 1.8]]) {
      trace(outlines);
      Object.assign(pen, { strokeStyle, lineWidth }).stroke();
    }
  }

  // The store that is pointed at; or else the new stores, or all if none is new.
  const hasItsAreasShown = (store) => stores.includes(hovered) ? store === hovered : !exists(store) || stores.every(exists);

  function drawTravelAreas() {
    travelAreas.forEach((outlines, n) => {
      if (!hasItsAreasShown(stores[n])) return;
      outlines.forEach((outline, band) => {
        trace([outline]);
        Object.assign(pen, { fillStyle: travelColours[band] + "14", strokeStyle: travelColours[band], lineWidth: 1.5 }).fill();
        pen.stroke();
      });
    });
  }

  function drawAreas() {
    layer.byColour.forEach((members, colour) => {
      Object.assign(pen, { fillStyle: shareColours[colour], strokeStyle: "#ffffffb0", lineWidth: count > 5000 ? 0.2 : 0.8 });
      for (const j of members.filter(hasArea)) {
        trace(areas[j]);
        pen.fill("evenodd");
        pen.stroke();
      }
    });
  }

  function drawHeat() {
    const [across, down] = [cellWidth * view.scale, cellHeight * view.scale];
    for (const { u, v, gain } of cells) {
      pen.fillStyle = gain > 0 ? heatColours[Math.ceil(heatColours.length * gain / mostGain) - 1] ?? heatColours.at(-1) : lossColour;
      pen.fillRect(screenX(u) - across / 2, screenY(v) - down / 2, across + 0.5, down + 0.5);
    }
  }

  // A ring with a bar marks the place that a store leaves.
  function drawVacated(on, x, y, radius) {
    on.beginPath();
    on.arc(x, y, radius, 0, 2 * Math.PI);
    on.moveTo(x - radius, y);
    on.lineTo(x + radius, y);
    Object.assign(on, { fillStyle: "#fff", strokeStyle: replyColour, lineWidth: 2 }).fill();
    on.stroke();
  }

  function drawChanges(size) {
    for (const change of vacated) {
      const next = shownStores.find((store) => store.id === change.replacement);
      if (next) {
        trace([[change.u, change.v, next.u, next.v]]);
        Object.assign(pen, { strokeStyle: replyColour, lineWidth: 2 }).stroke();
      }
      drawVacated(pen, screenX(change.u), screenY(change.v), 6 * size);
    }
  }

  // The inner area is solid and the outer one dashed. Where they overlap, the tints add up.
  function drawTradeAreas() {
    tradeOutlines.forEach((outlines, n) => {
      if (!hasItsAreasShown(stores[n])) return;
      const colour = levelColours[stores[n].level];
      outlines.forEach((outline, band) => {
        trace([outline]);
        pen.setLineDash(band === 0 ? [] : [5, 4]);
        Object.assign(pen, { fillStyle: colour + (stores[n] === hovered ? "28" : "10"), strokeStyle: colour + "b0", lineWidth: 1.2, lineJoin: "round" });
        pen.fill();
        pen.stroke();
      });
    });
    pen.setLineDash([]);
  }

  function drawCustomers(zoom) {
    layer.byColour.forEach((members, colour) => {
      Object.assign(pen, { fillStyle: shareColours[colour], strokeStyle: "#5b687566", lineWidth: 0.6 });
      for (const j of members) {
        const [x, y, r] = [screenX(us[j]), screenY(vs[j]), Math.max(count > 5000 ? 0.8 : 2, layer.radii[j] * zoom)];
        if (hasArea(j) || x < -r || y < -r || x > width + r || y > height + r) continue;
        if (r < 2) {
          pen.fillRect(x - r, y - r, 2 * r, 2 * r);
        } else {
          pen.beginPath();
          pen.arc(x, y, r, 0, 2 * Math.PI);
          pen.fill();
          pen.stroke();
        }
      }
    });
  }

  // A label that would cover another is left out.
  function drawLabels(onScreen) {
    const taken = [];
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
    for (const store of onScreen.toSorted((a, b) => exists(a) - exists(b) || b.level - a.level)) {
      pen.font = `${exists(store) ? "11px" : "600 12px"} ${getComputedStyle(canvas).fontFamily}`;
      pen.fillStyle = exists(store) ? "#4a5662" : "#1c2733";
      const text = store.id.length > 24 ? store.id.slice(0, 23) + "\u2026" : store.id;
      const span = pen.measureText(text).width;
      const [x, y] = [screenX(store.u) + (screenX(store.u) + 13 + span > width ? -13 - span : 13), screenY(store.v) + 4];
      if (taken.some((box) => Math.abs(box.y - y) < 14 && x < box.x + box.span && box.x < x + span)) continue;
      taken.push({ x, y, span });
      pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    }
  }

  function drawScaleBar() {
    const wanted = 130 / view.scale;
    const length = [5, 2, 1].map((step) => step * 10 ** Math.floor(Math.log10(wanted))).find((step) => step <= wanted);
    Object.assign(pen, { fillStyle: "#5b6875", font: `12px ${getComputedStyle(canvas).fontFamily}` });
    pen.fillRect(14, height - 12, length * view.scale, 2);
    pen.fillText(amount(length) + (geographic ? " km" : ""), 14, height - 17);
  }

  function draw() {
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    const visible = (places) => places.filter((place) => Math.abs(screenX(place.u) - width / 2) < width / 2 + 12 && Math.abs(screenY(place.v) - height / 2) < height / 2 + 12);
    const [ours, theirs] = [visible(shownStores), visible(shownRivals)];
    const size = Math.max(0.4, Math.min(1, 9 / Math.sqrt(ours.length + theirs.length + 1)));
    drawBackground();
    if (showsHeat()) {
      drawHeat();
      drawRoads();
    } else {
      drawAreas();
      drawRoads();
      drawCustomers(Math.min(8, (view.scale / fitted) ** (count > 5000 ? 0.9 : 0.4)));
    }
    if (element("map-catchments").checked) drawTradeAreas();
    if (element("map-times").checked) drawTravelAreas();
    theirs.filter((rival) => !rival.replies).forEach((rival) => drawCross(pen, screenX(rival.u), screenY(rival.v), size * (3.5 + 2 * rival.level)));
    drawChanges(size);
    const added = ours.filter((store) => !exists(store));
    for (const store of [...ours.filter(exists), ...added]) {
      const radius = size * (8 + 3 * store.level) * (exists(store) ? 0.7 : 1);
      drawStore(pen, screenX(store.u), screenY(store.v), radius, store.level, exists(store));
      if (store.beforeReply > store.revenue) drawLoss(pen, screenX(store.u), screenY(store.v), radius + 3, 1 - store.revenue / store.beforeReply);
    }
    // A reply often opens at our own sites, so it is drawn last.
    theirs.filter((rival) => rival.replies).forEach((rival) => drawCross(pen, screenX(rival.u), screenY(rival.v), size * 5, replyColour));
    if (added.length <= 40) drawLabels(ours.length <= 40 ? ours : added);
    drawScaleBar();
  }

  function redraw() {
    pending ??= requestAnimationFrame(() => {
      pending = undefined;
      draw();
    });
  }

  const percent = (fraction) => `${Math.round(100 * fraction)}%`;
  const tradeShares = (store) => tradeAreas[stores.indexOf(store)].map((area) => percent(area.share));

  function describeStore(store) {
    const age = !hasExisting ? "" : exists(store) ? "existing " : "new ";
    return [
      store.id,
      `Our ${age}${levels[store.level]}, attractiveness ${amount(store.attractiveness)}`,
      store.replaces !== null && `Replaces ${store.replaces}`,
      `Revenue ${amount(store.revenue)}`,
      store.beforeReply !== null && `Before the reply ${amount(store.beforeReply)}`,
      exists(store) && `Today ${amount(store.before)}`,
      store.fromOwn !== null && `From our other stores ${amount(store.fromOwn)}`,
      tradeShares(store).length > 0 && `Its lines enclose ${tradeShares(store).join(" and ")} of it`,
      `Cost ${amount(store.cost)}`,
      `Loss if closed ${amount(store.loss)}`,
    ].filter(Boolean);
  }

  function describeService(service, k, j) {
    const store = stores[service.store[j]]?.id;
    const winner = store === undefined ? "us" : weighsSeveral ? `us, most to ${store}` : store;
    const share = Math.round(100 * service.share[j]);
    return `Service ${k + 1}: demand ${amount(service.demand[j])}, ${share}% to ${winner}, against ${rivals[service.rival[j]]?.id ?? "nobody"}`;
  }

  function areaAt(x, y) {
    return areas.findIndex((rings) => {
      trace(rings);
      return pen.isPointInPath(x * devicePixelRatio, y * devicePixelRatio, "evenodd");
    });
  }

  function describe(x, y) {
    const nearest = (length, at) => {
      let [best, least] = [-1, 12];
      for (let n = 0; n < length; n++) {
        const distance = at(n);
        if (distance < least) [best, least] = [n, distance];
      }
      return best;
    };
    const marker = markers[nearest(markers.length, (n) => Math.hypot(screenX(markers[n].u) - x, screenY(markers[n].v) - y))];
    if (marker !== hovered) redraw();
    hovered = marker;
    if (marker && "revenue" in marker) return describeStore(marker);
    if (marker && "kind" in marker) return [marker.id, marker.replacement ? `Moves to ${marker.replacement}` : "Closes", `Revenue today ${amount(marker.today)}`];
    if (marker) return [marker.id, `${marker.replies ? "The reply's" : "Competitor's"} ${levels[marker.level]}, attractiveness ${amount(marker.attractiveness)}`];
    if (showsHeat()) {
      const cell = cells.find(({ u, v }) => Math.abs(screenX(u) - x) <= cellWidth * view.scale / 2 && Math.abs(screenY(v) - y) <= cellHeight * view.scale / 2);
      return cell ? [cell.id, `One more store here adds ${amount(cell.gain)}`] : [];
    }
    const near = nearest(count, (n) => Math.hypot(screenX(us[n]) - x, screenY(vs[n]) - y));
    const j = near < 0 && count <= 5000 ? areaAt(x, y) : near;
    return j < 0 ? [] : [customers.id[j], ...services.map((service, k) => describeService(service, k, j))];
  }

  function zoom(factor, x = width / 2, y = height / 2) {
    const scale = Math.min(1e4 * fitted, Math.max(fitted / (farCount > 0 ? 1e4 : 2), view.scale * factor));
    view = { u: view.u + (x - width / 2) * (1 / view.scale - 1 / scale), v: view.v - (y - height / 2) * (1 / view.scale - 1 / scale), scale };
    redraw();
  }

  function addToLegend(text, iconWidth, paint) {
    const icon = Object.assign(document.createElement("canvas"), { width: 2 * iconWidth, height: 44, style: `width:${iconWidth}px` });
    icon.getContext("2d").scale(2, 2);
    paint(icon.getContext("2d"));
    const entry = element("map-legend").appendChild(document.createElement("span"));
    entry.append(icon, text);
    return entry;
  }

  for (const isHollow of [false, true]) {
    levels.forEach((name, level) => {
      if (!stores.some((store) => store.level === level && exists(store) === isHollow)) return;
      const owner = !hasExisting ? "Our" : isHollow ? "Existing" : "New";
      addToLegend(`${owner} ${name}`, 22, (on) => drawStore(on, 11, 11, (isHollow ? 6.5 : 8) + level, level, isHollow));
    });
  }
  element("map-note").prepend(
    areas.length > 0 ? "Customers' areas are darker where we win more. " : "Circles are customers, sized by demand. ",
    "A store's solid line is the first that encloses 60% of its revenue, and the dashed one 80%. ",
    farCount > 0 ? `${farCount} far ${farCount === 1 ? "place lies" : "places lie"} outside this view; zoom out to see all. ` : "",
  );
  if (rivals.some((rival) => rival.replies)) {
    addToLegend("The competitor's reply", 22, (on) => drawCross(on, 11, 11, 5, replyColour));
    addToLegend("Revenue lost to it", 22, (on) => drawLoss(on, 11, 11, 8, 0.4));
  }
  if (rivals.some((rival) => !rival.replies)) addToLegend("Competitor (larger is a higher level)", 22, (on) => drawCross(on, 11, 11, 4.5));
  if (vacated.length > 0) addToLegend("Closes or moves away", 22, (on) => drawVacated(on, 11, 11, 6));
  if (cells.length > 0) {
    const colours = mostGain > 0 ? [lossColour, ...heatColours] : [lossColour];
    const text = mostGain > 0 ? `One more store adds nothing, or up to ${amount(mostGain)}` : "One more store would add nothing";
    addToLegend(text, 14 * colours.length, (on) => colours.forEach((fillStyle, n) => Object.assign(on, { fillStyle }).fillRect(14 * n, 5, 14, 12)));
    element("map-note").prepend("Squares show what one more store would add to this plan, whatever the rules say; untick them to see the customers. ");
    element("map-heat").parentElement.hidden = false;
    element("map-catchments").checked = false;
  }
  if (roads) {
    roads.minutes.forEach((minutes, band) => addToLegend(`${minutes} minutes`, 22, (on) => Object.assign(on, { fillStyle: travelColours[band] }).fillRect(0, 10, 22, 2)));
    element("map-note").append(" ", roads.credit ?? "");
    element("map-times").parentElement.hidden = false;
    element("map-catchments").checked = false;
  }
  selector.append(new Option("All"), ...levels.map((name, k) => new Option(`${k + 1} (${name})`)));

  selector.onchange = () => { chooseLayer(); draw(); };
  element("map-catchments").onchange = element("map-heat").onchange = element("map-times").onchange = draw;
  element("map-in").onclick = () => zoom(1.6);
  element("map-out").onclick = () => zoom(1 / 1.6);
  element("map-reset").onclick = fit;
  addEventListener("resize", fit);
  matchMedia("print").addEventListener("change", fit);
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY);
  }, { passive: false });
  canvas.onpointerdown = (event) => { drag = { ...view, x: event.offsetX, y: event.offsetY }; };
  canvas.onpointerup = canvas.onpointerleave = () => { [drag, tip.hidden] = [undefined, true]; };
  canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
    if (drag) {
      view = { u: drag.u - (x - drag.x) / view.scale, v: drag.v + (y - drag.y) / view.scale, scale: view.scale };
      redraw();
    }
    tip.textContent = drag ? "" : describe(x, y).join("\n");
    tip.hidden = tip.textContent === "";
    tip.style.cssText = `${x < width / 2 ? `left:${x + 14}` : `right:${width - x + 14}`}px; ${y < height / 2 ? `top:${y + 14}` : `bottom:${height - y + 14}`}px`;
  };

  chooseLayer();
  fit();
})();
