import type { Note, Scene } from "../map/scene";
import type { MapLayer } from "../shell/job";
import { memo } from "../ui/memo";

const landmarksOf = memo(
  ({ markers, side }: Scene): Scene => ({
    routes: [],
    markers: markers.filter(({ shape }) => shape === "school"),
    side,
  }),
);

/** Makes a layer with lines and signs in place of the plan, whose routes and numbered stops would hide them. */
export function withNotes(notes: readonly Note[]): MapLayer {
  return {
    picture: (below) => ({
      ...below,
      scene: landmarksOf(below.scene),
      focus: undefined,
      notes: [...(below.notes ?? []), ...notes],
    }),
  };
}
