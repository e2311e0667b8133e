/* exported Easel, PART_KEY */
// Draws parts, marks and their labels over the picture of the board.

const PART = "#e6e9ef";
const CHOSEN = "#35e0ff";
const PLACED = "#3ddc6f";
const UNFITTED = "#aab3c2";
const PIN = "#ff3b30";
const POLE = "#a83cf0";

/** @type {[string, string][]} */
const PART_KEY = [
  [CHOSEN, "chosen"],
  [PLACED, "placed"],
  [PIN, "pin 1"],
  [POLE, "K cathode, + plus"],
  [UNFITTED, "✕ not fitted"],
];

/** Pixels; a smaller part is only a box. */
const DETAILED = 10;
/** The radius of a dot that holds a sign. */
const SIGNED = 5.5;
const LINE_HEIGHT = 13;
/** More labels than this in sight cannot be read anyway. */
const MOST_LABELS = 300;
/** More labels beside their parts would hide the board. */
const MOST_BESIDE = 60;
/** Among parts, more labels of marks than this would hide what is chosen. */
const FEW_LABELS = 8;

/**
 * A label lies within its box if that is `within` times as long, and else beside it, unless it is `optional`.
 * @typedef {{ text: string, box: Box, within?: number, optional?: boolean }} Label
 */

class Easel {
  /**
   * The boxes of the labels so far, on the screen.
   * @type {Box[]}
   */
  taken = [];
  /**
   * Those of the parts. A label on one of them would seem to be its name.
   * @type {Box[]}
   */
  bodies = [];
  /** @type {{ at: XY, radius: number, sign: string }[]} */
  dots = [];

  /**
   * @param {CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D} pen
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
      PART,
      "#0f121855",
    );
    const ofMarks = this.marks(marks, 1.5);
    // Over a fault, the part is only an outline.
    const groups = [
      this.parts(chosen, isPlaced, CHOSEN, parts.length > 0 ? `${CHOSEN}66` : undefined),
      this.marks(own, 2.5),
    ];
    if (parts.length === 0 || ofMarks.length <= FEW_LABELS) groups.push(ofMarks);
    groups.push(others);
    this.dots.forEach((dot) => this.dot(dot));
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

  /** @type {(parts: Placed[], isPlaced: Markup["isPlaced"], color: string, fill?: string) => Label[]} */
  parts(parts, isPlaced, color, fill) {
    const [bodies, placed, unfitted, sketches, halos] = Array.from({ length: 5 }, () => new Path2D());
    const areChosen = color === CHOSEN;
    const names = [];
    for (const part of parts) {
      const corners = this.onScreen(part.corners);
      const box = around(corners);
      if (!this.isInSight(box)) continue;
      const isSmall = Math.max(box[2] - box[0], box[3] - box[1]) < DETAILED;
      trace(!part.fitted ? unfitted : fill && isPlaced(part) ? placed : bodies, [...corners, corners[0]]);
      if (areChosen && isSmall) circle(halos, middle(box), DETAILED * 0.7);
      if (!areChosen && isSmall) continue;
      names.push({ text: part.name, box });
      this.bodies.push(box);
      if (!part.fitted) {
        trace(unfitted, [corners[0], corners[2]]);
        trace(unfitted, [corners[1], corners[3]]);
      } else if (fill && !isSmall) {
        for (const line of part.shape?.sketch ?? []) trace(sketches, this.onScreen(line.map(part.place)));
        if (part.dot) this.addDot(part.dot, areChosen);
      }
    }
    const edge = areChosen ? 2 : 1;
    this.paint(sketches, areChosen ? CHOSEN : `${PART}99`, 1);
    this.paint(bodies, color, edge, fill);
    this.paint(placed, areChosen ? CHOSEN : PLACED, edge, `${PLACED}88`);
    this.paint(unfitted, areChosen ? CHOSEN : UNFITTED, edge, fill && "#0f1218aa");
    this.paint(halos, CHOSEN, 2);
    const optional = !areChosen || names.length > MOST_BESIDE;
    // Its own name must not hide a chosen part.
    return names.map((name) => ({ ...name, optional, within: optional ? 1 : 2 }));
  }

  /** @type {(dot: NonNullable<Placed["dot"]>, isChosen: boolean) => void} */
  addDot({ at, diameter, sign }, isChosen) {
    const radius = Math.max((diameter * this.camera.scale) / 2, sign ? SIGNED : isChosen ? 4 : 2);
    this.dots.push({ at: toScreen(this.camera, at), radius, sign });
  }

  /** @param {Easel["dots"][number]} dot */
  dot({ at, radius, sign }) {
    const disc = new Path2D();
    circle(disc, at, radius);
    this.paint(disc, "#fff", 1, sign ? POLE : PIN);
    if (!sign) return;
    this.taken.push(square(at, radius));
    this.pen.save();
    this.pen.translate(at[0], at[1] + 0.5);
    Object.assign(this.pen, { fillStyle: "#fff", font: "700 9px system-ui, sans-serif" }).fillText(sign, 0, 0);
    this.pen.restore();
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
   * At the first of its places that no other label has, and if it can be, no part; nowhere if all are taken.
   * @param {Label} label
   */
  write({ text, box, within = Infinity, optional }) {
    const { pen } = this;
    const [[left, top, right, bottom], [x, y]] = [box, middle(box)];
    const [long, high] = [pen.measureText(text).width / 2 + 1, LINE_HEIGHT / 2];
    /** @type {(x: number, y: number, across: number, up: number) => Box} */
    const room = (x, y, across, up) => [x - across, y - up, x + across, y + up];
    /** @type {(along: number, across: number) => boolean} */
    const fits = (along, across) => 2 * long * within <= along + 4 && LINE_HEIGHT <= across + 5;
    const inside = [];
    if (fits(right - left, bottom - top)) inside.push(room(x, y, long, high));
    const upright = room(x, y, high, long);
    if (fits(bottom - top, right - left)) inside.push(upright);
    const [dx, dy] = [long + 4, high + 3];
    const centres = optional
      ? []
      : [
          [right + dx, y],
          [x, top - dy],
          [x, bottom + dy],
          [left - dx, y],
        ];
    const beside = centres.map(([x, y]) => room(x, y, long, high));
    const isOffParts = (/** @type {Box} */ place) => !this.bodies.some((body) => meet(body, place));
    const place = [...inside, ...beside.filter(isOffParts), ...beside].find((own) => this.isFree(own));
    if (!place) return;
    this.taken.push(place);
    pen.save();
    pen.translate(...middle(place));
    if (place === upright) pen.rotate(-Math.PI / 2);
    Object.assign(pen, { fillStyle: "#fff", strokeStyle: "#000", lineWidth: 3 });
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }

  /** @param {Box} place */
  isFree(place) {
    const isCut = place[0] < 0 || place[1] < 0 || place[2] > this.camera.width || place[3] > this.camera.height;
    return !isCut && !this.taken.some((other) => meet(other, place));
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
