import type { Session } from "../document/session";
import type { Load, Trial } from "../edit/trial";
import type { Plan, Point } from "../engine";
import type { Box, Projection, XY } from "../map/camera";
import type { MapView } from "../map/map";
import type { Picture, Target } from "../map/scene";
import type { Chart } from "../timeline/chart";
import type { Child } from "../ui/dom";
import type { Figure } from "../ui/widgets";

export const steps = ["data", "rules", "plan", "share"] as const;
export type Step = (typeof steps)[number];

/** What the page offers to a job. */
export interface Page {
  readonly session: Session;
  readonly selection: Target | undefined;
  readonly dragger: { readonly trial: Trial; press(down: PointerEvent, loadOf: () => Load | undefined): void };
  readonly step: Step;
  /** Turns longitude and latitude into the map's world. A benchmark has none. */
  readonly projection: Projection | undefined;
  /** Shows the state again at the next frame. Call it after any change. */
  refresh(): void;
  goTo(step: Step): void;
  /** Opens the list of addresses that are in doubt. */
  checkAddresses(): void;
  /** Selects a thing, and brings it into view on the map unless it was chosen there. */
  select(target: Target | undefined, onMap?: boolean): void;
  highlight(target: Target | undefined): void;
  describe(target: Target): Description | undefined;
  /** The job's own buttons for the card of a block of street. */
  blockActions(at: Point): Child;
  focusMap(): void;
  /** Fits the map to the data again, unless the user has moved it. */
  refitMap(): void;
  /** Brings some places into view. */
  showPoints(points: readonly Point[]): void;
  /** Asks for a place on the map, by click or by Enter. It gives nothing if the user cancels. */
  pickPoint(prompt: string): Promise<Point | undefined>;
  /** Something is selected or being drawn, so nothing should lie over the map. */
  readonly needsMap: boolean;
  /** Ends the selection and any drawing. */
  releaseMap(): void;
  /** Lets a panel change the map. Call it once: the source is asked at every refresh, and gives nothing while idle. */
  addLayer(source: () => MapLayer | undefined): void;
  /** Shows any plan for the present places, under the period switch and school filter. It is cheap to call again. */
  layerOf(plan: Plan): MapLayer | undefined;
}

/** How much of a phone's screen the panel takes. */
export type SheetSize = "low" | "half" | "tall";

/** What the page offers to the parts of its frame. */
export interface Shell extends Page {
  readonly job: Job;
  readonly map: MapView;
  readonly sheet: SheetSize;
  resizeSheet(size: SheetSize): void;
  addFiles(files: File[]): void;
  closeCard(): void;
}

/** A panel's say in what the map shows. While it replaces the scene, nothing can be dragged. */
export interface MapLayer {
  /** Gives the picture below with additions, such as `notes`, or another. Keep its parts with `memo`. */
  picture(below: Picture): Picture;
  /** If it gives nothing, the layers below and the job are asked. */
  describe?(target: Target): Description | undefined;
  /** Adds to the controls over the map, or replaces them. */
  toolbar?(below: Child): Child;
  /** The shape being drawn, if any. */
  pen?: Pen;
  /** Takes the clicks that would select. The reach is how far off, in the world, a click may be. */
  tapped?(world: XY, reach: number): void;
}

/** How a thing on the map was pressed. */
export interface Grip {
  byMouse: boolean;
  /** The map is zoomed in so far that stops and homes stand apart. */
  closeUp: boolean;
}

/** A thing on the map, in words. */
export interface Description {
  title: string;
  detail?: string;
  colour?: number;
  /** The body of its card. */
  body?(): Child;
}

export interface Pen {
  add(world: XY): void;
  finish?(): void;
  cancel(): void;
}

/**
 * One kind of work, as the page shows it. The shell owns the panel, the map and the search
 * controls, and asks the job that the files call for to fill them. Views are called at every
 * refresh, so anything slow is kept with `memo`.
 */
export interface Job {
  picture(): Picture;
  readonly projection?: Projection;
  layerOf?(plan: Plan): MapLayer;
  /** The part of the world that holds the data. */
  extent(): Box | undefined;
  /** The three or so figures that stay in sight beside the Plan button. */
  headline(): Figure[];
  /** What leads the Data step. */
  tools?(): Child;
  /** What was understood, for the Data step. */
  understood(): Child;
  rules(): Child;
  /** The result, for the Plan step. The shell's progress curve goes where the job sees fit. */
  results(curve: Child): Child;
  share(): Child;
  /** Controls over the top of the map. */
  toolbar?(): Child;
  /** The buses' days, for the strip under the map. */
  timeline?(): Chart | undefined;
  describe(target: Target): Description | undefined;
  blockActions?(at: Point): Child;
  /** Gives a thing on the map as a load to drag, or nothing if a press on it should pan the map. */
  loadAt?(target: Target, grip: Grip): Load | undefined;
  /** The user's files have changed. */
  loaded?(): void;
  /** The search has given a result. */
  planned?(): void;
  /** Something was selected, from the map or from elsewhere. */
  selected?(target: Target, onMap: boolean): void;
  /** The shape being drawn, if any. It takes the map's clicks. */
  pen?(): Pen | undefined;
}
