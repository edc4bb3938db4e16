// The engine client: all that the page, or any other, needs to plan. The site has it as engine.js.

export type { AdviceOptions } from "./advice";
export { Engine } from "./engine";
export { EngineError } from "./error";
export type { InputFile } from "./link";
export type * from "./options";
export * from "./protocol";
export type { Progress } from "./search";
export { type Scenery, StreetFlag, type StreetGeometry } from "./streets";
