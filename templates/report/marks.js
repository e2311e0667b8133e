/* exported Easel, PART_KEY */
// Draws parts, marks and their labels over the picture of the board.

const PART = "#e6e9ef";
const CHOSEN = "#35e0ff";
const PLACED = "#3ddc6f";
const UNFITTED = "#aab3c2";
const PIN = "#ff3b30";

/** @type {[string, string][]} */
const PART_KEY = [
  [CHOSEN, "chosen"],
  [PLACED, "placed"],
  [PIN, "pin 1 (K cathode, + plus)"],
  [UNFITTED, "✕ not fitted"],
];

/** Pixels; a smaller part is only a box. */
const DETAILED = 10;
const LINE_HEIGHT = 13;
/** More labels than this in sight cannot be read anyway. */
const MOST_LABELS = 300;
/** More labels beside their parts would hide the board. */
const MOST_BESIDE = 60;
/** Among parts, more labels of marks than this would hide what is chosen. */
const FEW_LABELS = 8;

/**
 * A label lies beside its box or, if it may, within. One that is `optional` is only drawn within.
 * @typedef {{ text: string, box: Box, within?: boolean, optional?: boolean }} Label
 */

class Easel {
  /**
   * The boxes of the labels so far, on the screen.
   * @type {Box[]}
   */
  taken = [];

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   */
  constructor(pen, camera) {
    this.pen = pen;
    this.camera = camera;
    Object.assign(pen, { font: "600 11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    pen.lineJoin = "round";
  }

  /**
   * What is chosen has the first claim to room for its labels.
   * @param {Markup} markup
   */
  draw({ parts, chosen, isPlaced, marks, own, spot }) {
    if (parts.length > 0) this.dim();
    const isChosen = new Set(chosen);
    const others = this.parts(
      parts.filter((part) => !isChosen.has(part)),
      isPlaced,
      false,
    );
    const ofMarks = this.marks(marks, 1.5);
    const groups = [this.parts(chosen, isPlaced, true), this.marks(own, 2.5)];
    if (parts.length === 0 || ofMarks.length <= FEW_LABELS) groups.push(ofMarks);
    groups.push(others);
    if (spot) this.spot(spot);
    const written = new Set();
    for (const label of groups.flatMap((labels) => (labels.length <= MOST_LABELS ? labels : []))) {
      const key = `${label.text} ${label.box}`;
      if (!written.has(key)) this.write(label);
      written.add(key);
    }
  }

  /** The board's own lettering would drown the parts' outlines. */
  dim() {
    const { pen, camera } = this;
    Object.assign(pen, { fillStyle: "#0f121866", globalCompositeOperation: "source-atop" });
    pen.fillRect(0, 0, camera.width, camera.height);
    pen.globalCompositeOperation = "source-over";
  }

  /** @type {(parts: Placed[], isPlaced: Markup["isPlaced"], areChosen: boolean) => Label[]} */
  parts(parts, isPlaced, areChosen) {
    const [bodies, placed, unfitted, sketches, pins, halos] = Array.from({ length: 6 }, () => new Path2D());
    /** @type {Label[][]} */
    const [signs, names] = [[], []];
    for (const part of parts) {
      const corners = part.corners.map((corner) => toScreen(this.camera, corner));
      const box = around(corners);
      if (!this.isInSight(box)) continue;
      const size = Math.max(box[2] - box[0], box[3] - box[1]);
      trace(!part.fitted ? unfitted : isPlaced(part) ? placed : bodies, [...corners, corners[0]]);
      if (areChosen && size < DETAILED) circle(halos, middle(box), DETAILED * 0.7);
      if (!areChosen && size < DETAILED) continue;
      names.push({ text: part.name, box, within: true });
      if (!part.fitted) {
        trace(unfitted, [corners[0], corners[2]]);
        trace(unfitted, [corners[1], corners[3]]);
      } else if (size >= DETAILED) {
        for (const line of part.shape?.sketch ?? []) trace(sketches, this.onScreen(line.map(part.place)));
        signs.push(...this.polarity(part, pins, areChosen));
      }
    }
    const edge = areChosen ? 2 : 1;
    this.paint(sketches, areChosen ? CHOSEN : `${PART}99`, 1);
    this.paint(bodies, areChosen ? CHOSEN : PART, edge, areChosen ? `${CHOSEN}66` : "#0f121855");
    this.paint(placed, areChosen ? CHOSEN : PLACED, edge, `${PLACED}88`);
    this.paint(unfitted, areChosen ? CHOSEN : UNFITTED, edge, "#0f1218aa");
    this.paint(halos, CHOSEN, 2);
    this.paint(pins, "#fff", 1, PIN);
    const optional = !areChosen || names.length > MOST_BESIDE;
    return [...signs, ...names.map((name) => ({ ...name, optional }))];
  }

  /**
   * Adds the dot of pin 1 to `pins`.
   * @type {(part: Placed, pins: Path2D, isChosen: boolean) => Label[]}
   */
  polarity({ pin, pole }, pins, isChosen) {
    const radius = Math.max(((pin?.[1] ?? 0) * this.camera.scale) / 2, isChosen ? 4 : 2);
    if (pin) circle(pins, toScreen(this.camera, pin[0]), radius);
    if (!pole) return [];
    return [{ text: pole[1], box: square(toScreen(this.camera, pole[0]), radius), within: true, optional: !isChosen }];
  }

  /** @type {(marks: Mark[], width: number) => Label[]} */
  marks(marks, width) {
    /** @type {Map<Tone, Path2D>} */
    const paths = new Map();
    const labels = [];
    for (const { at, diameter, outlines = [], label, tone } of marks) {
      const [x, y] = toScreen(this.camera, at);
      const radius = diameter ? Math.max((diameter * this.camera.scale) / 2, 2) : 5;
      const lines = outlines.map((line) => this.onScreen(line));
      const box = lines.length > 0 ? around(lines.flat()) : square([x, y], radius);
      if (!this.isInSight(box)) continue;
      const path = paths.get(tone) ?? new Path2D();
      paths.set(tone, path);
      if (diameter) circle(path, [x, y], radius);
      if (diameter === 0) {
        for (const side of [radius, -radius]) {
          path.moveTo(x - radius, y - side);
          path.lineTo(x + radius, y + side);
        }
      }
      for (const line of lines) trace(path, line);
      if (label) labels.push({ text: label, box });
    }
    for (const [tone, path] of paths) {
      this.paint(path, "#0009", width + 2);
      this.paint(path, TONES[tone], width);
    }
    return labels;
  }

  /** @param {Box} box */
  spot([left, bottom, right, top]) {
    const [x, y] = toScreen(this.camera, middle([left, bottom, right, top]));
    const [across, up] = [right - left, top - bottom].map((length) => length * this.camera.scale + 44);
    const ring = new Path2D();
    ring.roundRect(x - across / 2, y - up / 2, across, up, 22);
    this.paint(ring, "#000", 5);
    this.paint(ring, "#fff", 2);
  }

  /**
   * At the first of its places that no other label has; nowhere if all are taken.
   * @param {Label} label
   */
  write({ text, box, within, optional }) {
    const { pen } = this;
    const [[left, top, right, bottom], [x, y]] = [box, middle(box)];
    const length = pen.measureText(text).width + 2;
    /** @type {{ at: XY, upright?: boolean }[]} */
    const places = [];
    if (within && length <= right - left + 4 && LINE_HEIGHT <= bottom - top + 5) places.push({ at: [x, y] });
    if (within && length <= bottom - top + 4 && LINE_HEIGHT <= right - left + 5)
      places.push({ at: [x, y], upright: true });
    if (!optional) {
      const [dx, dy] = [length / 2 + 4, LINE_HEIGHT / 2 + 3];
      places.push({ at: [right + dx, y] }, { at: [x, top - dy] }, { at: [x, bottom + dy] }, { at: [left - dx, y] });
    }
    for (const { at, upright } of places) {
      const [dx, dy] = upright ? [LINE_HEIGHT / 2, length / 2] : [length / 2, LINE_HEIGHT / 2];
      /** @type {Box} */
      const room = [at[0] - dx, at[1] - dy, at[0] + dx, at[1] + dy];
      const isCut = room[0] < 0 || room[1] < 0 || room[2] > this.camera.width || room[3] > this.camera.height;
      if (isCut || this.taken.some((other) => meet(other, room))) continue;
      this.taken.push(room);
      pen.save();
      pen.translate(...at);
      if (upright) pen.rotate(-Math.PI / 2);
      Object.assign(pen, { fillStyle: "#fff", strokeStyle: "#000", lineWidth: 3 });
      pen.strokeText(text, 0, 0);
      pen.fillText(text, 0, 0);
      pen.restore();
      return;
    }
  }

  /** @type {(path: Path2D, line: string, width: number, fill?: string) => void} */
  paint(path, line, width, fill) {
    if (fill) Object.assign(this.pen, { fillStyle: fill }).fill(path);
    Object.assign(this.pen, { strokeStyle: line, lineWidth: width }).stroke(path);
  }

  /** @param {XY[]} line */
  onScreen(line) {
    return line.map((point) => toScreen(this.camera, point));
  }

  /** @param {Box} box */
  isInSight(box) {
    return meet(box, [0, 0, this.camera.width, this.camera.height]);
  }
}

/** @type {(a: Box, b: Box) => boolean} */
const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** @type {(at: XY, radius: number) => Box} */
const square = ([x, y], radius) => [x - radius, y - radius, x + radius, y + radius];

/** @type {(path: Path2D, line: XY[]) => void} */
function trace(path, line) {
  line.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
}

/** @type {(path: Path2D, at: XY, radius: number) => void} */
function circle(path, [x, y], radius) {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}
