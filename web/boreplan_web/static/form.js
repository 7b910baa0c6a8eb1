// The form, from the case's schema. A key that is new there appears under "More" by itself.

import { $, button, fill, h, pickFiles, svg } from "./dom.js";
import { hand, listed, uses } from "./files.js";
import { choose, current, edit, errors, get, isTable, kindOf, now, set, work } from "./state.js";
import { convertAll, converted, respell } from "./units.js";

const ORDER = ["site", "load", "ground", "borehole", "fluid", "field", "limits", "simulation"];
const UNSHOWN = ["account", "format_version", "$schema"];
const WORDS = { lloyd: "even spread", u: "U" };
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
// Keys whose values reach thousands, where "9.500" may be 9500.
const LARGE = /_(kwh|kw|w|kbtu|mmbtu|k?btu_h|tons|hours|pa|j_\w+|kg_m3)$|price|cost|count$|^values$/;
const THOUSANDS = /^[-+]?[1-9]\d{0,2}\.\d{3}$/;
const MOST_SHOWN = 20_000; // characters of a value

let schema;
const expanded = new Set(), spelt = new Map(), entries = new WeakMap();

export const useSchema = (given) => (schema = given);

const formsOf = (entry) => (entry.anyOf ? entry.anyOf.flatMap(formsOf) : entry.type === "null" ? [] : [entry]);
const modelOf = (form) => form?.$ref && schema.$defs[form.$ref.split("/").at(-1)];
const worded = (value) => String(value).split("_").map((word) => WORDS[word] ?? word).join(" ");
const pathOf = (field) => field.replace(/\[(\d+)\]/g, ".$1");

const modelIn = (entry) => formsOf(entry).map((form) => modelOf(form) ?? modelOf(form.items)).find(Boolean);

export function useUnits(units) {
  work.units = units;
  spelt.clear();
  convertAll(schema, modelIn);
}

export function labelOf(field, withUnit = false) {
  let model = schema;
  const labels = pathOf(field).split(".").map((key) => {
    if (/^\d+$/.test(key)) return String(Number(key) + 1);
    const entry = model?.properties?.[key];
    model = entry && modelIn(entry);
    return `${entry?.label ?? key}${withUnit && entry?.unit ? ` (${entry.unit})` : ""}`;
  });
  return labels.join(" › ");
}

export function buildForm() {
  const focused = document.activeElement?.id, top = $("#form").scrollTop;
  const keys = new Set([...ORDER, ...Object.keys(schema.properties), ...Object.keys(work.document)]);
  fill($("#form"), [...keys].filter((key) => !UNSHOWN.includes(key)).map((key) => entryOf(schema, [key])));
  $("#form").scrollTop = top;
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  markForm();
}

function entryOf(parent, path) {
  const key = path.at(-1), value = get(path);
  const entry = Object.hasOwn(parent.properties, key) ? parent.properties[key] : { label: key };
  const forms = formsOf(entry), only = forms.length === 1 ? forms[0] : null;
  const isNeeded = parent.required?.includes(key) || (path.length === 1 && ORDER.includes(key));
  if (modelOf(only) && (value == null || isTable(value))) return group(entry, modelOf(only), path, isNeeded);
  if (modelOf(only?.items) && (value ?? []).every?.(isTable)) return list(entry, modelOf(only.items), path);
  return row(parent, entry, forms, path);
}

function frame(title, help, path, action, ...content) {
  const id = path.join("."), onDropped = path.length === 1 && uses[id];
  const ondrop = (event) => {
    const files = [...event.dataTransfer.files];
    if (!onDropped || files.some((file) => /\.(toml|epw)$/i.test(file.name))) return;
    event.preventDefault();
    hand(files, onDropped);
  };
  return h("section", { class: path.length > 1 ? "group" : "card", "data-path": id, "data-help": help, ondrop },
    h("div", { class: "head" }, h(path.length > 1 ? "h3" : "h2", {}, title), action),
    h("div", { class: "faults" }), content);
}

