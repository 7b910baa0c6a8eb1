// The plot from above. The document keeps the site's coordinates; the view is a plane in metres.

import { $, fill, svg } from "./dom.js";
import { listed } from "./files.js";
import { anchorsAt, tiles } from "./map.js";
import { current, design, edit, editAndSize, get, keep, now, plotKey, set, work } from "./state.js";
import { getPoints, hasPointsInFeet, setPoints } from "./units.js";

const METRES = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, us_ft: 1200 / 3937, in: 0.0254 };
const MOST_HANDLES = 300;
const HINTS = {
  boundary: "Click the plot's corners. Click the first again, or press Enter, to close it.",
  exclusions: "Click the corners of a building or other land to keep out of. Click the first again to close it.",
  scale: "Click two points of the picture whose distance you know, such as the ends of its scale bar.",
  add: "Click where a borehole is to be added.",
  remove: "Click a borehole, or a shape that you drew, to remove it.",
};

const view = { x: 40, y: 28, scale: 7 }; // the middle in metres, and pixels to the metre
let tool = null, corners = [], pointer = null, drag = null, moved = null, frame = null;

const canvas = () => $("#canvas");
const size = () => canvas().getBoundingClientRect();
const isRing = (value) => Array.isArray(value) && value.every((each) => Array.isArray(each) && each.every(Number.isFinite));
const drawn = (key) => listed(getPoints("site", key)).map((ring, index) => ({ key, ring, index })).filter(({ ring }) => isRing(ring));
const siteKey = (site) => JSON.stringify([site?.file, now.files[site?.file], site?.feature, site?.crs, site?.unit]);

// The site's coordinates of the origin, of 100 m east and of 100 m north; the same in degrees, if known.
function findFrame() {
  const site = work.document.site, plan = current(now.reading)?.plan, key = siteKey(site);
  if (frame?.key === key && (frame.isRead || !plan?.anchors)) return;
  const step = 100 / (METRES[site?.unit] ?? 1), earlier = frame?.key === key && toSite([view.x, view.y]);
  const onMap = site?.crs === "EPSG:4326" && work.map?.place && anchorsAt(work.map.place);
  frame = plan?.anchors
    ? { key, anchors: plan.anchors, degrees: plan.degrees, isRead: true }
    : { key, anchors: onMap || [[0, 0], [step, 0], [0, step]], degrees: onMap || null };
  if (earlier) [view.x, view.y] = toMetres(earlier);
}

function axes() {
  const [origin, east, north] = frame.anchors;
  return [origin, ...[east, north].map((end) => end.map((value, i) => (value - origin[i]) / 100))];
}

function toSite([x, y]) {
  const [origin, east, north] = axes(), digits = Math.ceil(-Math.log10(Math.hypot(...east) / 1000) - 1e-6);
  return origin.map((value, i) => Number((value + x * east[i] + y * north[i]).toFixed(Math.max(digits, 0))));
}

function toMetres(point) {
  const [origin, [a, b], [c, d]] = axes(), x = point[0] - origin[0], y = point[1] - origin[1];
  return [(x * d - y * c) / (a * d - b * c), (y * a - x * b) / (a * d - b * c)];
}

let box;
const toPixels = ([x, y]) => [box.width / 2 + (x - view.x) * view.scale, box.height / 2 - (y - view.y) * view.scale];
const fromPixels = ([x, y]) => [view.x + (x - box.width / 2) / view.scale, view.y - (y - box.height / 2) / view.scale];
const pixel = (point) => toPixels(toMetres(point));
const outline = (rings) => rings.map((ring) => `M${ring.map(pixel).join("L")}Z`).join("");
const under = (event) => fromPixels([event.clientX - size().left, event.clientY - size().top]);
const unitM = () => (isInFeet() ? 0.3048 : 1);
const isInFeet = () => work.units === "us" || /ft|in/.test(get(["site", "unit"]) ?? "");
const lengthText = (metres) => `${Number((metres / unitM()).toFixed(1))} ${isInFeet() ? "ft" : "m"}`;

function snapped(point) {
  const step = unitM() * (view.scale * unitM() > 30 ? 0.1 : view.scale * unitM() > 12 ? 0.5 : 1);
  return frame.degrees || work.picture ? point : point.map((value) => Math.round(value / step) * step);
}

