// Draws the artwork in a worker, so that the page never waits for it.

/** @typedef {OffscreenCanvasRenderingContext2D} Pen */

/** Micrometres; mask does not span a wider hole, whatever its file says. */
const WIDEST_TENT = 700;
const PASTE = "#9aa0a8";
const LIT = "#fff36b";
const LIT_OTHER = "#ff8ad8";

/** @type {Scene} */
let scene;
/** @type {string[]} */
let packed = [];
/** @type {Map<number, Promise<Figure[]>>} */
const unpacked = new Map();

/** @param {number} number */
function sheet(number) {
  const figures = unpacked.get(number) ?? unpackSheet(packed[number]);
  unpacked.set(number, figures);
  return figures;
}

/** @type {(layer: Layer, view: View) => Part[]} */
const partsOf = (layer, view) => layer.parts.filter((part) => part.views?.includes(view.name) ?? true);

/** @param {Part[]} parts */
const figuresOf = async (parts) => (await Promise.all(parts.map((part) => sheet(part.sheet)))).flat();

/** @param {Figure} figure */
const isRegion = (figure) => !figure.width && !figure.at;

/** @param {Figure} figure */
const isTrackOrPad = (figure) => !isRegion(figure);

/** A canvas that takes figures in board coordinates. */
class Film {
  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    this.canvas = new OffscreenCanvas(camera.width, camera.height);
    // The hint selects the software rasteriser, which is the faster one for pours of a million vertices.
    this.pen = /** @type {Pen} */ (this.canvas.getContext("2d", { willReadFrequently: true }));
    this.pen.lineCap = this.pen.lineJoin = "round";
  }

  /**
   * @param {Figure[]} figures
   * @param {string} color
   * @param {"draw" | "erase" | "outline"} mode
   */
  draw(figures, color, mode = "draw") {
    const { pen } = this;
    const { x, y, scale, width, height, mirrored } = this.camera;
    const [sx, sy, dx, dy] = [mirrored ? -scale : scale, -scale, width / 2 / scale, height / 2 / scale];
    const [left, top] = [width / 2 - x * sx, height / 2 - y * sy];
    /** @type {Box} */
    const window = [x - dx, y - dy, x + dx, y + dy];
    pen.save();
    pen.fillStyle = pen.strokeStyle = color;
    if (mode === "erase") pen.globalCompositeOperation = "destination-out";
    pen.setTransform(sx, 0, 0, sy, left, top);
    let moved = false;
    for (const figure of figures) {
      if (!overlaps(figure.box, window)) continue;
      const { at } = figure;
      if (at || moved) pen.setTransform(sx, 0, 0, sy, left + (at?.[0] ?? 0) * sx, top + (at?.[1] ?? 0) * sy);
      moved = at !== null;
      if (figure.width || mode === "outline") {
        pen.lineWidth = mode === "outline" ? Math.max(figure.width, 1.5 / scale) : figure.width;
        pen.stroke(figure.path);
      } else {
        pen.fill(figure.path);
      }
    }
    pen.restore();
    return this;
  }

  /** @type {(film: Film, alpha?: number, operation?: GlobalCompositeOperation) => Film} */
  lay(film, alpha = 1, operation = "source-over") {
    Object.assign(this.pen, { globalAlpha: alpha, globalCompositeOperation: operation });
    this.pen.drawImage(film.canvas, 0, 0);
    Object.assign(this.pen, { globalAlpha: 1, globalCompositeOperation: "source-over" });
    return this;
  }

  /**
   * Paints over what is already drawn, and nowhere else.
   * @param {string} color
   */
  tint(color) {
    Object.assign(this.pen, { fillStyle: color, globalCompositeOperation: "source-atop" });
    this.pen.fillRect(0, 0, this.canvas.width, this.canvas.height);
    this.pen.globalCompositeOperation = "source-over";
    return this;
  }

  clear() {
    this.pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    return this;
  }
}

/** @returns {Figure[]} */
function wholeBox() {
  const [left, bottom, right, top] = scene.box;
  const path = new Path2D();
  path.rect(left, bottom, right - left, top - bottom);
  return [{ path, box: scene.box, at: null, width: 0, conductor: -1 }];
}

/**
 * One side as it will look.
 * @type {(look: Look, face: Face, camera: Camera) => Promise<Film>}
 */
async function paintFace({ view, layers }, face, camera) {
  /** @type {(role: Layer["role"], among?: Layer[]) => Promise<Figure[]>} */
  const figures = (role, among = layers) =>
    figuresOf(among.filter((layer) => layer.role === role).flatMap((layer) => partsOf(layer, view)));
  const outline = await figures("outline", scene.layers);
  const [blank, holes] = [new Film(camera).draw(outline.length ? outline : wholeBox(), "#000"), await figures("drill")];
  const copper = new Film(camera).draw(await figures("copper"), face.finish);
  const film = new Film(camera).lay(blank).tint(face.laminate).lay(copper).draw(holes, "#000", "erase");
  if (layers.some((layer) => layer.role === "mask")) {
    const mask = new Film(camera).lay(blank).tint(face.mask).lay(copper.tint(face.maskOverCopper));
    film.lay(mask.draw(holes, "#0007").draw(await figures("mask"), "#000", "erase"));
  }
  film.draw(await figures("legend"), face.legend).draw(await figures("paste"), PASTE);
  const open = holes.filter(({ box }) => Math.max(box[2] - box[0], box[3] - box[1]) > WIDEST_TENT);
  return film.draw(open, "#000", "erase").lay(blank, 1, "destination-in");
}

