// The page's state is the case file's document. All else is an answer, marked with the inputs that it is for.

import { toast } from "./dom.js";

const MOST_UNDONE = 100;
const GONE = "boreplan does not answer. Is it still running in its terminal?";

// Kept by the server, for a reload.
export const work = { name: "case", document: {}, units: "si", result: null, variants: [], map: null, picture: null, placement: null };
// Not kept.
export const now = { files: {}, reading: {}, refusal: null, running: null, outputs: null, history: [], tried: false };

export const events = new EventTarget();
export const announce = (name) => events.dispatchEvent(new Event(name));

export const isTable = (value) => value?.constructor === Object;
export const get = (path, root = work.document) => path.reduce((node, key) => node?.[key], root);

export function usedFiles(document = work.document) {
  const text = JSON.stringify(document);
  // A shapefile's other parts share its stem.
  const isNamed = (name) => [name, name.replace(/\.\w+$/, ".shp")].some((each) => text.includes(JSON.stringify(each)));
  return Object.entries(now.files).filter(([name]) => isNamed(name));
}

export const inputs = () => structuredClone({ document: work.document, units: work.units });
export const inputsKey = ({ document, units } = work) => JSON.stringify([document, units, usedFiles(document)]);
export const plotKey = () => inputsKey({ document: work.document.site ?? {} });
export const current = (answer) => (answer?.key === inputsKey() ? answer : null);
export const errors = () => [current(now.reading), current(now.refusal)].find((each) => each?.errors.length)?.errors ?? [];

// A doubt with choices at hand is a question, and no fault.
export const kindOf = ({ field, choices }) => (choices.length || now.reading.options?.[field] ? "question" : "fault");

export function set(path, value) {
  let node = work.document;
  for (const key of path.slice(0, -1)) {
    if (!Object.hasOwn(node, key) || typeof node[key] !== "object") {
      if (value == null) return;
      node[key] = {};
    }
    node = node[key];
  }
  if (value != null) node[path.at(-1)] = value;
  else if (Array.isArray(node)) node.splice(path.at(-1), 1);
  else delete node[path.at(-1)];
}

// `typing` names the key that is being typed in: the form then stays as it is, and one undo takes it all back.
export function edit(change, { typing = null } = {}) {
  if (!typing || now.history.at(-1)?.typing !== typing) {
    now.history = [...now.history.slice(-MOST_UNDONE), { inputs: inputs(), typing }];
  }
  change();
  changed(!typing);
}

export function undo() {
  if (!now.history.length) return;
  Object.assign(work, now.history.pop().inputs);
  changed(true);
}

// The new length comes first, and the form follows.
export function editAndSize(change) {
  now.history = [...now.history.slice(-MOST_UNDONE), { inputs: inputs() }];
  change();
  design({ isMove: true });
}

export const choose = (choice) =>
  edit(() => Object.entries(choice.changes).forEach(([path, value]) => set(path.split("."), value)));

function changed(isRebuilt) {
  if (now.running && !current(now.running)) cancel();
  if (now.outputs && !current(work.result)) stopOutputs();
  if (isRebuilt) announce("rebuild");
  announce("show");
  keep();
  clearTimeout(readTimer);
  readTimer = setTimeout(read, isRebuilt ? 0 : 400);
}

export async function call(path, method, body, signal) {
  const response = await fetch(path, { method, body, signal }).catch((error) => {
    throw signal?.aborted ? error : new Error(GONE);
  });
  if (!response.ok) throw new Error((await response.json().catch(() => null))?.errors[0].reason ?? GONE);
  return response;
}

export async function job(name, given, signal, onProgress) {
  try {
    const response = await call(`jobs/${name}`, "POST", JSON.stringify(given), signal);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let answer, rest = "";
    for (let part; !(part = await reader.read()).done; ) {
      const lines = (rest + part.value).split("\n");
      rest = lines.pop();
      for (const line of lines.map((each) => JSON.parse(each))) {
        if (line.progress) onProgress(line.progress);
        else answer = line;
      }
    }
    if (!answer) throw new Error(GONE);
    const { files, ...found } = answer;
    for (const [file, stamp] of Object.entries(files)) now.files[file] = Math.max(stamp, now.files[file] ?? 0);
    return found;
  } catch (error) {
    return signal?.aborted ? null : { errors: [{ field: "", reason: error.message, choices: [] }] };
  }
}

let keeping = null, isUnkept = false;

// One request at a time, so that an older state cannot overtake a newer one.
export function keep() {
  isUnkept = true;
  keeping ??= (async () => {
    while (isUnkept) {
      isUnkept = false;
      await call("state", "PUT", JSON.stringify(work)).catch((error) => toast(error.message));
    }
    keeping = null;
  })();
}

export const isKept = () => !keeping;

let readTimer, isReading = false;

export async function read() {
  if (isReading || now.running?.isMove) return;
  isReading = true;
  while (!current(now.reading)) {
    const key = inputsKey(), plot = plotKey();
    now.reading = { key, plot, ...(await job("read", inputs())) };
  }
  isReading = false;
  announce("read");
  announce("show");
}

export async function design({ isMove = false } = {}) {
  cancel();
  stopOutputs();
  const key = inputsKey(), stop = new AbortController();
  const running = (now.running = { key, stop, isMove, message: "designing", since: Date.now() });
  Object.assign(now, { tried: true, refusal: null });
  const asked = job("design", inputs(), stop.signal, (text) => (running.message = text));
  announce("show");
  const answer = await asked;
  if (isMove) setTimeout(() => (announce("rebuild"), keep()));
  if (now.running !== running) return;
  now.running = null;
  if (answer.errors.length) now.refusal = { key, ...answer };
  else work.result = { key, ...answer, before: isMove ? work.result?.headline : null };
  announce(answer.errors.length ? "refused" : "designed");
  announce("show");
  keep();
  read();
}

export function cancel() {
  now.running?.stop.abort();
  now.running = null;
}

// The report, pictures and exports of the current result.
export async function makeOutputs() {
  const result = current(work.result);
  if (!result || now.running || now.outputs?.id === result.id) return;
  stopOutputs();
  const outputs = (now.outputs = { id: result.id, stop: new AbortController() });
  Object.assign(outputs, await job("outputs", { ...inputs(), id: result.id }, outputs.stop.signal));
  announce("show");
}

function stopOutputs() {
  now.outputs?.stop.abort();
  now.outputs = null;
}
