/* exported unpackSheet, overlaps, unite */
// Reads the artwork that src/report/sheet.rs packs.

/**
 * A stroke if it has a width, else a fill. The path is drawn moved by `at`, which only flashes have.
 * @typedef {{ path: Path2D, box: Box, at: XY | null, width: number, conductor: number }} Figure
 */

const [CONDUCTOR, WIDTH, STROKE, FILL, SHAPE, FLASH] = [0, 1, 2, 3, 4, 5];
const [LINE, CLOCKWISE] = [0, 2];

/** @type {(a: Box, b: Box) => boolean} */
const overlaps = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** @type {(a: Box, b: Box) => Box} */
const unite = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];

class SheetReader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.offset = 0;
    this.x = 0;
    this.y = 0;
  }

  number() {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.offset++];
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  signed() {
    const value = this.number();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  move() {
    this.x += this.signed();
    this.y += this.signed();
  }

  /** @param {number} count */
  paths(count) {
    const path = new Path2D();
    /** @type {Box} */
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 0; i < count; i++) this.trace(path, box);
    return { path, box };
  }

  /**
   * @param {Path2D} path
   * @param {Box} box
   */
  trace(path, box) {
    const head = this.number();
    const [edges, hasArcs] = [head >> 1, head & 1];
    this.move();
    path.moveTo(this.x, this.y);
    include(box, this.x, this.y, 0);
    // A round pen leaves a dot only if it moves.
    if (edges === 0) path.lineTo(this.x + 0.5, this.y);
    for (let i = 0; i < edges; i++) {
      const kind = hasArcs ? this.number() : LINE;
      const { x, y } = this;
      this.move();
      if (kind === LINE) {
        path.lineTo(this.x, this.y);
        include(box, this.x, this.y, 0);
      } else {
        const [cx, cy] = [x + this.signed(), y + this.signed()];
        const [from, to] = [Math.atan2(y - cy, x - cx), Math.atan2(this.y - cy, this.x - cx)];
        path.arc(cx, cy, Math.hypot(x - cx, y - cy), from, to, kind === CLOCKWISE);
        // An arc is at most half a turn, so the circle over its chord holds it.
        include(box, (x + this.x) / 2, (y + this.y) / 2, Math.hypot(this.x - x, this.y - y) / 2);
      }
    }
  }

  figures() {
    /** @type {Figure[]} */
    const figures = [];
    const shapes = [];
    let [conductor, width] = [-1, 0];
    while (this.offset < this.bytes.length) {
      const order = this.number();
      if (order === CONDUCTOR) conductor = this.number() - 1;
      else if (order === WIDTH) width = this.number();
      else if (order === SHAPE) shapes.push(this.paths(this.number()));
      else if (order === FILL) figures.push({ ...this.paths(this.number()), at: null, width: 0, conductor });
      else if (order === STROKE) {
        const { path, box } = this.paths(1);
        const r = width / 2;
        figures.push({ path, box: [box[0] - r, box[1] - r, box[2] + r, box[3] + r], at: null, width, conductor });
      } else if (order === FLASH) {
        const { path, box } = shapes[this.number()];
        this.move();
        const { x, y } = this;
        figures.push({ path, box: [box[0] + x, box[1] + y, box[2] + x, box[3] + y], at: [x, y], width: 0, conductor });
      }
    }
    return figures;
  }
}

/** @type {(box: Box, x: number, y: number, radius: number) => void} */
function include(box, x, y, radius) {
  box[0] = Math.min(box[0], x - radius);
  box[1] = Math.min(box[1], y - radius);
  box[2] = Math.max(box[2], x + radius);
  box[3] = Math.max(box[3], y + radius);
}

/** @param {string} base64 */
async function unpackSheet(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new SheetReader(new Uint8Array(await new Response(stream).arrayBuffer())).figures();
}
