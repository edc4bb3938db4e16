// The map's layer of the streets that children may not walk or cross.

import type { StreetSafety } from "../../engine";
import type { Projection } from "../../map/camera";
import type { Note, Scene } from "../../map/scene";
import type { Page } from "../../shell/job";
import { type Child, h } from "../../ui/dom";
import { memo } from "../../ui/memo";
import { t } from "../../ui/text";

export class SafetyLayer {
  private isShown = false;
  private safety: StreetSafety | undefined;
  private basis: unknown;
  private readonly notesOf = memo(notesOf);
  private readonly withoutRoutes = memo((scene: Scene): Scene => ({ ...scene, routes: [] }));

  constructor(private readonly page: Page) {}

  /** The engine is asked again after each change of the input. The old answer stands in meanwhile. */
  notes(projection: Projection): Note[] {
    const { session } = this.page;
    if (!this.isShown || !this.applies) return [];
    if (!session.loading && this.basis !== session.inspection) {
      this.basis = session.inspection;
      session.ask("street_safety", {}).then(
        ({ body }) => {
          this.safety = body;
          this.page.refresh();
        },
        // A request fails when the input changes under it, and is then made again.
        () => undefined,
      );
    }
    return this.safety ? this.notesOf(this.safety, projection) : [];
  }

  /** Routes run along the very roads that the layer marks, and would hide it. */
  under(scene: Scene): Scene {
    return this.isShown && this.applies ? this.withoutRoutes(scene) : scene;
  }

  /** The switch, and the key while the layer is on. */
  view(): Child {
    if (!this.applies) return undefined;
    const onchange = () => {
      this.isShown = !this.isShown;
      this.page.refresh();
    };
    const entry = (look: "along" | "across" | "impassable" | "crossing") =>
      h("li", {}, h("span", { class: look }), t(`walk_key_${look}`));
    return [
      h(
        "label.check",
        {},
        h("input", { id: "show-safety", type: "checkbox", checked: this.isShown, onchange }),
        t("walk_show"),
      ),
      this.isShown && h("ul.safety-key", {}, (["along", "across", "impassable", "crossing"] as const).map(entry)),
    ];
  }

  private get applies(): boolean {
    return this.page.session.inspection?.job === "school";
  }
}

function notesOf({ lines, impassable, crossings }: StreetSafety, projection: Projection): Note[] {
  const drawn = lines.map(({ dangers, line }) => ({ ...dangers, line: projection.line(line) }));
  return [
    ...drawn.filter(({ across }) => across).map(({ line }): Note => ({ tone: "danger", wide: true, line })),
    ...drawn.filter(({ along }) => along).map(({ line }): Note => ({ tone: "danger", line })),
    ...impassable.map(
      (at): Note => ({ tone: "danger", sign: { at: projection.point(at), glyph: "cross", small: true } }),
    ),
    ...crossings.map(
      (at): Note => ({ tone: "walker", sign: { at: projection.point(at), glyph: "zebra", small: true } }),
    ),
  ];
}
