// What the page, its script and the painter hand each other. Lengths are micrometres; Y is up.

type Side = "top" | "bottom";
type Tone = "plain" | "good" | "doubtful" | "bad";
/** Left, bottom, right, top. */
type Box = [number, number, number, number];
type XY = [number, number];

interface Scene {
  box: Box;
  views: View[];
  /** From the front to the back. */
  layers: Layer[];
  overlays: Overlay[];
  /** The nets of each piece of copper. */
  conductors: string[][];
  /** The package's own population, then other variants. */
  assemblies: Assembly[];
  /** The board's name and revision. */
  identity: string;
  tabs: {
    /** The names of those that it switches on. */
    overlays: string[];
    /** Whose parts it draws. */
    assembly?: number;
    /** One for each row that can be chosen, in the order of the page. */
    targets: Target[];
  }[];
}

interface View {
  name: string;
  /** Set if the view shows the board as it will look. */
  face?: Face;
  /** Its own colours, and what they mean. */
  key: [string, string][];
}

interface Face {
  side: Side;
  laminate: string;
  finish: string;
  mask: string;
  maskOverCopper: string;
  legend: string;
}

interface Layer {
  name: string;
  role: "copper" | "mask" | "paste" | "legend" | "drill" | "outline" | "other";
  /** Set on the layers of an outer face. */
  side?: Side;
  color: string;
  /** Switched on at first, in the views that show layers. */
  on: boolean;
  /** The layers without which a fault on this one cannot be seen. */
  beside: string[];
  parts: Part[];
}

interface Part {
  sheet: number;
  /** The names of the views that draw it; all if not set. */
  views?: string[];
  /** Instead of the layer's. */
  color?: string;
  /** Drawn over all layers. */
  front: boolean;
}

interface Overlay {
  name: string;
  /** What each colour means. */
  key: [Tone, string][];
  marks: Mark[];
}

interface Mark {
  at: XY;
  /** Not set if the outlines are all there is to draw. */
  diameter?: number;
  outlines?: XY[][];
  label?: string;
  tone: Tone;
  side?: Side;
  layer?: string;
}

/** See `src/report/target.rs`. */
interface Target {
  box?: Box;
  side?: Side;
  layers?: string[];
  stops?: Stop[];
  nets?: string[];
  sheet?: number;
  references?: string[];
  near?: XY;
  line?: number;
  marks?: Mark[];
}

interface Stop {
  at: XY;
  layer?: string;
  label?: string;
}

/** The shift, the turn in degrees, and whether X is mirrored first. */
type Position = [XY, number, boolean];

/** See `src/report/parts.rs`. */
interface Assembly {
  variant: string;
  shapes: Shape[];
  lines: { value: string; package: string; bought: boolean }[];
  designs: DesignPart[][];
  copies: { design: number; at: Position; prefix: string }[];
}

interface Shape {
  body: Box;
  sketch: XY[][];
}

interface DesignPart {
  reference: string;
  line: number;
  shape: number | null;
  at: Position;
  side: Side;
  fitted: boolean;
  /** On pin 1, or on a pole with its sign. */
  dot?: { at: XY; diameter: number; sign: string };
}

/** A part where it lies in the panel. */
interface Placed extends Omit<DesignPart, "shape" | "at"> {
  /** With the prefix of its copy. */
  name: string;
  shape: Shape | null;
  /** From its shape to the panel. */
  place(point: XY): XY;
  anchor: XY;
  corners: XY[];
}

type Tick = "sourced" | "placed";

/** The views that are open, and the layers that are on. */
interface Setting {
  views: View[];
  /** In the views of a side as it will look. */
  printed: string[];
  /** In the views of layers, which `front` leads. */
  plotted: string[];
  front: string;
  /** Those are seen from the bottom. */
  below: boolean;
}

/** What is drawn over a picture. */
interface Markup {
  parts: Placed[];
  chosen: Placed[];
  isPlaced(part: Placed): boolean;
  /** Of the overlays, and of the chosen row. */
  marks: Mark[];
  own: Mark[];
  spot: Box | null;
}

/** What the open tab and its chosen row put on either side. */
interface Shown extends Omit<Markup, "marks"> {
  light: Light | null;
}

/** What one pane shows. */
interface Stage {
  look: Look;
  light: Light | null;
  markup: Markup;
  caption: string;
  mirrored: boolean;
}

/** A box to be seen `room` times as large, and at least `least` across. */
interface Framing {
  box: Box;
  room: number;
  least: number;
}

/** The point in the middle, pixels per micrometre, and the size in pixels. */
interface Camera {
  x: number;
  y: number;
  scale: number;
  width: number;
  height: number;
  mirrored: boolean;
}

interface Look {
  view: View;
  layers: Layer[];
}

interface Light {
  conductors: number[];
  /** Those of them that are of a second net. */
  others?: number[];
  sheet?: number;
}

/** What the painter can be asked. */
interface Services {
  load(request: { scene: Scene; sheets: string[] }): void;
  paint(request: { look: Look; light: Light | null; camera: Camera }): ImageBitmap;
  /** The conductor at a point, or -1. */
  pick(request: { look: Look; at: XY }): number;
  locate(request: Light): Box | null;
}
