// Files that the user hands over, and the keys that then name them.

import { toast } from "./dom.js";
import { announce, call, edit, get, isTable, job, now, set, work } from "./state.js";
import { unitsOf } from "./units.js";

const PLOTS = /\.(geojson|dxf|wkt|shp|gpkg|kml|kmz|zip)$/i;
const PICTURES = /\.(png|jpe?g)$/i;
const UNREAD = /\.(pdf|docx?|gif|tiff?|bmp|webp|heic|svg)$/i;
const SIDECARS = /\.(shx|dbf|prj|cpg|qix|sbn|sbx|qmd|xml)$/i;
const OF_SITE_FILE = ["boundary", "boundary_ft", "file", "sheet", "decimal_mark", "feature", "layer", "outline", "crs", "unit", "exclude_buildings"];

const baseName = (path) => path.split(/[/\\]/).at(-1);

// One ring, one reference or a list of either, as a list.
export function listed(value) {
  if (value == null) return [];
  return Array.isArray(value) && typeof value[0]?.[0] !== "number" ? value : [value];
}

// Each puts a file's name where it belongs. For the plot and the load, null takes the file away.
export const uses = {
  site(name) {
    if (get(["site", "file"]) === name) return;
    // They are in the old plot's coordinates, or parts of its file.
    const lost = ["exclusions", "underground_exclusions", "exclusions_ft", "underground_exclusions_ft"].filter((key) => listed(get(["site", key])).length);
    if (lost.length) toast("The old plot's exclusions went with it. Undo brings both back.");
    for (const key of [...OF_SITE_FILE, ...lost]) set(["site", key], null);
    set(["site", "file"], name);
  },
  exclusions(name) {
    const others = listed(get(["site", "exclusions"]));
    if (!others.some((each) => each.file === name)) set(["site", "exclusions"], [...others, { file: name }]);
  },
  weather(name) {
    set(["load", "climate"], null);
    set(["load", "weather_file"], name);
  },
  load(name) {
    if (get(["load", "file"]) === name) return;
    // Without a side, the page asks which one the file is of.
    const cops = Object.entries(work.document.load ?? {}).filter(([key]) => /_(cop|eer)$/.test(key));
    set(["load"], { ...(name ? { file: name } : { yearly: {}, side: cops.length ? "building" : "ground" }), ...Object.fromEntries(cops) });
  },
};

// `use` puts a name into the document. Without one, the file's ending tells what it is.
export async function hand(files, use) {
  if (files.some((file) => UNREAD.test(file.name))) return toast("That kind of file is not read. To trace a plan, drop it as a PNG or JPEG.");
  try {
    // A shapefile's other parts come last, since a new .shp takes the old ones away.
    for (const file of files.toSorted((a, b) => SIDECARS.test(a.name) - SIDECARS.test(b.name))) {
      now.files = (await (await call(`files/${encodeURIComponent(file.name)}`, "PUT", file)).json()).files;
    }
  } catch (error) {
    toast(error.message);
    return edit(() => {});
  }
  if (files.length === 1 && PICTURES.test(files[0].name)) return trace(files[0]);
  const names = files.map((file) => file.name), main = names.filter((name) => !SIDECARS.test(name));
  const found = use ? null : await caseAmong(files);
  if (found) return open(found, names);
  edit(() => {
    const linked = link(names), taken = new Set(), left = [];
    for (const name of main.filter((each) => use || !linked.includes(each))) {
      const chosen = use ?? byEnding(name);
      if (taken.has(chosen) && chosen !== uses.exclusions) left.push(name);
      else chosen(name);
      taken.add(chosen);
    }
    if (left.length) toast(`Not used, since one file of a kind is taken at a time: ${left.join(", ")}`);
  });
  announce("fit");
}

async function trace(file) {
  const image = await createImageBitmap(file).catch(() => toast(`${file.name} cannot be read as a picture.`));
  if (!image) return;
  Object.assign(work, { map: null, picture: { name: file.name, aspect: image.width / image.height } });
  announce("picture");
}

function byEnding(name) {
  if (/\.epw$/i.test(name)) return uses.weather;
  return PLOTS.test(name) || /\.json$/i.test(name) ? uses.site : uses.load;
}

async function caseAmong(files) {
  for (const file of files) {
    const isJsonCase = /\.json$/i.test(file.name) && !/"coordinates"\s*:/.test(await file.text());
    if (isJsonCase || /\.toml$/i.test(file.name)) return file.name;
  }
}

async function open(name, names) {
  const { document, errors } = await job("opened", { name });
  if (!document) return toast(errors.map(({ field, reason }) => `${field} ${reason}`).join(" "));
  edit(() => {
    Object.assign(work, { document, units: unitsOf(document), name: name.replace(/\.\w+$/, ""), placement: null, picture: null });
    now.tried = true;
    link(names);
  });
  announce("fit");
}

// A browser gives no folders, so "data/load.csv" becomes "load.csv", unless another path ends alike.
function link(names) {
  const places = [];
  (function walk(node, path) {
    if (typeof node === "string") places.push([path, node]);
    else if (isTable(node) || Array.isArray(node)) {
      for (const [key, each] of Object.entries(node)) if (key !== "notes") walk(each, [...path, key]);
    }
  })(work.document, []);
  return names.filter((name) => {
    const named = places.filter(([, text]) => baseName(text) === name);
    if (new Set(named.map(([, text]) => text)).size === 1) named.forEach(([path]) => set(path, name));
    return named.length;
  });
}
