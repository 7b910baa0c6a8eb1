// The background map: web-mercator tiles from a server that the user has named.

import { fill, svg } from "./dom.js";

const EARTH_M = 6378137, FLATTENED = 0.00669438, RADIANS = Math.PI / 180;
const DEEPEST_ZOOM = 19, MOST_TILES = 100;

// A place, and the points 100 m east and north of it, as longitude and latitude.
export function anchorsAt([latitude, longitude]) {
  const w = Math.sqrt(1 - FLATTENED * Math.sin(latitude * RADIANS) ** 2);
  const east = (EARTH_M * Math.cos(latitude * RADIANS)) / w, north = (EARTH_M * (1 - FLATTENED)) / w ** 3;
  return [[longitude, latitude], [longitude + 100 / east / RADIANS, latitude], [longitude, latitude + 100 / north / RADIANS]];
}

export function tiles(layer, address, degrees, toPixels, box, pixelsPerMetre) {
  if (!address) return fill(layer);
  const worldM = 2 * Math.PI * EARTH_M * Math.cos(degrees[0][1] * RADIANS);
  const zoom = Math.min(Math.max(Math.round(Math.log2((worldM * pixelsPerMetre) / 256)), 0), DEEPEST_ZOOM);
  const onTiles = degrees.map(([longitude, latitude]) =>
    [longitude / 360 + 0.5, 0.5 - Math.asinh(Math.tan(latitude * RADIANS)) / (2 * Math.PI)].map((share) => share * 2 ** zoom));
  // Counted from a tile nearby, since browsers draw in single precision.
  const first = onTiles[0].map(Math.floor);
  const spanned = ([o, e, n]) => new DOMMatrix([e[0] - o[0], e[1] - o[1], n[0] - o[0], n[1] - o[1], ...o]);
  const toScreen = spanned([[0, 0], [100, 0], [0, 100]].map(toPixels))
    .multiply(spanned(onTiles.map((point) => point.map((value, i) => 256 * (value - first[i])))).inverse());
  const seen = [[0, 0], [box.width, 0], [0, box.height], [box.width, box.height]].map(([x, y]) => toScreen.inverse().transformPoint({ x, y }));
  const [columns, rows] = ["x", "y"].map((axis) => {
    const ends = seen.map((point) => Math.floor(point[axis] / 256)), least = Math.min(...ends);
    return Array.from({ length: Math.min(Math.max(...ends) - least + 1, MOST_TILES) }, (_, i) => least + i);
  });
  const present = new Map([...layer.children].map((image) => [image.dataset.tile, image]));
  for (const [x, y] of columns.flatMap((column) => rows.map((row) => [column, row])).slice(0, MOST_TILES)) {
    const href = address.replace("{z}", zoom).replace("{x}", first[0] + x).replace("{y}", first[1] + y), tile = `${href} ${x} ${y}`;
    if (!present.delete(tile)) layer.append(svg("image", { href, x: 256 * x, y: 256 * y, width: 256.5, height: 256.5, "data-tile": tile }));
  }
  for (const image of present.values()) image.remove();
  layer.setAttribute("transform", toScreen.toString());
}
