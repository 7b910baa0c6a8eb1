// Node's protobuf library drops a key or an enum name that it does not know, and no server can see that.
// A result repeats the settings that arrived, so compare them with those that you sent.

// Bulk data, which a result sums up and does not repeat.
const BULK = /^(site\.(boundary|(underground_)?exclusions)|field\.positions|format_version)$|\b(notes|account|(extraction|heating|cooling|hot_water)_w)$/;

// The dotted keys of `sent` that `echoed` lacks, or holds with another value.
export function lost(sent, echoed, key = "") {
  if (sent == null || BULK.test(key)) return [];
  if (typeof sent === "object") {
    return Object.entries(sent).flatMap(([name, value]) => lost(value, echoed?.[name], key ? `${key}.${name}` : name));
  }
  const sameEnum = typeof sent === "string" && String(echoed).endsWith(`_${sent.toUpperCase()}`);
  return sent === echoed || sameEnum ? [] : [key];
}
