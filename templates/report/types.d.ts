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
  /** One for each table row that can be chosen, in the order of the page. */
  targets: Target[];
}

interface View {
  name: string;
  /** Set if the view shows the board as it will look. */
  face?: Face;
  /** Views of one group share their layer switches. */
  group: string;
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
  on: boolean;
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

interface Target {
  box?: Box;
  side?: Side;
  layer?: string;
  nets?: string[];
  sheet?: number;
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