// The boreholes that belong to the present inputs, with the keys that would hold them in place.
function boreholes() {
  const result = current(work.result), reading = current(now.reading);
  if (result) return result;
  if (reading?.pinned) return { positions: reading.pinned.lists.positions, pinned: reading.pinned };
  if (moved?.field === JSON.stringify(work.document.field)) return moved;
  return { positions: reading?.plan?.given ?? [] };
}

// Boreholes that are given but not yet read would be lost.
const canAdd = () => Boolean(boreholes().pinned) || !Object.keys(work.document.field ?? {}).some((key) => /positions|^rows$/.test(key));

function changeBoreholes(change) {
  const { pinned } = boreholes(), lists = structuredClone(pinned?.lists ?? { positions: [] });
  change(lists, pinned?.plain);
  (lists.positions.length ? editAndSize : edit)(() => {
    const dropped = pinned?.dropped ?? ["count"], inFeet = hasPointsInFeet();
    if (!Array.isArray(getPoints("field", "positions"))) {
      work.placement = Object.fromEntries(dropped.map((key) => [key, get(["field", key])]));
    }
    for (const key of dropped) set(["field", key], null);
    const { positions, ...others } = { ...pinned?.keys, ...lists };
    for (const [key, value] of Object.entries(others)) set(["field", key], value.length === 0 ? null : value);
    setPoints("field", "positions", positions.length ? positions : null, inFeet);
    moved = { field: JSON.stringify(work.document.field), positions: lists.positions, pinned: { ...pinned, lists, dropped: [...Object.keys(lists), "positions_ft"] } };
  });
}

export function release() {
  const { dropped } = boreholes().pinned ?? { dropped: ["positions"] };
  edit(() => {
    for (const key of dropped) set(["field", key], null);
    for (const [key, value] of Object.entries(work.placement ?? {})) set(["field", key], value);
    work.placement = null;
  });
  design();
}

export function fit() {
  findFrame();
  const plan = current(now.reading)?.plan ?? {}, { positions, toes = [] } = boreholes();
  const points = [...(plan.boundary ?? drawn("boundary").map(({ ring }) => ring)).flat(), ...positions, ...toes].map(toMetres);
  if (points.length && size().width) {
    const [[left, right], [bottom, top]] = [0, 1].map((i) => [Math.min, Math.max].map((end) => points.reduce((so, p) => end(so, p[i]), points[0][i])));
    const scale = Math.min((size().width - 110) / Math.max(right - left, 15), (size().height - 150) / Math.max(top - bottom, 15));
    Object.assign(view, { x: (left + right) / 2, y: (bottom + top) / 2, scale });
  }
  drawPlan();
}

export function lookAtMap() {
  frame = null;
  Object.assign(view, { x: 0, y: 0, scale: 4 });
  fit();
}

export const isOnEarth = () => Boolean(frame?.isRead && frame.degrees);

export function drawPlan() {
  if (!(box = size()).width) return;
  findFrame();
  // While the server reads a change to the plot, only the last outline of the same file stands in.
  const isRead = now.reading.plot === plotKey() && now.reading, plan = ((isRead || frame.isRead) && now.reading.plan) || {};
  const shapes = ["boundary", "exclusions", "underground_exclusions"].flatMap(drawn).map((shape) =>
    drag?.shape?.key === shape.key && drag.shape.index === shape.index && drag.to ? { ...shape, ring: shape.ring.with(drag.corner, drag.to) } : shape);
  const hasPlot = plan.boundary || drawn("boundary").length, isOnMap = work.map && frame.degrees;
  const { positions, toes, pinned, misplaced } = boreholes();
  tiles($("#tiles"), isOnMap && work.map.tiles, frame.degrees, toPixels, box, view.scale);
  canvas().classList.toggle("on-map", Boolean(isOnMap || work.picture));
  drawPicture();
  fill($("#shapes"),
    !isOnMap && !work.picture && grid(),
    get(["site", "file"]) && svg("path", { class: "boundary", d: outline(plan.boundary ?? []) }),
    shapes.filter(({ key }) => key === "boundary").map(shapeOf),
    isRead && !drag?.shape && svg("path", { class: "land", d: outline(plan.land ?? []) }),
    isRead && !drag?.shape && [["exclusions", plan.exclusions], ["underground_exclusions", plan.underground]].map(([kind, rings]) =>
      rings?.map((ring) => svg("path", { class: `${kind} passive`, d: outline([ring]) }))),
    shapes.filter(({ key }) => key !== "boundary").map(shapeOf),
    shapes.filter(({ key, ring }) => (key === "boundary" || drag?.shape?.key === key) && ring.length <= 16).map(({ ring }) => sides([...ring, ring[0]])),
    shapes.flatMap(({ ring }) => ring).length <= MOST_HANDLES && shapes.map(handles),
    plan.neighbours?.map((point) => dot(point, 4, { class: "neighbour" })),
    holes(positions, toes, pinned, new Set(misplaced?.holes)), sketch(), scaleBar());
  for (const each of document.querySelectorAll("[data-tool]")) each.setAttribute("aria-pressed", each.dataset.tool === tool);
  $("[data-tool=add]").disabled = !canAdd();
  canvas().dataset.active = tool ?? "";
  $("#credit").textContent = isOnMap ? work.map.credit : "";
  drawOutlines(isRead?.outlines);
  $("#hint").textContent = HINTS[tool] ?? (isRead?.outlines?.length ? "Click the outline that is your plot." : pinned ? "Drag a borehole to see the new length." : hasPlot || get(["site", "file"]) ? "" : "Draw your plot, or drop its file here.");
}

