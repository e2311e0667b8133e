/* exported byId, make, TONES, BACKGROUND, around, middle, distance, toScreen, toBoard */
// What all of the page's scripts use.

/** @type {Record<Tone, string>} */
const TONES = { plain: "#7cc4ff", good: "#5be39a", doubtful: "#ffc247", bad: "#ff5c5c" };
const BACKGROUND = "#0f1218";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @type {(points: XY[]) => Box} */
function around(points) {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
  }
  return [left, bottom, right, top];
}

/** @type {(box: Box) => XY} */
const middle = ([left, bottom, right, top]) => [(left + right) / 2, (bottom + top) / 2];

/** @type {(a: XY, b: XY) => number} */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(camera: Camera, point: XY) => XY} */
function toScreen({ x, y, scale, width, height, mirrored }, point) {
  return [width / 2 + (point[0] - x) * (mirrored ? -scale : scale), height / 2 - (point[1] - y) * scale];
}

/** @type {(camera: Camera, pixel: XY) => XY} */
function toBoard({ x, y, scale, width, height, mirrored }, pixel) {
  return [x + (pixel[0] - width / 2) / (mirrored ? -scale : scale), y - (pixel[1] - height / 2) / scale];
}
