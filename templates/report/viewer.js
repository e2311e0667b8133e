/* exported Viewer */
// The canvas: the camera, what moves it, and the marks over the painter's pictures.

/** @type {Record<Tone, string>} */
const TONES = { plain: "#7cc4ff", good: "#5be39a", doubtful: "#ffc247", bad: "#ff5c5c" };
/** Pixels per micrometre. */
const CLOSEST = 1;
/** Micrometres shown around a place that has no size. */
const NEIGHBOURHOOD = 8000;
/** Labels are drawn once so few marks are in sight. */
const LABELLED = 40;

/** Milliseconds that the page counts as loading, at most. */
const PATIENCE = 5000;

/**
 * Keeps the page loading until the function that this returns is called. The board is painted in a worker, and a
 * screenshot or print made on load would lack it.
 * @returns {() => void}
 */
function holdLoadEvent() {
  const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { hidden: true }));
  frame.contentDocument?.open();
  const release = () => {
    frame.contentDocument?.close();
    frame.remove();
  };
  setTimeout(release, PATIENCE);
  return release;
}

class Viewer {
  /** @type {Camera} */
  camera = { x: 0, y: 0, scale: 1, width: 0, height: 0, mirrored: false };
  /** @type {Look | null} */
  look = null;
  /** @type {Light | null} */
  light = null;
  /** @type {Mark[]} */
  marks = [];
  /** @type {Box | null} */
  spot = null;
  /** @type {(at: XY) => void} */
  onPick = () => {};
  /** @type {Map<number, XY>} */
  fingers = new Map();
  travel = 0;
  frame = 0;
  /** The camera follows the window's size until the user moves it. */
  fitted = true;
  loaded = holdLoadEvent();

