/* exported Paper */
// Printing: both sides in their proportions, the first tab and the open one in short, and whole tabs on request.

/** Rows of each table of the first tab, and of another that is open. */
const [SUMMARY_ROWS, OPEN_ROWS] = [30, 250];
/** The longer side of a picture, in the units of its labels; and the pixels to each of those. */
const [PRINT_SIZE, PRINT_DENSITY] = [800, 2];

class Paper {
  /**
   * The painter works apart from the page, and a browser that is about to print does not wait for it.
   * @type {{ setting: Setting, camera: Camera, bitmap: ImageBitmap }[]}
   */
  pictures = [];

  /**
   * @param {Scene} scene
   * @param {Viewer} viewer
   * @param {Tabs} tabs
   */
  constructor(scene, viewer, tabs) {
    this.scene = scene;
    this.viewer = viewer;
    this.tabs = tabs;
    this.wanted = new Map(tabs.all.map((tab) => [tab, make("input", { type: "checkbox" })]));
    for (const [tab, box] of this.wanted) {
      const rows = tab.tables.reduce((sum, table) => sum + table.rows.length, 0);
      byId("in-full").append(make("li", {}, make("label", {}, box, tab.title, make("small", {}, `${rows} rows`))));
    }
    byId("print-now").onclick = () => {
      byId("print").removeAttribute("open");
      print();
    };
    addEventListener("beforeprint", () => this.lay());
    addEventListener("afterprint", () => tabs.all.forEach((tab) => tab.tables.forEach((table) => table.show())));
  }

  /** @param {Painter} painter */
  async prepare(painter) {
    const { box, layers } = this.scene;
    const [across, up] = [box[2] - box[0], box[3] - box[1]].map((length) => Math.max(length, 1000));
    const margin = 0.03 * Math.max(across, up);
    const scale = PRINT_SIZE / (Math.max(across, up) + 2 * margin);
    const [width, height] = [across, up].map((length) => Math.ceil((length + 2 * margin) * scale));
    byId("paper").classList.toggle("tall", up > 0.8 * across);
    const { switches } = this.viewer;
    for (const side of /** @type {Side[]} */ (["top", "bottom"])) {
      const face = switches.faces.find((view) => view.face?.side === side);
      const shown = layers.filter((layer) => layer.side === side || !isArtwork(layer)).map(({ name }) => name);
      const views = [face ?? this.scene.views[0]];
      const setting = { ...switches.usual(), views, plotted: shown, below: side === "bottom" };
      const { look, mirrored } = switches.sight(setting);
      const [x, y] = middle(box);
      const camera = { x, y, scale, width, height, mirrored };
      const dense = {
        ...camera,
        scale: scale * PRINT_DENSITY,
        width: width * PRINT_DENSITY,
        height: height * PRINT_DENSITY,
      };
      this.pictures.push({ setting, camera, bitmap: await painter.ask("paint", { look, light: null, camera: dense }) });
    }
  }

  lay() {
    const figures = this.pictures.map(({ setting, camera, bitmap }) => {
      // Chromium would replay the drawing of a page's own canvas on the paper, and dim that too.
      const draft = new OffscreenCanvas(bitmap.width, bitmap.height);
      const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (draft.getContext("2d"));
      const { markup, caption } = this.viewer.stage(setting);
      if (!setting.views[0].face)
        Object.assign(pen, { fillStyle: BACKGROUND }).fillRect(0, 0, bitmap.width, bitmap.height);
      pen.drawImage(bitmap, 0, 0);
      pen.scale(PRINT_DENSITY, PRINT_DENSITY);
      new Easel(pen, camera).draw({ ...markup, spot: null });
      const canvas = make("canvas", { width: draft.width, height: draft.height });
      canvas.getContext("2d")?.drawImage(draft, 0, 0);
      return make("figure", {}, make("figcaption", {}, caption), canvas);
    });
    byId("paper").replaceChildren(...figures, make("ul", { className: "key" }, ...this.viewer.key()));
    for (const [tab, box] of this.wanted) {
      const isFirst = tab === this.tabs.all[0];
      const isPrinted = box.checked || isFirst || tab === this.tabs.tab;
      tab.panel.classList.toggle("unprinted", !isPrinted);
      const rows = box.checked ? Infinity : isFirst ? SUMMARY_ROWS : OPEN_ROWS;
      if (isPrinted) tab.tables.forEach((table) => table.show(0, rows));
    }
  }
}
