// The result beside the plan, and the tabs behind it. Only a result of the present inputs is ever shown.

import { $, button, fill, h, svg } from "./dom.js";
import { goTo, isToDo, labelOf, offered, sentence } from "./form.js";
import { release, useTool } from "./plan.js";
import { announce, current, edit, errors, get, inputs, inputsKey, isTable, keep, kindOf, makeOutputs, now, work } from "./state.js";
import { getPoints } from "./units.js";

const MOST_VARIANTS = 8;
const PICTURES = {
  Temperatures: { "fluid-temperature.png": "The fluid's temperature over the years", "load.png": "The load on the ground", "uncertainty.png": "What the uncertainty comes from" },
  Ground: { "ground-temperature.png": "The change of the ground's temperature", "layout-3d.png": "The boreholes in the ground" },
  Costs: { "plant-cost.png": "The cost at other lengths", "plant-duration.png": "Who serves the demand", "plant-years.png": "The plant year by year" },
};
const EXPORTS = {
  ".png": "Picture", ".html": "The report", ".idf": "EnergyPlus", ".mo": "Modelica Buildings", "-eed": "EED", pygfunction: "pygfunction",
  ".dxf": "CAD", ".geojson": "GIS", "case-as-run": "The case, with its files' values", ".json": "The result", ".csv": "Table",
};
const TABS = ["Plan", ...Object.keys(PICTURES), "Report", "Exports", "Variants"];

let tab = "Plan";
const painted = new Map();

// Only when what it shows has changed, or a click would be lost and a picture would flicker.
function paint(selector, facts, content) {
  if (painted.get(selector)?.every((each, index) => each === facts[index])) return;
  painted.set(selector, facts);
  fill($(selector), content());
}

export function showTab(name) {
  tab = name;
  if (tab !== "Plan") makeOutputs();
  announce("show");
}

const table = (rows) => h("table", {}, rows.map(([label, text]) => h("tr", {}, h("th", { scope: "row" }, label), h("td", {}, text))));
const address = (name) => `results/${now.outputs.id}/${name}`;

export function showResults() {
  const result = now.running ? null : current(work.result), outputs = result && now.outputs?.id === result.id ? now.outputs : null;
  const facts = [result, outputs?.errors, now.running, work.variants];
  paint("#tabs", [tab, work.variants], () => TABS.map((name) =>
    button(name === "Variants" && work.variants.length ? `Variants (${work.variants.length})` : name, () => showTab(name), { role: "tab", "aria-selected": String(name === tab) })));
  $("#plan").hidden = tab !== "Plan";
  $("#pane").hidden = tab === "Plan";
  paint("#pane", [tab, ...facts], () => (tab === "Plan" ? null : tab === "Variants" ? variants(result) : pane(result, outputs)));
  paint("#result", [...facts, !result && current(now.reading), now.refusal], () => (result ? ofResult(result, outputs) : ofInputs()));
}

function warnings(all) {
  return all?.length > 0 && h("section", { id: "warnings" }, h("h2", {}, `Warnings (${all.length})`),
    all.map(({ reason, choices }) => h("div", { class: "warning" }, reason, offered(choices))));
}

const misplaced = (result) => result.misplaced.text !== "" && h("p", { class: "broken" }, h("b", {}, result.misplaced.text));

const placedByHand = () => work.placement && Array.isArray(getPoints("field", "positions")) &&
  h("p", { class: "remark" }, "The boreholes stay where you put them. ", button("Place them anew", release, { class: "link" }));

