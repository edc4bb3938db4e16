import type { Problem, StreetHealth, StreetJoin, StreetPatch } from "../engine";
import { EngineError } from "../engine";
import type { Projection } from "../map/camera";
import { type Note, sameTarget, type Target } from "../map/scene";
import type { Description, MapLayer, Page } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { problemsView } from "../shell/problems";
import { type Child, h } from "../ui/dom";
import { dotted, km, metres, number } from "../ui/format";
import { LongList } from "../ui/list";
import { memo } from "../ui/memo";
import { t } from "../ui/text";
import { listSwitch, note, twoLines } from "../ui/widgets";
import { withNotes } from "./layer";

const groups = ["islands", "traps", "joins"] as const;
type Group = (typeof groups)[number];

interface Finding {
  target: Target;
  found: StreetPatch | StreetJoin;
}

const tones = { islands: "danger", traps: "area", joins: "walker" } as const;

/** Nearly every map has these, and they are better seen here than read as coordinates. */
export const isOfHealth = ({ code }: Pick<Problem, "code">) => code === "street_islands" || code === "street_traps";

/** Shows the streets that no bus can use, and the gaps that were joined. */
export class Health implements Leaf {
  private health: StreetHealth | undefined;
  private error: EngineError | undefined;
  /** What was understood when the health was asked for. Any change of the work outdates it. */
  private basis: unknown;
  private chosenGroup: Group | undefined;
  private readonly list: LongList;
  private readonly findingsOf = memo(findingsOf);
  private readonly notesOf = memo(notesOf);

  constructor(private readonly page: Page) {
    this.list = new LongList("health-list", 58, () => page.refresh());
  }

  title(): string {
    return t("import_health");
  }

  layer(): MapLayer {
    const { findings } = this;
    const describe = (target: Target): Description | undefined => {
      const finding = findings.find((other) => sameTarget(other.target, target));
      return finding && { ...wordsOf(finding), body: () => note(t(`import_${this.group}_advice`)) };
    };
    return { ...withNotes(this.notesOf(findings, this.group, this.page.projection)), describe };
  }

  view(): Child {
    const { page } = this;
    if (this.basis !== page.session.inspection && !page.session.loading) void this.ask();
    const { health, error, group, findings } = this;
    if (error) return problemsView(error.problems);
    if (!health) return h("div.section", {}, note(t("page_status_reading")));
    const choices = groups.map((value) => ({
      value,
      label: `${t(`import_${value}`)} ${number(health[value].length)}`,
    }));
    const chooseGroup = (next: Group) => {
      this.chosenGroup = next;
      page.select(undefined);
      this.showAll();
    };
    const row = (finding: Finding) => {
      const { title, detail } = wordsOf(finding);
      return twoLines(title, detail);
    };
    return [
      h(
        "div.section",
        { id: "health" },
        h("p", {}, t("import_usable", { usable: km(health.usable_km), all: km(health.km) })),
        note(t(`import_${group}_note`)),
      ),
      listSwitch({ id: "health-groups", "aria-label": t("page_lists") }, choices, group, chooseGroup),
      findings.length === 0
        ? h("div.empty", {}, note(t("import_none_found")))
        : this.list.view({
            items: findings,
            label: t(`import_${group}`),
            row,
            isSelected: ({ target }) => sameTarget(target, page.selection),
            choose: ({ target }) => page.select(target),
            hover: (finding) => page.highlight(finding?.target),
          }),
    ];
  }

  private get group(): Group {
    return this.chosenGroup ?? groups.find((name) => this.health?.[name].length) ?? "islands";
  }

  private get findings(): Finding[] {
    return this.findingsOf(this.health, this.group);
  }

  private showAll(): void {
    this.page.showPoints(this.findings.flatMap(({ found }) => ("lines" in found ? found.lines.flat() : [found.at])));
  }

  private async ask(): Promise<void> {
    const { page } = this;
    const basis = page.session.inspection;
    this.basis = basis;
    this.error = undefined;
    try {
      const { body } = await page.session.ask("street_health", {});
      const isFirst = !this.health;
      if (basis === this.basis) this.health = body;
      if (isFirst) this.showAll();
    } catch (cause) {
      this.error = EngineError.from(cause);
    }
    page.refresh();
  }
}

/** A finding goes by its first point, so that it stays selected while others are mended. */
function findingsOf(health: StreetHealth | undefined, group: Group): Finding[] {
  return (health?.[group] ?? []).map((found) => ({
    target: { kind: "finding", id: `${group} ${"lines" in found ? found.lines[0]?.slice(0, 2) : found.at}` },
    found,
  }));
}

function wordsOf({ found }: Finding): { title: string; detail: string } {
  const names = [...new Set(found.names.filter(Boolean))];
  const title = names.join("lines" in found ? ", " : " – ") || t("import_unnamed");
  if (!("lines" in found)) return { title, detail: t("import_gap", { cm: Math.round(found.gap_m * 100) }) };
  return { title, detail: dotted(found.km < 1 ? metres(found.km * 1000) : km(found.km), t(`import_${found.cause}`)) };
}

function notesOf(findings: Finding[], group: Group, projection: Projection | undefined): Note[] {
  if (!projection) return [];
  const tone = tones[group];
  return findings.flatMap(({ target, found }): Note[] => {
    if (!("lines" in found)) return [{ tone, target, sign: { at: projection.point(found.to), glyph: "dot" } }];
    // A short street would be lost in a view of the whole town.
    const start = found.lines[0]?.[0];
    const sign = start && ({ at: projection.point(start), glyph: "warning" } as const);
    return [...found.lines.map((line) => ({ tone, target, line: projection.line(line) })), { tone, target, sign }];
  });
}