let outlinesDrawn;

// Those of a file that leaves open which one is the plot.
function drawOutlines(outlines) {
  if (outlines === outlinesDrawn) return;
  outlinesDrawn = outlines;
  fill($("#outlines"), outlines?.map(({ option: [value, label], rings }) => {
    const [xs, ys] = [0, 1].map((i) => rings[0].map((point) => point[i]).sort((a, b) => a - b));
    return [
      svg("path", { d: rings.map((ring) => `M${ring.join("L")}Z`).join(""), onclick: () => edit(() => set(["site", "feature"], value)) }, svg("title", {}, label)),
      xs.at(-1) - xs[0] > 12 * label.length && svg("text", { x: (xs[0] + xs.at(-1)) / 2, y: ys.at(-1) - 14, class: "side" }, label),
    ];
  }));
}

// A picture to trace lies on the plane in metres: its top left corner, and its width.
export function placePicture() {
  const widthM = (0.9 * Math.min(box.width, box.height * work.picture.aspect)) / view.scale;
  Object.assign(work.picture, { at: [view.x - widthM / 2, view.y + widthM / work.picture.aspect / 2], widthM, isScaled: false });
  keep();
  useTool("scale");
}

function drawPicture() {
  const { name, at, widthM, aspect, isScaled } = work.picture ?? {}, image = $("#picture");
  image.style.display = at ? "" : "none";
  if (!at) return;
  if (!isScaled && tool !== "scale") [tool, corners] = ["scale", []]; // or a plot would be traced at no scale
  const [x, y] = toPixels(at), width = widthM * view.scale, href = `pictures/${encodeURIComponent(name)}?${now.files[name]}`;
  for (const [key, value] of Object.entries({ href, x, y, width, height: width / aspect })) {
    if (image.getAttribute(key) !== String(value)) image.setAttribute(key, value);
  }
}

function scalePicture() {
  const dialog = $("#scale-dialog"), [a, b] = corners.map(toMetres), { picture } = work;
  $("#scale-unit").textContent = isInFeet() ? "feet" : "metres";
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue) {
      const factor = (dialog.querySelector("input").valueAsNumber * unitM()) / Math.hypot(a[0] - b[0], a[1] - b[1]);
      const at = [view.x, view.y].map((middle, i) => middle + (picture.at[i] - middle) * factor);
      Object.assign(picture, { at, widthM: picture.widthM * factor, isScaled: true });
      view.scale /= factor;
      keep();
    }
    useTool(getPoints("site", "boundary") || get(["site", "file"]) ? null : "boundary");
  };
  dialog.showModal();
}

function dot(point, r, attributes, ...children) {
  const [cx, cy] = pixel(point);
  return svg("circle", { cx, cy, r, ...attributes }, children);
}

const shapeOf = ({ key, ring, index }) => svg("path", { class: key, d: outline([ring]), "data-key": key, "data-index": index });