function group(entry, model, path, isNeeded) {
  const id = path.join("."), title = entry.label, help = entry.description ?? model.description;
  if (!isNeeded && get(path) == null) {
    return frame(title, help, path, button("Add", () => edit(() => set(path, {})), { class: "link", "aria-label": `Add ${title}` }));
  }
  const given = Object.keys(get(path) ?? {}), siName = (name) => model.properties[name]?.si ?? name;
  const keys = [...new Set([...(model.first ?? []), ...Object.keys(model.properties), ...given].map(siName))];
  // A key stands as the document spells it, or else in the unit that was chosen.
  const all = keys.filter((key) => !UNSHOWN.includes(key)).flatMap((key) => {
    const names = given.filter((name) => siName(name) === key);
    return names.length ? names : (spelt.get(`${id}.${key}`) ?? ((work.units === "us" && model.properties[key].us) || key));
  });
  const rows = all.map((name) => {
    const element = entryOf(model, [...path, name]), key = siName(name);
    const isOpen = !model.first || (model.first.includes(key) && !(path.length === 1 && isReplaced(path[0], key))) || model.required?.includes(key) || (given.includes(name) && !isDrawn([...path, name]));
    element.classList.toggle("more", !isOpen);
    return element;
  });
  const toggle = () => (expanded.delete(id) || expanded.add(id), buildForm());
  const element = frame(title, help, path,
    !isNeeded && button("Remove", () => edit(() => set(path, null)), { class: "link", "aria-label": `Remove ${title}` }),
    uploads(id), rows, h("div", { class: "read" }),
    model.first && button(expanded.has(id) ? "Less" : "More", toggle, { class: "link toggle", id: `more-${id}`, "aria-expanded": String(expanded.has(id)) }));
  element.classList.toggle("expanded", expanded.has(id));
  return element;
}

// A load file leaves no use for yearly totals, nor given positions for a count.
function isReplaced(section, key) {
  const has = (pattern) => Object.keys(get([section]) ?? {}).some((each) => pattern.test(each));
  if (section === "field") return /^(count|placement)$/.test(key) && has(/^(positions|rows)/);
  if (section !== "load") return false;
  return key === "file" || (/^(yearly|climate|weather_file)$/.test(key) && has(/^(file|values|monthly)$|_w$/));
}

// Corners and positions are seen on the plan.
const isDrawn = (path) => Array.isArray(get(path)) && get(path).every(Array.isArray);

function uploads(id) {
  const upload = (text, use) => button(text, () => pickFiles((files) => hand(files, use)));
  if (id === "site") return h("div", { class: "uploads" }, upload("Upload plot", uses.site), upload("Upload exclusions", uses.exclusions));
  if (id === "load") return h("div", { class: "uploads" }, upload("Upload hourly or monthly load", uses.load));
}

function list(entry, model, path) {
  const items = get(path) ?? [];
  const add = button("Add", () => edit(() => set(path, [...items, {}])), { class: "link", "aria-label": `Add ${entry.label}` });
  return frame(entry.label, entry.description, path, add,
    items.map((_, index) => group({ label: `${entry.label} ${index + 1}` }, model, [...path, index], false)));
}

function row(parent, entry, forms, path) {
  const id = path.join("."), [first] = forms;
  const range = [first?.minimum ?? first?.exclusiveMinimum, first?.maximum ?? first?.exclusiveMaximum];
  const bounds = range.includes(undefined) || entry.si ? "" : ` From ${range.map((end) => end.toLocaleString("en", { maximumFractionDigits: 6 })).join(" to ")}.`;
  const input = control(entry, forms, path);
  const element = h("div", { class: "row", "data-path": id, "data-help": `${entry.description ?? ""}${bounds} [${id}]` },
    h("label", { for: id }, entry.label), h("div", { class: "control" }, input, unitOf(parent, entry, path)),
    h("div", { class: "options" }), h("div", { class: "faults" }));
  entries.set(element, entry);
  return element;
}

function unitOf(parent, entry, path) {
  const names = parent.properties[entry.si ?? path.at(-1)]?.spellings;
  if (!names || !(entry.si || work.units === "us") || !names.slice(1).every((name) => parent.properties[name].unit)) {
    return entry.unit && h("span", { class: "unit" }, entry.unit);
  }
  const onchange = ({ target }) => {
    // Whoever types 5 and then chooses tons means 5 tons.
    const isJustTyped = now.history.at(-1)?.typing === path.join(".");
    edit(() => {
      spelt.set([...path.slice(0, -1), names[0]].join("."), target.value);
      respell(parent, path, target.value, !isJustTyped);
    });
  };
  return h("select", { class: "unit", "aria-label": `Unit of ${entry.label}`, onchange },
    names.map((name) => h("option", { value: name, selected: name === path.at(-1) }, parent.properties[name].unit || "COP")));
}

