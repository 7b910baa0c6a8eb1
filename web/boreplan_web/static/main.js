// Joins the form, the plan and the results.

import { $, download, pickFiles, toast } from "./dom.js";
import { hand } from "./files.js";
import { buildForm, goTo, markForm, useSchema, useUnits } from "./form.js";
import { drawPlan, fit, isOnEarth, lookAtMap, placePicture, startPlan, useTool } from "./plan.js";
import { showResults, showTab } from "./results.js";
import { announce, call, cancel, current, design, edit, errors, events, get, isKept, keep, makeOutputs, now, read, set, undo, usedFiles, work } from "./state.js";
import { hasPointsInFeet, unitsOf } from "./units.js";

const QUIET_MS = 600; // before the pictures are drawn, in case another drag follows

const [start, kept] = await Promise.all(["start", "state"].map(async (path) => (await call(path, "GET")).json()));
Object.assign(work, { document: structuredClone(start.start), units: unitsOf(kept.document ?? {}) }, kept);
Object.assign(now, { files: start.files, tried: Boolean(kept.result || (kept.document && !kept.variants)) });
useSchema(start.schema);

let needsFit = true, plotFile, outputsTimer;
const on = (name, listener) => events.addEventListener(name, listener);

function showProgress() {
  const { running } = now;
  $("#progress").textContent = running ? `${running.message}, ${Math.floor((Date.now() - running.since) / 1000)} s` : "";
  $("#cancel").hidden = !running;
  $("#design").disabled = Boolean(running);
}

on("rebuild", buildForm);
$("#canvas").addEventListener("pointerdown", () => (needsFit = false));
on("picture", () => (showTab("Plan"), placePicture()));
on("fit", () => ((needsFit = true), useTool(null)));
on("show", () => {
  markForm();
  showResults();
  showProgress();
  const file = JSON.stringify(["file", "feature", "layer", "outline"].map((key) => get(["site", key])));
  if (file !== plotFile) [needsFit, plotFile] = [true, file];
  if (needsFit && current(now.reading) && !$("#plan").hidden) {
    needsFit = !now.reading.plan && Boolean(get(["site", "file"]));
    fit();
  } else drawPlan();
  $("#units").value = work.units;
  $("#undo").disabled = !now.history.length;
  $("#save-zip").hidden = !usedFiles().length;
  if ($("#name").value !== work.name) $("#name").value = work.name;
  clearTimeout(outputsTimer);
  outputsTimer = setTimeout(makeOutputs, QUIET_MS);
});
on("designed", () => (needsFit ||= !work.result.before && (work.result.toes.length > 0 || !get(["site"]))));
on("refused", () => (markForm(), goTo(errors()[0].field)));
setInterval(() => now.running && showProgress(), 250);

async function save(isZip) {
  const name = work.name.replace(/^\.|[/\\:*?"<>|]/g, "_") || "case", files = usedFiles().map(([file]) => file);
  try {
    const response = await call("save", "POST", JSON.stringify({ document: work.document, zip: isZip && name }));
    download(await response.blob(), `${name}.${isZip ? "zip" : "toml"}`);
    if (files.length && !isZip) toast(`Keep it in one folder with ${files.join(", ")}.`);
  } catch (error) {
    toast(error.message);
  }
}

function changeUnits(units) {
  useUnits(units);
  if (!work.document.site || get(["site", "file"]) || get(["site", "crs"]) || hasPointsInFeet()) return;
  // A plot is drawn in the page's unit. One that is there already keeps its own, and now says which.
  if (!hasPlot()) set(["site", "unit"], units === "us" ? "ft" : null);
  else if (units === "us") set(["site", "unit"], get(["site", "unit"]) ?? "m");
}

$("#units").onchange = ({ target }) => edit(() => changeUnits(target.value));
$("#design").onclick = () => design();
$("#cancel").onclick = () => (cancel(), announce("show"), read());
$("#undo").onclick = undo;
$("#save").onclick = () => save(false);
$("#save-zip").onclick = () => save(true);
$("#open").onclick = () => pickFiles(hand);
$("#name").oninput = ({ target }) => ((work.name = target.value), keep());
$("#new").onclick = () => {
  now.tried = false;
  edit(() => {
    Object.assign(work, { name: "case", document: structuredClone(start.start), result: null, placement: null, map: null, picture: null });
    changeUnits(work.units);
  });
  showTab("Plan");
};

const dialog = $("#map-dialog"), fields = dialog.querySelector("form").elements;
const hasPlot = () => Boolean(hasPointsInFeet() || get(["site", "boundary"]) || get(["site", "file"]) || get(["site", "exclusions"]) || get(["field", "positions"]));

function place() {
  const [latitude, longitude, ...rest] = fields.place.value.trim().split(/\s*[,;\s]\s*/).map(Number);
  return Math.abs(latitude) <= 85 && Math.abs(longitude) <= 180 && !rest.length ? [latitude, longitude] : null;
}

const checkPlace = () => fields.place.setCustomValidity(place() ? "" : "Two numbers in degrees, such as 51.5177, 7.0857");
fields.place.oninput = checkPlace;
// Enter would press the first button, which is the picture's.
dialog.onkeydown = (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault(), dialog.querySelector("[value=show]").click();
};
$("#map").onclick = () => {
  const isLocal = hasPlot() && !isOnEarth();
  fields.place.disabled = fields.place.parentElement.hidden = hasPlot();
  dialog.querySelector("[value=show]").disabled = isLocal;
  $("#map-note").textContent = isLocal ? "This plot has no place on the earth. Give its coordinate system under Plot, or press New and turn the map on before you draw." : "";
  checkPlace();
  dialog.returnValue = "";
  dialog.showModal();
};
dialog.onclose = () => {
  if (!dialog.returnValue) return;
  if (dialog.returnValue === "picture") return pickFiles(hand);
  const isShown = dialog.returnValue === "show";
  work.picture = null;
  work.map = isShown ? { tiles: fields.tiles.value, credit: fields.credit.value, place: hasPlot() ? null : place() } : null;
  if (!hasPlot()) {
    edit(() => (set(["site", "crs"], isShown ? "EPSG:4326" : null), isShown && set(["site", "unit"], null)));
    lookAtMap();
  }
  keep();
  drawPlan();
};

for (const name of ["focusin", "pointerover"]) {
  $("#form").addEventListener(name, ({ target }) => {
    const help = target.closest("[data-help]")?.dataset.help;
    if (help) $("#help").textContent = help;
  });
}
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (event.defaultPrevented || !event.dataTransfer.files.length) return;
  event.preventDefault();
  hand([...event.dataTransfer.files]);
});
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !event.target.closest("input")) undo();
});
addEventListener("beforeunload", (event) => isKept() || event.preventDefault());

document.body.inert = false;
startPlan();
buildForm();
announce("show");
read();