const handles = ({ key, ring, index }) =>
  ring.map((point, corner) => dot(point, 4, { class: "corner", "data-key": key, "data-index": index, "data-corner": corner }));

function holes(positions, toes, pinned, misplaced) {
  const radius = Math.min(Math.max(view.scale * 0.9, 3), 7);
  return positions.map((head, index) => {
    const at = drag?.hole === index && drag.to ? drag.to : head, exists = pinned?.lists.lengths_m?.[index] > 0;
    const toe = pinned?.lists.tilts_deg?.[index] > 0 && toes?.[index]?.map((value, i) => value + at[i] - head[i]);
    const spacing = get(["site", "min_spacing_m"], now.reading.values ?? {});
    return [
      at !== head && spacing > 0 && dot(at, spacing * view.scale, { class: "spacing" }),
      toe && [svg("path", { class: "trace", d: `M${pixel(at)}L${pixel(toe)}` }), dot(toe, 2.5, { class: "toe" })],
      dot(at, radius, { class: `hole${exists ? " existing" : ""}${misplaced.has(index) ? " misplaced" : ""}`, "data-hole": pinned && index },
        svg("title", {}, `Borehole ${index + 1}${toe ? `, tilted by ${pinned.lists.tilts_deg[index].toFixed(1)}°` : ""}`)),
    ];
  });
}

function sides(points) {
  const plane = points.map(toMetres);
  const turn = Math.sign(plane.reduce((sum, [x, y], i) => sum + x * plane.at(i - 1)[1] - y * plane.at(i - 1)[0], 0)) > 0 ? -1 : 1;
  return plane.slice(1).map((end, index) => {
    const [a, b] = [plane[index], end], metres = Math.hypot(a[0] - b[0], a[1] - b[1]);
    // Beside the line, outside the shape.
    const half = [0, 1].map((i) => (a[i] + b[i]) / 2), normal = [(b[1] - a[1]) / metres, (a[0] - b[0]) / metres];
    const [x, y] = toPixels(half.map((value, i) => value + (turn * normal[i] * [30, 13][i]) / view.scale));
    return metres * view.scale > 45 && svg("text", { x, y: y + 4, class: "side" }, lengthText(metres));
  });
}

function sketch() {
  if (!corners.length) return null;
  const points = pointer ? [...corners, pointer] : corners;
  return [svg("path", { class: "sketch", d: `M${points.map(pixel).join("L")}` }), tool !== "scale" && sides(points),
    corners.map((point, index) => dot(point, index ? 3 : 6, { class: "corner passive" }))];
}

function gridStep() {
  const least = 50 / view.scale / unitM(), decade = 10 ** Math.floor(Math.log10(least));
  return unitM() * decade * [1, 2, 5, 10].find((each) => each * decade >= least);
}

function grid() {
  const step = gridStep(), pitch = step * view.scale;
  const [left, top] = toPixels(fromPixels([0, 0]).map((value) => Math.ceil(value / step) * step));
  const lines = (start, extent, line) => Array.from({ length: extent / pitch + 2 }, (_, i) => line(start + i * pitch)).join("");
  return svg("path", { class: "grid", d: lines(left, box.width, (x) => `M${x} 0V${box.height}`) + lines(top, box.height, (y) => `M0 ${y}H${box.width}`) });
}

function scaleBar() {
  const width = gridStep() * view.scale, y = box.height - 16;
  return [svg("path", { class: "scale", d: `M16 ${y - 5}v5h${width}v-5` }), svg("text", { x: 16 + width / 2, y: y - 8, class: "side" }, lengthText(gridStep()))];
}

export function useTool(name) {
  [tool, corners] = [name, []];
  drawPlan();
}

function closeRing() {
  if (corners.length < 3) return;
  const [key, ring] = [tool, corners];
  [tool, corners] = [null, []];
  edit(() => {
    if (key === "exclusions") return setPoints("site", key, [...listed(getPoints("site", key)), ring]);
    if (get(["site", "file"])) {
      // The new outline is in the file's coordinates, which stay the site's.
      const { crs, unit } = now.reading.plan?.system ?? {};
      for (const each of ["file", "feature", "layer", "outline", "sheet", "decimal_mark", "exclude_buildings"]) set(["site", each], null);
      set(["site", crs ? "crs" : "unit"], crs ?? unit);
      set(["site", "exclusions"], now.reading.plan?.exclusions);
      set(["site", "underground_exclusions"], now.reading.plan?.underground);
      frame.key = siteKey(work.document.site);
    }
    setPoints("site", "boundary", ring);
  });
}