function ofInputs() {
  if (now.running) return h("div", { class: "verdict" }, h("h2", {}, now.running.isMove ? "Sizing…" : "Designing…"));
  const reading = current(now.reading), faults = errors().filter((each) => !isToDo(each));
  const hasPlot = reading?.plan;
  const hasLoad = reading && !reading.errors.some(({ field }) => !field || /^load\b/.test(field)) && flat(work.document.load).some(([key, value]) => !isTable(value) && !/^side$|_(cop|eer)$/.test(key));
  const step = (isDone, text, onclick, detail) => h("li", { class: isDone ? "done" : null }, button(text, onclick, { class: "link" }), h("p", {}, detail));
  return [
    work.result
      ? h("div", { class: "verdict", id: "stale" }, h("h2", {}, "The inputs have changed"), h("p", {}, "Press Design for their result."))
      : [h("h2", {}, "Four steps to a report"), h("ol", { class: "steps" },
        step(Boolean(hasPlot), "Draw the plot", () => (showTab("Plan"), useTool("boundary")), "Or drop its file on the page, or a picture to trace. Then mark the buildings as exclusions."),
        step(hasLoad, "Give the load", () => goTo("load"), "The yearly energy and the peak are enough. Or drop a file of hours or months."),
        step(false, "Check the ground and the pipe", () => goTo("ground"), "The values there are only a start, and not those of your site."),
        step(false, "Press Design", () => $("#design").click(), "boreplan places the boreholes and finds their length."))],
    faults.length > 0 && h("section", { id: "errors" }, h("h2", {}, "To settle first"), faults.map(({ field, reason, choices }) =>
      h("div", { class: kindOf({ field, choices }) }, field && button(labelOf(field), () => goTo(field), { class: "link" }), h("p", {}, sentence(reason)), offered(choices)))),
    placedByHand(),
    warnings(reading?.warnings),
  ];
}

function ofResult(result, outputs) {
  const link = (name, text, attributes) => outputs?.names
    ? h("a", { href: address(name), download: `${work.name}-${name}`, ...attributes }, text)
    : h("span", { ...attributes, "aria-disabled": "true" }, outputs?.errors ? "No report" : "Writing…");
  return [
    h("div", { class: `verdict ${!result.holds ? "breaks" : result.misplaced.text ? "doubtful" : "holds"}` },
      h("h2", { id: "headline", "data-length-m": result.length_m }, result.headline),
      result.before && h("p", { class: "before" }, `Before: ${result.before}`), h("p", {}, result.verdict),
      misplaced(result)),
    result.advice.length > 0 && h("section", {}, h("h2", {}, "What would help"), h("ul", {}, result.advice.map((each) => h("li", {}, each)))),
    h("div", { class: "actions" }, link("report.html", "Download report", { class: "button primary" }), button("Keep as variant", () => keepVariant(result))),
    outputs?.errors?.map(({ field, reason }) => h("div", { class: "fault" }, `${field} ${reason}`)),
    result.warnings.length > 0 && button(`Read the ${result.warnings.length > 1 ? `${result.warnings.length} warnings` : "warning"} below`,
      () => $("#warnings").scrollIntoView({ behavior: "smooth" }), { class: "warning" }),
    table(result.rows),
    placedByHand(),
    warnings(result.warnings),
    h("section", {}, h("h2", {}, "To check"), result.remarks.map((each) => h("p", { class: "remark" }, each)),
      h("dl", {}, result.figures.map(([label, text]) => [h("dt", {}, label), h("dd", {}, text)]))),
  ];
}

function pane(result, outputs) {
  const empty = (text) => h("p", { class: "empty" }, text);
  if (!result) return empty(now.running ? "Designing…" : "Press Design to see this for the present inputs.");
  const top = tab === "Costs" && costs(result);
  if (!outputs?.names) return [top, empty(outputs?.errors ? outputs.errors[0].reason : "Drawing…")];
  if (tab === "Exports") {
    // Under their own names: Modelica's must be that of its record.
    const link = (name, text, attributes) => h("a", { href: address(name), download: name, ...attributes }, text);
    return [link("all.zip", "Download all as a zip file", { class: "button primary all", download: `${work.name}-outputs.zip` }), h("table", { class: "exports" },
      outputs.names.filter((name) => name !== "all.zip").map((name) =>
        h("tr", {}, h("th", {}, link(name, name)), h("td", {}, Object.entries(EXPORTS).find(([part]) => name.includes(part))?.[1]))))];
  }
  if (tab === "Report") return h("iframe", { src: address("report.html"), title: "The report", sandbox: "allow-same-origin" });
  return [top, Object.entries(PICTURES[tab]).map(([name, alt]) => outputs.names.includes(name) && h("img", { src: address(name), alt }))];
}

function costs({ costs: parts, plant }) {
  const most = Math.max(...parts.map((part) => part[2]));
  return [
    parts.length
      ? [h("h2", {}, "Life-cycle cost, at present value"), h("table", { id: "costs" }, parts.map(([label, text, cost]) =>
        h("tr", {}, h("th", { scope: "row" }, label), h("td", { class: "bar" }, h("meter", { value: cost / most })), h("td", {}, text))))]
      : h("p", { class: "empty" }, "For the plant's costs, give a price per metre under Field, and add ", button("Economics", () => goTo("economics"), { class: "link" }), "."),
    plant.length > 0 && [h("h2", {}, "Plant"), table(plant)],
  ];
}

