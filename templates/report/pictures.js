/* exported Painter, Pictures */
// The page's end of the painter: asking for pictures, and keeping those that stand in while the next is drawn.

/** @typedef {{ bitmap: ImageBitmap, camera: Camera, key: string }} Picture */

/** Milliseconds that the camera must rest before a slow picture is drawn again. */
const REST = 120;
/** The longer side, in pixels, of the picture that fills the gaps while the board is dragged. */
const OVERVIEW = 1400;

class Painter {
  /** @param {Scene} scene */
  constructor(scene) {
    const source = new Blob([byId("painter").textContent ?? ""], { type: "text/javascript" });
    this.worker = new Worker(URL.createObjectURL(source));
    this.ask("load", { scene, sheets: JSON.parse(byId("sheets").textContent ?? "") });
  }

  /**
   * @template {keyof Services} Name
   * @param {Name} service
   * @param {Parameters<Services[Name]>[0]} request
   * @returns {Promise<ReturnType<Services[Name]>>}
   */
  ask(service, request) {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => {
        port1.close();
        if (data.error) reject(new Error(data.error));
        else resolve(data.answer);
      };
      this.worker.postMessage({ service, request }, [port2]);
    });
  }
}

class Pictures {
  /** @type {Picture | null} */
  detail = null;
  /** @type {Picture | null} */
  overview = null;
  /** @type {{ look: Look, light: Light | null, camera: Camera } | null} */
  wanted = null;
  painting = false;
  /** Milliseconds that the last picture took. */
  cost = 0;
  timer = 0;

  /**
   * @param {Painter} painter
   * @param {Box} box
   * @param {() => void} changed
   */
  constructor(painter, box, changed) {
    this.painter = painter;
    this.box = box;
    this.changed = changed;
  }

  get key() {
    return JSON.stringify([this.wanted?.look, this.wanted?.light]);
  }

  /** The detail shows what was last asked for. */
  get isCurrent() {
    return this.detail?.key === this.key && JSON.stringify(this.detail.camera) === JSON.stringify(this.wanted?.camera);
  }

  /** From the back to the front. */
  get list() {
    const overview = this.overview?.key === this.detail?.key ? this.overview : null;
    return [overview, this.detail].filter((picture) => picture !== null);
  }

  /** @type {(look: Look, light: Light | null, camera: Camera) => void} */
  want(look, light, camera) {
    this.wanted = { look, light, camera };
    clearTimeout(this.timer);
    const moving = this.detail?.key === this.key && this.cost > REST;
    this.timer = moving ? setTimeout(() => this.work(), REST) : 0;
    if (!moving) this.work();
  }

  async work() {
    this.timer = 0;
    if (this.painting || !this.wanted) return;
    const { key, wanted } = this;
    const which = !this.isCurrent ? "detail" : this.overview?.key !== key && this.isCropped() ? "overview" : null;
    if (!which) return;
    const camera = which === "detail" ? wanted.camera : this.overviewCamera();
    const start = performance.now();
    this.painting = true;
    const bitmap = await this.painter.ask("paint", { ...wanted, camera });
    this.painting = false;
    if (which === "detail") this.cost = performance.now() - start;
    this[which]?.bitmap.close();
    this[which] = { bitmap, camera, key };
    this.changed();
    // The overview can wait until the user has stopped for longer.
    if (this.isCurrent) this.timer = setTimeout(() => this.work(), 5 * REST);
    else if (!this.timer) this.work();
  }

  /** The detail leaves out some of the board. */
  isCropped() {
    const { x, y, scale, width, height } = /** @type {Picture} */ (this.detail).camera;
    const [left, bottom, right, top] = this.box;
    return Math.max(x - left, right - x) * scale > width / 2 || Math.max(y - bottom, top - y) * scale > height / 2;
  }

  /** @returns {Camera} */
  overviewCamera() {
    const [left, bottom, right, top] = this.box;
    const scale = OVERVIEW / Math.max(right - left, top - bottom, 1);
    const [width, height] = [right - left, top - bottom].map((length) => Math.ceil(length * scale) + 4);
    return { x: (left + right) / 2, y: (bottom + top) / 2, scale, width, height, mirrored: false };
  }
}