function changeShape({ key, index }, ring) {
  const all = listed(getPoints("site", key)), rest = ring ? all.with(index, ring) : all.toSpliced(index, 1);
  edit(() => setPoints("site", key, rest.length ? rest : null));
}

function click(event, { hole, shape }) {
  const point = toSite(snapped(under(event)));
  if (tool === "add") {
    if (!canAdd()) return;
    changeBoreholes((lists, plain) => Object.entries(lists).forEach(([key, list]) => list.push(key === "positions" ? point : plain[key])));
  } else if (tool === "remove") {
    if (hole != null) changeBoreholes((lists) => Object.values(lists).forEach((list) => list.splice(hole, 1)));
    else if (shape && (shape.key !== "boundary" || event.target.dataset.corner)) changeShape(shape, null);
  } else if (tool === "scale") {
    corners.push(toSite(under(event)));
    if (String(corners[0]) === String(corners[1])) corners.pop();
    if (corners.length === 2) scalePicture();
  } else if (tool) {
    const isAt = (corner) => corner && Math.hypot(...pixel(corner).map((value, i) => value - toPixels(under(event))[i])) < 9;
    if (isAt(corners[0]) || isAt(corners.at(-1))) closeRing();
    else corners.push(point);
  }
}

function zoom(factor, at = [view.x, view.y]) {
  const scale = Math.min(Math.max(view.scale * factor, 0.02), 200), kept = view.scale / scale;
  Object.assign(view, { x: at[0] + (view.x - at[0]) * kept, y: at[1] + (view.y - at[1]) * kept, scale });
  drawPlan();
}

export function startPlan() {
  canvas().onpointerdown = (event) => {
    if (event.button) return;
    const { hole, key, index, corner } = event.target.dataset;
    const target = { hole: hole && Number(hole), shape: key && { key, index: Number(index) } };
    const held = tool && tool !== "add" ? {} : hole ? { hole: target.hole } : corner && !tool ? { shape: target.shape, corner: Number(corner) } : {};
    drag = { event, target, from: under(event), ...held };
    canvas().setPointerCapture(event.pointerId);
  };
  canvas().onpointermove = (event) => {
    const at = under(event);
    pointer = toSite(snapped(at));
    if (drag && (drag.isMoved ||= Math.hypot(event.clientX - drag.event.clientX, event.clientY - drag.event.clientY) > 3)) {
      if (drag.shape) drag.to = pointer;
      else if (drag.hole != null) drag.to = toSite(at);
      else Object.assign(view, { x: view.x + drag.from[0] - at[0], y: view.y + drag.from[1] - at[1] });
    }
    if (drag?.isMoved || corners.length) drawPlan();
  };
  canvas().onpointerup = () => {
    if (!drag) return;
    const { event, target, isMoved, hole, shape, corner, to } = drag;
    drag = null;
    if (!isMoved) click(event, target);
    else if (shape) changeShape(shape, listed(getPoints("site", shape.key))[shape.index].with(corner, to));
    else if (hole != null) changeBoreholes((lists) => (lists.positions[hole] = to));
    drawPlan();
  };
  canvas().onpointercancel = () => ((drag = null), drawPlan());
  canvas().addEventListener("wheel", (event) => (event.preventDefault(), zoom(Math.exp(-event.deltaY / 500), under(event))), { passive: false });
  addEventListener("keydown", (event) => {
    if (!tool || event.target.closest("input, select, dialog")) return;
    if (event.key === "Enter" && corners.length) event.preventDefault(), closeRing();
    if (event.key === "Backspace") corners.pop(), drawPlan();
    if (event.key === "Escape") useTool(null);
  });
  for (const each of document.querySelectorAll("[data-tool]")) each.onclick = () => useTool(tool === each.dataset.tool ? null : each.dataset.tool);
  $("#zoom-in").onclick = () => zoom(1.5);
  $("#zoom-out").onclick = () => zoom(1 / 1.5);
  $("#fit").onclick = fit;
  new ResizeObserver(drawPlan).observe(canvas());
}
