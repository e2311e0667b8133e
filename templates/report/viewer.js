/* exported Viewer */
// The picture: one pane, or one for each side, with the key and the ruler below.

class Viewer {
  /** @type {Shown} */
  shown = { light: null, parts: [], chosen: [], isPlaced: () => false, own: [], spot: null };
  /** @type {(at: XY, pane: Pane) => void} */
  onPick = () => {};
  /** Called whenever every pane shows what it should. */
  onCurrent = () => {};

  /**
   * @param {Scene} scene
   * @param {Painter} painter
   */
  constructor(scene, painter) {
    this.box = scene.box;
    this.panes = [...byId("panes").querySelectorAll("figure")].map((figure) => new Pane(figure, painter, scene.box));
    for (const pane of this.panes) {
      pane.onPick = (at) => this.onPick(at, pane);
      pane.onDrawn = () => this.drawn();
    }
    this.switches = new Switches(scene, () => this.update());
    new ResizeObserver(() => this.arrange()).observe(byId("panes"));
    byId("zoom-in").onclick = () => this.zoom(1.5);
    byId("zoom-out").onclick = () => this.zoom(1 / 1.5);
    byId("fit").onclick = () => this.fit();
  }

  get open() {
    return this.panes.filter((pane) => pane.stage);
  }

  /** @param {Partial<Shown>} changes */
  show(changes) {
    Object.assign(this.shown, changes);
    this.update();
  }

  update() {
    const { setting } = this.switches;
    const stages = setting.views.map((view) => this.stage({ ...setting, views: [view] }));
    byId("key").replaceChildren(...this.key());
    this.panes.forEach((pane, index) => pane.show(stages[index] ?? null));
  }

  /**
   * What a setting of one view shows.
   * @param {Setting} setting
   * @returns {Stage}
   */
  stage(setting) {
    const { light, parts, chosen, isPlaced, own, spot } = this.shown;
    const { look, caption, mirrored, shows } = this.switches.sight(setting);
    /** @param {Mark} mark */
    const hidesSpot = ({ at, diameter }) => spot && diameter === 0 && distance(at, middle(spot)) < 1;
    const marks = this.switches.overlays.flatMap((overlay) =>
      overlay.marks.filter((mark) => shows(mark) && !hidesSpot(mark)),
    );
    const [drawn, marked] = [parts, chosen].map((list) => list.filter((part) => part.shape && shows(part)));
    const markup = { parts: drawn, chosen: marked, isPlaced, marks, own: own.filter(shows), spot };
    return { look, caption, mirrored, light, markup };
  }

  /** @param {number} factor */
  zoom(factor) {
    this.open.forEach((pane) => pane.zoom(factor));
  }

  fit() {
    this.panes.forEach((pane) => pane.fit());
  }

  /** Two sides lie beside or above each other, whichever shows them larger. */
  arrange() {
    const { clientWidth: width, clientHeight: height } = byId("panes");
    const [across, up] = [this.box[2] - this.box[0], this.box[3] - this.box[1]];
    const isStacked = Math.min(width / across, height / 2 / up) > Math.min(width / 2 / across, height / up);
    byId("panes").classList.toggle("stacked", isStacked);
  }

  /** @returns {HTMLElement[]} */
  key() {
    const colors = this.switches.overlays.flatMap(({ key }) => key.map(([tone, words]) => [TONES[tone], words]));
    const ofParts = this.shown.parts.length > 0 ? PART_KEY : [];
    return [...this.switches.setting.views[0].key, ...ofParts, ...colors].map(([color, words]) => {
      const swatch = make("i", {});
      swatch.style.borderColor = color;
      return make("li", {}, swatch, words);
    });
  }

  drawn() {
    const { scale } = this.panes[0].camera;
    const most = 90 / scale;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
    byId("ruler").style.width = `${length * scale}px`;
    byId("ruler").textContent = `${length / 1000} mm`;
    if (this.open.every((pane) => pane.pictures.isCurrent)) this.onCurrent();
  }
}