function control(entry, forms, path) {
  const id = path.join("."), value = get(path), only = forms.length === 1 ? forms[0] : {};
  const choices = only.enum ?? (only.type === "boolean" ? [true, false] : null);
  if (choices) {
    const all = value == null || choices.includes(value) ? choices : [...choices, value];
    const text = (each) => (typeof each === "boolean" ? (each ? "yes" : "no") : worded(each));
    const onchange = ({ target }) => edit(() => set(path, all[target.selectedIndex - 1]));
    return h("select", { id, onchange, class: value == null && "unset" },
      h("option", { value: "" }, entry.default == null ? "–" : `${text(entry.default)} (default)`),
      all.map((each) => h("option", { value: String(each), selected: each === value }, text(each))));
  }
  const isOfNumbers = only.type === "array" && only.items?.type !== "string" && value?.every?.((each) => typeof each !== "object");
  const text = isOfNumbers ? value.join(" ") : shown(value), clear = (change) => button("×", () => edit(change), { "aria-label": `Clear ${entry.label}` });
  if (/(^|_)file$/.test(path.at(-1))) {
    const use = { "site.file": uses.site, "load.file": uses.load, "load.weather_file": uses.weather }[id] ?? ((name) => set(path, name));
    return [button(text || "Choose a file", () => pickFiles((files) => hand(files, use)), { id, class: "file" }), value != null && clear(() => use(null))];
  }
  if (text.length > MOST_SHOWN) return [h("input", { id, disabled: true, value: `${value.length?.toLocaleString("en") ?? "many"} values` }), clear(() => set(path, null))];
  const oninput = ({ target }) => edit(() => set(path, parsed(target.value.trim(), forms, LARGE.test(path.at(-1)))), { typing: id });
  const examples = entry.examples ?? only.examples;
  return [
    h("input", { id, value: text, oninput, autocomplete: "off", spellcheck: "false", list: examples && `${id}-list` }),
    examples && h("datalist", { id: `${id}-list` }, examples.map((each) => h("option", { value: each }))),
  ];
}