  /**
   * @param {Painter} painter
   * @param {Box} box
   */
  constructor(painter, box) {
    this.box = box;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("board"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.pictures = new Pictures(painter, box, () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    this.listen();
  }

  resize() {
    Object.assign(this.camera, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    if (this.fitted) this.fit();
    else this.update();
  }

  fit() {
    this.frameBox(this.box, 1.04);
    this.fitted = true;
  }

  /**
   * Shows a box in the part of the canvas that the controls leave free.
   * @param {Box} box
   * @param {number} room
   */
  frameBox([left, bottom, right, top], room = 1.5) {
    const { camera } = this;
    const switches = /** @type {HTMLDetailsElement} */ (byId("layers"));
    const covered = switches.open ? switches.offsetWidth + 10 : 0;
    const [across, up] = [right - left, top - bottom].map((length) => Math.max(length * room, NEIGHBOURHOOD));
    camera.scale = Math.min(Math.max(camera.width - covered - 16, 40) / across, Math.max(camera.height - 88, 40) / up);
    camera.x = (left + right) / 2 - ((camera.mirrored ? -1 : 1) * covered) / 2 / camera.scale;
    camera.y = (bottom + top) / 2 + 10 / camera.scale;
    this.fitted = false;
    this.update();
  }

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    const { camera } = this;
    [camera.x, camera.y] = this.toBoard([camera.width / 2 - dx, camera.height / 2 - dy]);
    this.fitted = false;
    this.update();
  }

  /**
   * @param {number} factor
   * @param {XY} about
   */
  zoom(factor, about = [this.camera.width / 2, this.camera.height / 2]) {
    const fixed = this.toBoard(about);
    const farthest = 100 / Math.max(this.box[2] - this.box[0], this.box[3] - this.box[1], NEIGHBOURHOOD);
    this.camera.scale = Math.min(Math.max(this.camera.scale * factor, farthest), CLOSEST);
    const [x, y] = this.toScreen(fixed);
    this.pan(about[0] - x, about[1] - y);
  }

  /** @type {(point: XY) => XY} */
  toScreen([x, y]) {
    const { scale, width, height, mirrored } = this.camera;
    return [width / 2 + (x - this.camera.x) * (mirrored ? -scale : scale), height / 2 - (y - this.camera.y) * scale];
  }

  /** @type {(point: XY) => XY} */
  toBoard([x, y]) {
    const { scale, width, height, mirrored } = this.camera;
    return [this.camera.x + (x - width / 2) / (mirrored ? -scale : scale), this.camera.y - (y - height / 2) / scale];
  }

  listen() {
    const { canvas, fingers } = this;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      if (fingers.size === 0) this.travel = 0;
      fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
    };
    canvas.onpointermove = (event) => this.drag(event.pointerId, [event.offsetX, event.offsetY]);
    canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
    canvas.onpointerup = (event) => {
      const tapped = fingers.delete(event.pointerId) && this.travel < 4 && event.button === 0;
      if (tapped) this.onPick(this.toBoard([event.offsetX, event.offsetY]));
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as a wheel with Ctrl, in small steps.
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      this.zoom(Math.exp(-Math.max(-300, Math.min(pixels, 300)) / 400), [event.offsetX, event.offsetY]);
    };
    canvas.onkeydown = (event) => {
      /** @type {Record<string, XY | undefined>} */
      const steps = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
      const step = steps[event.key];
      if (!step) return;
      event.preventDefault();
      this.pan(...step);
    };
  }

  /** @type {(finger: number, to: XY) => void} */
  drag(finger, to) {
    const [x, y] = this.toBoard(to).map((length) => (length / 1000).toFixed(3));
    byId("pointer").textContent = `X ${x}   Y ${y} mm`;
    const from = this.fingers.get(finger);
    if (!from) return;
    this.fingers.set(finger, to);
    this.travel += Math.hypot(to[0] - from[0], to[1] - from[1]);
    const other = [...this.fingers.values()].find((point) => point !== to);
    /** @type {(a: XY, b: XY) => number} */
    const span = (a, b) => Math.max(Math.hypot(a[0] - b[0], a[1] - b[1]), 1);
    if (other) this.zoom(span(to, other) / span(from, other), other);
    else this.pan(to[0] - from[0], to[1] - from[1]);
  }

  /** To be called after any change of camera, look, light or marks. */
  update() {
    const { camera, look } = this;
    if (!look || camera.width === 0 || camera.height === 0) return;
    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    this.pictures.want(look, this.light, { ...camera, width, height, scale: camera.scale * devicePixelRatio });
    this.canvas.ariaBusy = "true";
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  draw() {
    const { canvas, pen, camera } = this;
    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.resetTransform();
    pen.clearRect(0, 0, width, height);
    this.pictures.list.forEach((picture) => this.drawPicture(picture));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.drawMarks();
    if (this.spot) this.drawSpot(this.spot);
    this.drawRuler();
    canvas.ariaBusy = String(!this.pictures.isCurrent);
    if (this.pictures.isCurrent) this.loaded();
  }

  /** @param {Picture} picture */
  drawPicture({ bitmap, camera }) {
    const [x, y] = this.toScreen([camera.x, camera.y]).map((length) => length * devicePixelRatio);
    const zoom = (this.camera.scale * devicePixelRatio) / camera.scale;
    this.pen.setTransform(camera.mirrored === this.camera.mirrored ? zoom : -zoom, 0, 0, zoom, x, y);
    this.pen.clearRect(-camera.width / 2, -camera.height / 2, camera.width, camera.height);
    this.pen.drawImage(bitmap, -camera.width / 2, -camera.height / 2);
  }

  drawMarks() {
    const { pen, camera } = this;
    /** @type {{ label: string, x: number, y: number }[]} */
    const labels = [];
    pen.lineWidth = 1.5;
    for (const { at, diameter, outlines, label, tone } of this.marks) {
      const [x, y] = this.toScreen(at);
      const radius = Math.max(((diameter ?? 0) * camera.scale) / 2, diameter ? 2 : 6);
      const inSight = x > -radius && y > -radius && x < camera.width + radius && y < camera.height + radius;
      if (!inSight && !outlines) continue;
      if (inSight && label) labels.push({ label, x: x + radius + 3, y: y + 4 });
      pen.beginPath();
      if (diameter) pen.arc(x, y, radius, 0, 2 * Math.PI);
      else if (diameter === 0)
        this.trace(
          [
            [x - 5, y - 5],
            [x + 5, y + 5],
          ],
          [
            [x - 5, y + 5],
            [x + 5, y - 5],
          ],
        );
      for (const outline of outlines ?? []) this.trace(outline.map((point) => this.toScreen(point)));
      pen.strokeStyle = TONES[tone];
      pen.stroke();
    }
    Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: "#fff", strokeStyle: "#000", lineWidth: 3 });
    pen.lineJoin = "round";
    for (const { label, x, y } of labels.length <= LABELLED ? labels : []) {
      pen.strokeText(label, x, y);
      pen.fillText(label, x, y);
    }
  }

  /** @param {XY[][]} lines */
  trace(...lines) {
    for (const line of lines) line.forEach(([x, y], index) => (index ? this.pen.lineTo(x, y) : this.pen.moveTo(x, y)));
  }

  /** @param {Box} box */
  drawSpot([left, bottom, right, top]) {
    const [x, y] = this.toScreen([(left + right) / 2, (bottom + top) / 2]);
    const [across, up] = [right - left, top - bottom].map((length) => length * this.camera.scale + 44);
    this.pen.beginPath();
    this.pen.roundRect(x - across / 2, y - up / 2, across, up, 22);
    Object.assign(this.pen, { strokeStyle: "#000", lineWidth: 5 }).stroke();
    Object.assign(this.pen, { strokeStyle: "#fff", lineWidth: 2 }).stroke();
  }

  drawRuler() {
    const most = 130 / this.camera.scale;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
    byId("ruler").style.width = `${length * this.camera.scale}px`;
    byId("ruler").textContent = `${length / 1000} mm`;
  }
}
