// US units. A key in them has another name in the document, which the readers convert.

import { current, get, inputsKey, isTable, now, set, work } from "./state.js";

const FOOT_M = 0.3048;
const POINTS = /"(boundary|exclusions|positions|fixed_positions|origin)_ft":/;
const US_KEY = /_(ft|in|f|gpm|btu_\w+|kbtu\w*|tons)":/;

export const unitsOf = (document) => (US_KEY.test(JSON.stringify(document)) ? "us" : "si");

const deep = (value, change) => (Array.isArray(value) ? value.map((each) => deep(each, change)) : typeof value === "number" ? change(value) : value);

// Of the fluid as it was read, if that was of the inputs as they stood before the edit in hand.
function density() {
  const before = now.history.at(-1)?.inputs;
  return (current(now.reading) || (before && now.reading.key === inputsKey(before))) && now.reading.density;
}

// Between two spellings of a key, given by their entries in the schema. Null where gallons lack a density.
export function converted(value, from, to) {
  const sizeOf = (entry) => (entry.size ?? 1) * (entry.unit === "gpm" ? density() || NaN : 1);
  const factor = sizeOf(from) / sizeOf(to);
  if (Number.isNaN(factor)) return null;
  const [fromZero, toZero] = [from.zero ?? 0, to.zero ?? 0], rounded = (number, digits = 6) => Number(number.toPrecision(digits));
  // The shortest number that converts back, so that 6 m returns from feet as 6 and not as 5.99999.
  return deep(value, (each) => {
    const near = [1, 2, 3, 4, 5, 6].map((digits) => rounded((each - fromZero) * factor + toZero, digits));
    return near.find((number) => rounded((number - toZero) / factor + fromZero) === each) ?? near.at(-1);
  });
}

// Text cannot be converted, so it keeps the unit that it was typed in.
export function respell(model, path, name, isConverted = true) {
  if (isConverted && JSON.stringify(get(path) ?? 0).includes('"')) return;
  const value = isConverted ? converted(get(path), model.properties[path.at(-1)], model.properties[name]) : get(path);
  const other = [...path.slice(0, -1), name];
  if (value == null || get(other) != null) return;
  set(path, null);
  set(other, value);
}

// Every key of the document. Coordinates stay as they are.
export function convertAll(model, modelIn, path = []) {
  for (const [key, value] of Object.entries(get(path))) {
    const entry = Object.hasOwn(model.properties, key) && model.properties[key], inner = entry && modelIn(entry);
    const si = entry.si ?? key, name = work.units === "us" ? model.properties[si]?.us : si;
    if (entry && name && name !== key) respell(model, [...path, key], name);
    else if (inner && isTable(value)) convertAll(inner, modelIn, [...path, key]);
    else if (inner && Array.isArray(value)) value.forEach((each, i) => isTable(each) && convertAll(inner, modelIn, [...path, key, i]));
  }
}

// Coordinates that a case gives in feet, as `boundary_ft`, are metres to the plan.
export const getPoints = (section, key) => get([section, key]) ?? deep(get([section, `${key}_ft`]), (feet) => feet * FOOT_M);

export const hasPointsInFeet = () => POINTS.test(JSON.stringify([work.document.site, work.document.field]));

export function setPoints(section, key, value, isInFeet = get([section, key]) == null && hasPointsInFeet()) {
  const isReference = JSON.stringify(value ?? 0).includes('"');
  if (isInFeet && !isReference) set([section, `${key}_ft`], deep(value, (metres) => Number((metres / FOOT_M).toFixed(4))));
  else set([section, key], value);
}