function keepVariant(result) {
  if (!work.variants.some((each) => each.result.key === result.key) && work.variants.length < MOST_VARIANTS) {
    const name = [..."ABCDEFGH"].map((letter) => `Variant ${letter}`).find((text) => work.variants.every((each) => each.name !== text));
    setVariants([...work.variants, { name, result, ...inputs(), plan: now.reading.plan }]);
  }
  showTab("Variants");
}

function setVariants(all) {
  work.variants = all;
  keep();
  announce("show");
}

const flat = (node, path = []) =>
  isTable(node) && Object.keys(node).length ? Object.entries(node).flatMap(([key, each]) => flat(each, [...path, key])) : [[path.join("."), node]];

function variants(result) {
  const all = work.variants;
  if (!all.length) return h("p", { class: "empty" }, "Keep a result as a variant, change the inputs, and keep the next: they stand side by side here.");
  const given = all.map(({ document }) => new Map(flat(document))), figures = all.map((each) => new Map([...each.result.rows, ...each.result.figures]));
  const keysOf = (maps) => [...new Set(maps.flatMap((each) => [...each.keys()]))];
  const differing = keysOf(given).filter((key) => new Set(given.map((each) => JSON.stringify(each.get(key)))).size > 1);
  const brief = (value) => (value == null ? "–" : Array.isArray(value) ? `${value.length} given` : isTable(value) ? "yes" : String(value));
  const line = (label, cell, attributes) => h("tr", attributes, h("th", { scope: "row" }, label), all.map((each, i) => h("td", {}, cell(each, i))));
  const restore = (variant) => {
    edit(() => Object.assign(work, { document: structuredClone(variant.document), units: variant.units, result: variant.result }));
    showTab("Plan");
    announce("fit");
    announce("designed");
  };
  return [all.length >= MOST_VARIANTS && h("p", { class: "remark" }, `${MOST_VARIANTS} variants are the most; remove one to keep another.`), h("table", { id: "variants" },
    line("", (each) => h("input", { value: each.name, "aria-label": "Name of the variant", oninput: ({ target }) => ((each.name = target.value), keep()) })),
    line("", thumbnail),
    line("Field", (each) => each.result.headline, { class: "strong" }),
    line("Limits", (each) => [each.result.holds ? "Kept" : h("b", { class: "broken" }, each.result.verdict), misplaced(each.result)]),
    line("Warnings", (each) => String(each.result.warnings.length)),
    keysOf(figures).map((label) => line(label, (_, i) => figures[i].get(label) ?? "–")),
    differing.length > 0 && line("Inputs that differ", () => "", { class: "strong" }),
    differing.map((key) => line(labelOf(key, true), (_, i) => brief(given[i].get(key)))),
    line("", (each) => [
      each.result.key !== inputsKey(each) && h("p", { class: "broken" }, "Of a file that has since been replaced"),
      each.result.key === result?.key ? "Shown now " : button("Restore", () => restore(each)), " ",
      button("Remove", () => setVariants(all.filter((other) => other !== each)), { class: "link" })]))];
}

function thumbnail({ plan = {}, result }) {
  const [origin, east, north] = plan.anchors ?? [[0, 0], [100, 0], [0, 100]];
  const at = ([x, y]) => [(100 * (x - origin[0])) / (east[0] - origin[0]), (-100 * (y - origin[1])) / (north[1] - origin[1])];
  const points = [...(plan.boundary ?? []).flat(), ...result.positions, ...result.toes].map(at);
  const [[left, right], [top, bottom]] = [0, 1].map((i) => [Math.min, Math.max].map((end) => points.reduce((so, p) => end(so, p[i]), points[0][i])));
  const r = Math.max(right - left, bottom - top, 10) / 50;
  return svg("svg", { class: "thumbnail", viewBox: [left - 2 * r, top - 2 * r, right - left + 4 * r, bottom - top + 4 * r].join(" ") },
    ["boundary", "exclusions"].map((kind) => plan[kind]?.map((ring) => svg("path", { class: kind, d: `M${ring.map(at).join("L")}Z` }))),
    result.toes.map((toe, i) => svg("path", { class: "trace", d: `M${at(result.positions[i])}L${at(toe)}` })),
    result.positions.map(at).map(([cx, cy]) => svg("circle", { class: "hole", cx, cy, r })));
}
