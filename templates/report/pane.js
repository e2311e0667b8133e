/* exported Pane, NEIGHBOURHOOD */
// One canvas: its camera, what moves that, and the painter's pictures under the marks.

/** Pixels per micrometre. */
const CLOSEST = 1;
/** Micrometres shown around a place that has no size. */
const NEIGHBOURHOOD = 8000;
/** Pixels that a finger may slip during a tap. */
const SLIP = 6;
/** The longer side, in pixels, of the map that shows where on the board the camera is. */
const MAP = 44;

class Pane {
  /** @type {Camera} */
  camera = { x: 0, y: 0, scale: 1, width: 0, height: 0, mirrored: false };
  /** @type {Stage | null} */
  stage = null;
  /** @type {(at: XY) => void} */
  onPick = () => {};
  onDrawn = () => {};
  /** @type {Map<number, XY>} */
  fingers = new Map();
  travel = 0;
  frame = 0;
  /**
   * What the camera keeps in sight when the window changes, until the user moves it.
   * @type {Framing | null}
   */
  framing = null;

  /**
   * @param {HTMLElement} figure
   * @param {Painter} painter
   * @param {Box} box
   */
  constructor(figure, painter, box) {
    this.figure = figure;
    this.box = box;
    this.canvas = /** @type {HTMLCanvasElement} */ (figure.querySelector("canvas"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.pictures = new Pictures(painter, box, () => this.redraw());
    new ResizeObserver(() => this.update()).observe(this.canvas);
    this.listen();
    this.fit();
  }

  /** @param {Stage | null} stage */
  show(stage) {
    this.stage = stage;
    this.figure.hidden = !stage;
    this.camera.mirrored = stage?.mirrored ?? false;
    /** @type {HTMLElement} */ (this.figure.querySelector("figcaption")).textContent = stage?.caption ?? "";
    this.update();
  }

  fit() {
    this.look({ box: this.box, room: 1.04, least: NEIGHBOURHOOD });
  }

  /** @param {Framing} framing */
  look(framing) {
    this.framing = framing;
    this.update();
  }

  /** @param {Framing} framing */
  aim({ box, room, least }) {
    const { camera } = this;
    const [across, up] = [box[2] - box[0], box[3] - box[1]].map((length) => Math.max(length * room, least));
    // The caption takes the top of the pane.
    camera.scale = Math.min(Math.max(camera.width - 8, 1) / across, Math.max(camera.height - 24, 1) / up);
    [camera.x, camera.y] = middle(box);
    camera.y += 8 / camera.scale;
  }

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    const { camera } = this;
    [camera.x, camera.y] = toBoard(camera, [camera.width / 2 - dx, camera.height / 2 - dy]);
    this.framing = null;
    this.update();
  }

  /**
   * @param {number} factor
   * @param {XY} about
   */
  zoom(factor, about = [this.camera.width / 2, this.camera.height / 2]) {
    const fixed = toBoard(this.camera, about);
    const farthest = 100 / Math.max(this.box[2] - this.box[0], this.box[3] - this.box[1], NEIGHBOURHOOD);
    this.camera.scale = Math.min(Math.max(this.camera.scale * factor, farthest), CLOSEST);
    const [x, y] = toScreen(this.camera, fixed);
    this.pan(about[0] - x, about[1] - y);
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
      const tapped = fingers.delete(event.pointerId) && this.travel < SLIP && event.button === 0;
      if (tapped) this.onPick(toBoard(this.camera, [event.offsetX, event.offsetY]));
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
    const [x, y] = toBoard(this.camera, to).map((length) => (length / 1000).toFixed(3));
    byId("pointer").textContent = `X ${x}   Y ${y} mm`;
    const from = this.fingers.get(finger);
    if (!from) return;
    this.fingers.set(finger, to);
    this.travel += distance(to, from);
    const other = [...this.fingers.values()].find((point) => point !== to);
    if (other) this.zoom(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), other);
    else this.pan(to[0] - from[0], to[1] - from[1]);
  }

  update() {
    const { camera, stage, canvas } = this;
    Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight });
    if (!stage || camera.width === 0 || camera.height === 0) return;
    if (this.framing) this.aim(this.framing);
    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    this.pictures.want(stage.look, stage.light, { ...camera, width, height, scale: camera.scale * devicePixelRatio });
    canvas.ariaBusy = "true";
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  draw() {
    const { canvas, pen, camera, stage } = this;
    if (!stage) return;
    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.resetTransform();
    pen.clearRect(0, 0, width, height);
    this.pictures.list.forEach((picture) => this.drawPicture(picture));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    new Easel(pen, camera).draw(stage.markup);
    this.drawMap();
    canvas.ariaBusy = String(!this.pictures.isCurrent);
    this.onDrawn();
  }

  /** @param {Picture} picture */
  drawPicture({ bitmap, camera }) {
    const [x, y] = toScreen(this.camera, [camera.x, camera.y]).map((length) => length * devicePixelRatio);
    const zoom = (this.camera.scale * devicePixelRatio) / camera.scale;
    this.pen.setTransform(camera.mirrored === this.camera.mirrored ? zoom : -zoom, 0, 0, zoom, x, y);
    this.pen.clearRect(-camera.width / 2, -camera.height / 2, camera.width, camera.height);
    this.pen.drawImage(bitmap, -camera.width / 2, -camera.height / 2);
  }

  /** From close up, one capacitor looks like any other. */
  drawMap() {
    const { pen, camera, box } = this;
    const [across, up] = [box[2] - box[0], box[3] - box[1]];
    if (across * camera.scale < 1.5 * camera.width && up * camera.scale < 1.5 * camera.height) return;
    const scale = MAP / Math.max(across, up);
    const [[x, y], width, height] = [middle(box), across * scale, up * scale];
    const map = { x, y, scale, width, height, mirrored: camera.mirrored };
    const [left, top] = toScreen(map, toBoard(camera, [0, 0]));
    pen.save();
    pen.translate(camera.width - width - 6, 6);
    pen.beginPath();
    pen.rect(0, 0, width, height);
    Object.assign(pen, { fillStyle: "#0f1218dd", strokeStyle: "#aab3c2", lineWidth: 1 }).fill();
    pen.stroke();
    pen.clip();
    const [wide, high] = [camera.width, camera.height].map((length) => Math.max((length / camera.scale) * scale, 3));
    Object.assign(pen, { fillStyle: "#aab3c2" }).fillRect(left, top, wide, high);
    pen.restore();
  }
}