/**
 * Each layer in a colour of its own, from the back to the front.
 * @type {(look: Look, camera: Camera) => Promise<Film>}
 */
async function paintLayers({ view, layers }, camera) {
  const [film, own] = [new Film(camera), new Film(camera)];
  const stacked = layers.filter((layer) => layer.role !== "drill" && layer.role !== "outline");
  const alpha = stacked.length > 1 ? 0.75 : 1;
  // Among several layers, pours are faint, or they would hide the tracks of those behind.
  const faint = Math.round(255 / Math.max(stacked.length, 3))
    .toString(16)
    .padStart(2, "0");
  for (const layer of [...layers].reverse()) {
    own.clear();
    for (const part of partsOf(layer, view).filter(({ front }) => !front)) {
      const [figures, color] = [await sheet(part.sheet), part.color ?? layer.color];
      if (layer.role === "outline") own.draw(figures, color, "outline");
      else if (layer.role !== "copper" || stacked.length === 1) own.draw(figures, color);
      else own.draw(figures.filter(isRegion), color + faint).draw(figures.filter(isTrackOrPad), color);
    }
    film.lay(own, stacked.includes(layer) ? alpha : 1);
  }
  for (const layer of [...layers].reverse()) {
    for (const part of partsOf(layer, view).filter(({ front }) => front)) {
      film.draw(await sheet(part.sheet), part.color ?? layer.color);
    }
  }
  return film;
}

/**
 * What a light falls on, layer by layer from the back to the front.
 * @param {Light} light
 */
async function lit({ conductors, sheet: number }) {
  const wanted = new Set(conductors);
  const found = [];
  for (const layer of [...scene.layers].reverse()) {
    const conducts = wanted.size > 0 && (layer.role === "copper" || layer.role === "drill");
    const parts = layer.parts.filter((part) => conducts || part.sheet === number);
    found.push({ layer, figures: (await figuresOf(parts)).filter((item) => !conducts || wanted.has(item.conductor)) });
  }
  return found;
}

/** @type {(film: Film, look: Look, light: Light) => Promise<void>} */
async function shine(film, look, light) {
  film.tint("#0f1218a8");
  const found = await lit(light);
  const front = look.layers.find((layer) => layer.role === "copper")?.name;
  const behind = found.filter(({ layer }) => layer.role === "copper" && layer.name !== front);
  // A plane on another layer would hide everything, so it only glows.
  const planes = new Film(film.camera);
  for (const { layer, figures } of behind) planes.draw(figures.filter(isRegion), layer.color);
  film.lay(planes, 0.22);
  for (const { layer, figures } of behind) film.draw(figures.filter(isTrackOrPad), layer.color);
  for (const { layer, figures } of found) {
    const ofOther = figures.filter((figure) => light.others?.includes(figure.conductor));
    if (layer.name === front) film.draw(figures, LIT).draw(ofOther, LIT_OTHER);
    else if (layer.role === "drill" && light.sheet === undefined) film.draw(figures, "#0f1218");
    else if (layer.role === "drill") film.draw(figures, LIT).draw(figures, LIT, "outline");
  }
}

/** @type {(pen: Pen, figure: Figure, point: XY) => boolean} */
function covers(pen, { path, box, at, width }, [x, y]) {
  if (!overlaps(box, [x, y, x, y])) return false;
  if (!width) return pen.isPointInPath(path, x - (at?.[0] ?? 0), y - (at?.[1] ?? 0));
  Object.assign(pen, { lineWidth: width, lineCap: "round" });
  return pen.isPointInStroke(path, x, y);
}

/**
 * Each view's last picture without a light, so that going from net to net repaints only the net.
 * @type {Map<string, { key: string, film: Film }>}
 */
const unlit = new Map();

/** @type {{ [Name in keyof Services]: (request: Parameters<Services[Name]>[0]) => Promise<ReturnType<Services[Name]>> }} */
const services = {
  async load(request) {
    [scene, packed] = [request.scene, request.sheets];
  },

  async paint({ look, light, camera }) {
    const key = JSON.stringify([look, camera]);
    const { name, face } = look.view;
    let last = unlit.get(name);
    if (last?.key !== key) {
      last = { key, film: await (face ? paintFace(look, face, camera) : paintLayers(look, camera)) };
      unlit.set(name, last);
    }
    const film = new Film(camera).lay(last.film);
    if (light) await shine(film, look, light);
    return film.canvas.transferToImageBitmap();
  },

  async pick({ look, at }) {
    const pen = /** @type {Pen} */ (new OffscreenCanvas(1, 1).getContext("2d"));
    for (const layer of look.layers.filter(({ role }) => role === "copper")) {
      const figure = (await figuresOf(layer.parts)).find((item) => covers(pen, item, at));
      if (figure) return figure.conductor;
    }
    return -1;
  },

  async locate(light) {
    const boxes = (await lit(light)).flatMap(({ figures }) => figures.map((figure) => figure.box));
    return boxes.length ? boxes.reduce(unite) : null;
  },
};

/** @param {MessageEvent<{ service: keyof Services, request: never }>} event */
self.onmessage = async ({ data, ports: [port] }) => {
  try {
    const answer = await services[data.service](data.request);
    port.postMessage({ answer }, answer instanceof ImageBitmap ? [answer] : []);
  } catch (error) {
    port.postMessage({ error: String(error) });
  }
};