function shown(value) {
  if (value == null || value.length === 0) return "";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

// What cannot be understood stays text, for the readers to refuse: "1,500" is never guessed at.
function parsed(text, forms, isLarge) {
  // One number such as 12.5 shows that the point is a decimal one in the whole list.
  const pointed = text.match(/[-+]?\d*\.\d+/g) ?? [], isOpen = isLarge && pointed.every((each) => THOUSANDS.test(each));
  const isNumber = (each) => NUMBER.test(each) && !(isOpen && THOUSANDS.test(each));
  const scalar = (each) => (isNumber(each) && Number.isFinite(Number(each)) ? Number(each) : each);
  if (!text) return null;
  if (forms.every((form) => form.type === "string")) return text;
  if (/^[[{"]/.test(text)) {
    try {
      return JSON.parse(isOpen ? text.replace(/-?\d+\.\d+(?=\s*[,\]])/g, '"$&"') : text, (_, each) => (each === null ? JSON.parse("") : each));
    } catch {
      return text;
    }
  }
  if (forms.length > 1 || forms[0].type !== "array") return scalar(text);
  return forms[0].items?.type === "string" ? [text] : text.split(/[,;]?\s+|;/).map(scalar);
}

export const offered = (choices) =>
  choices.length > 0 && h("div", { class: "choices" }, choices.map((each) => button(each.label, () => choose(each))));

// On an empty page, what is still to be given is no fault.
export function isToDo({ field, reason, choices }) {
  const value = get(pathOf(field).split("."));
  const isBlank = value == null ? /required/.test(reason) : isTable(value) && !Object.keys(value).length;
  return !now.tried && isBlank && !choices.length;
}

export function placeOf(field) {
  const places = new Map([...$("#form").querySelectorAll("[data-path]")].map((each) => [each.dataset.path, each]));
  const path = pathOf(field).split(".");
  while (path.length && !places.has(path.join("."))) path.pop();
  // A fault in a file comes under the file's name.
  return places.get(path.join(".")) ?? [...places].find(([id]) => get(id.split(".")) === field)?.[1];
}

export function goTo(field) {
  placeOf(field)?.scrollIntoView({ block: "center" });
  placeOf(field)?.querySelector("input, select")?.focus({ preventScroll: true });
}

let marked;

// Errors, presets' values and what was read. It leaves the inputs alone, since the user may be typing.
export function markForm() {
  // Until a change is read, the last marks stay, faded, so that the form does not jump.
  const { reading } = now, form = $("#form"), isRead = current(reading);
  const faults = (isRead ? errors() : (reading.errors ?? [])).filter((each) => !isToDo(each));
  form.classList.toggle("reading", !isRead);
  const mark = [form.firstChild, reading, now.refusal, now.tried];
  if (marked?.every((each, index) => each === mark[index])) return;
  marked = mark;
  for (const element of form.querySelectorAll("[data-path]")) {
    const path = element.dataset.path.split("."), own = (name) => element.querySelector(`:scope > ${name}`);
    element.classList.remove("bad");
    fill(own(".faults"));
    if (own(".read")) fill(own(".read"), path.length === 1 && whatWasRead(path[0], reading));
    if (own(".options")) fill(own(".options"), chips(path, reading.options?.[path.join(".")]));
    const input = own(".control > input"), entry = entries.get(element);
    input?.removeAttribute("aria-invalid");
    if (input) {
      const value = "if" in entry ? null : (get(path.with(-1, entry.si ?? path.at(-1)), reading.values ?? {}) ?? entry.default);
      input.placeholder = (typeof value === "number" ? shown(converted(value, {}, entry)) : "") || (entry.blank ?? "");
    }
  }
  for (const { field, reason, choices } of faults) {
    const place = placeOf(field);
    if (!place) continue;
    const prefix = place.dataset.path === pathOf(field) ? "" : `${labelOf(field)}: `;
    place.querySelector(":scope > .faults").append(h("div", { class: kindOf({ field, choices }) }, prefix, sentence(reason), offered(choices)));
    place.querySelector(":scope > .control > input")?.setAttribute("aria-invalid", "true");
    for (let each = place; each; each = each.parentElement.closest("[data-path]")) each.classList.add("bad");
  }
  // A doubt about one list of columns is settled with the others at hand.
  const isOfColumns = faults.some(({ field }) => /^load\.(\w+_)?columns?$/.test(field));
  for (const id of Object.keys(reading.options ?? {})) {
    if (isOfColumns || id.startsWith("site.")) placeOf(id)?.classList.remove("more");
  }
}

export const sentence = (reason) => (/^[a-z]+ /.test(reason) ? reason[0].toUpperCase() + reason.slice(1) : reason);

function chips(path, options) {
  const chosen = listed(get(path));
  return options?.map(([value, label]) => {
    const isOn = chosen.includes(value), others = chosen.filter((each) => each !== value);
    const next = isOn ? others : [...others, value];
    return button(label, () => edit(() => set(path, next.length ? next : null)), { "aria-pressed": String(isOn) });
  });
}

function whatWasRead(section, reading) {
  const [first, ...notes] = reading.read?.[section] ?? [], text = JSON.stringify(work.document[section] ?? {});
  const account = (reading.account ?? []).filter((each) => text.includes(JSON.stringify(each.file)));
  if (!first && !notes.length && !account.length) return null;
  const id = `read-${section}`, ontoggle = ({ target }) => (target.open ? expanded.add(id) : expanded.delete(id));
  return [
    Boolean(first) && h("p", {}, first),
    section === "load" && reading.load && yearChart(reading.load.days),
    account.length > 0 && h("ul", { class: "account" }, account.map((each) =>
      h("li", { class: each.used ? "used" : "unused" }, h("b", {}, each.item), ` ${each.used ? "" : "left out: "}${each.reason}`))),
    notes.length > 0 && h("details", { open: expanded.has(id), ontoggle }, h("summary", {}, first ? "How it was read" : "The presets' values and sources"), notes.map((note) => h("p", {}, note))),
  ];
}

function yearChart([low, high]) {
  const top = Math.max(...high, 0), span = top - Math.min(...low, 0) || 1, y = (kw) => (56 * (top - kw)) / span;
  const area = (days, kind, bound) =>
    svg("path", { class: kind, d: `M0 ${y(0)}${days.map((kw, day) => `V${y(bound(kw, 0))}H${day + 1}`).join("")}V${y(0)}Z` });
  return svg("svg", { viewBox: "0 0 365 56", class: "year", role: "img", "aria-label": "Each day's peak on the ground in the load's first year" },
    area(high, "taken", Math.max), area(low, "put", Math.min));
}
