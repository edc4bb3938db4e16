import type { AddressCandidate, AddressList, AddressMatch } from "../engine";
import type { Projection } from "../map/camera";
import type { Note, Target } from "../map/scene";
import { officeOf } from "../school/office/office";
import type { Description, MapLayer, Page } from "../shell/job";
import type { Leaf } from "../shell/leaf";
import { type Child, focusSoon, h } from "../ui/dom";
import { dotted, number } from "../ui/format";
import { LongList } from "../ui/list";
import { memo } from "../ui/memo";
import { messageText, t } from "../ui/text";
import { button, listSwitch, note, twoLines } from "../ui/widgets";
import { type Placing, pickPlacing, savePlacings, whoOf } from "./approximate";
import { addressesOf } from "./attention";
import { withNotes } from "./layer";

const groups = ["doubtful", "unfound", "approximate", "sure"] as const;
type Group = (typeof groups)[number];

const targetKind = "address";
/** A name that fits less well than this is as likely to be another street. */
const leastConfidence = 0.7;
/** More signs than this hide the streets. */
const mostSigns = 2000;

/** The addresses that wait to be confirmed or placed, those at a guess, and those that were located without asking. */
export class Addresses implements Leaf {
  private chosenGroup: Group | undefined;
  /** What the user has settled and the solver has yet to read, by target id. It is hidden at once. */
  private settled: ReadonlyMap<string, Placing> = new Map();
  private saving = false;
  private readonly list: LongList;
  private readonly groupsOf = memo(groupsOf);
  private readonly likelyOf = memo(likelyOf);
  private readonly signsOf = memo(signsOf);
  private readonly candidatesOf = memo(candidateSigns);
  private readonly find = memo((items: AddressMatch[], id: string | undefined) =>
    items.find((match) => idOf(match) === id),
  );

  constructor(private readonly page: Page) {
    this.list = new LongList("address-list", 58, () => page.refresh());
  }

  title(): string {
    return t("import_addresses");
  }

  /** Without a group, the first that has any address is shown. */
  choose(group?: Group): this {
    this.chosenGroup = group;
    return this;
  }

  /** Plans with the likeliest place of each address whose street is not in doubt. */
  guessButton(): Child {
    const likely = this.likelyOf(this.lists.doubtful);
    const onclick = () => {
      this.page.select(undefined);
      this.settle(likely);
    };
    const label = t("address_guess_many", { count: likely.length });
    return likely.length > 0 && button(label, { id: "confirm-many", title: t("address_guess_note"), onclick }, "tick");
  }

  layer(): MapLayer {
    const { projection } = this.page;
    const { selected } = this;
    return {
      ...withNotes(selected ? this.candidatesOf(selected, projection) : this.signsOf(this.items, projection)),
      describe: (target) => (target.kind === targetKind && selected ? this.describe(selected) : undefined),
    };
  }

  view(): Child {
    const { page, lists, group, items, selected } = this;
    const choices = groups
      .filter((value) => value !== "approximate" || value === group || lists[value].length > 0)
      .map((value) => ({ value, label: `${t(`import_${value}`)}\n${number(lists[value].length)}` }));
    const guessButton = group === "doubtful" && this.guessButton();
    const chooseGroup = (next: Group) => {
      this.chosenGroup = next;
      page.select(undefined);
    };
    const onkeydown = ({ key }: KeyboardEvent) => key === "Enter" && selected && this.focusCard(selected);
    return [
      h(
        "div.section",
        {},
        note(t(`import_${group}_note`)),
        guessButton && [h("div.actions", {}, guessButton), note(t("address_guess_note"))],
      ),
      listSwitch({ id: "address-groups", "aria-label": t("page_lists") }, choices, group, chooseGroup),
      items.length === 0
        ? h("div.empty", { id: "no-addresses" }, note(t("import_no_addresses")))
        : h(
            "div",
            { onkeydown },
            this.list.view({
              items,
              label: t(`import_${group}`),
              row: rowView,
              isSelected: (match) => match === selected,
              choose: (match) => page.select(targetOf(match)),
            }),
          ),
    ];
  }

  private get lists(): Record<Group, AddressMatch[]> {
    return this.groupsOf(addressesOf(this.page.session.inspection), this.settled);
  }

  private get group(): Group {
    const { lists } = this;
    return this.chosenGroup ?? groups.find((name) => lists[name].length > 0) ?? "doubtful";
  }

  private get items(): AddressMatch[] {
    return this.lists[this.group];
  }

  private get selected(): AddressMatch | undefined {
    const { selection } = this.page;
    return selection?.kind === targetKind ? this.find(this.items, selection.id) : undefined;
  }

  private describe(match: AddressMatch): Description {
    const { page } = this;
    const place = async () => {
      const placing = await pickPlacing(page, match);
      if (placing) this.settleOne(placing);
    };
    const candidateView = (candidate: AddressCandidate, index: number) => {
      const { label, area, basis, confidence, at, approximate = false } = candidate;
      const action = t(approximate ? "address_guess_one" : "import_confirm");
      return h(
        "li",
        {},
        h("span.candidate-number", {}, String(index + 1)),
        twoLines(label, dotted(area, share(confidence), t(`import_basis_${basis}`))),
        isOpen(match, candidate) &&
          button(action, {
            id: `confirm-${index}`,
            class: index === 0 && "primary",
            "aria-label": `${action}: ${label}`,
            onclick: () => this.settleOne({ match, at, isGuess: approximate }),
          }),
      );
    };
    const body = () =>
      h(
        "div.stack.address-card",
        {},
        match.doubt && note(doubtOf(match)),
        h("ol.items", { id: "candidates" }, match.candidates.map(candidateView)),
        h(
          "div.actions",
          {},
          button(t("office_place_on_map"), { id: "place-address", onclick: place }, "pin"),
          button(
            t("import_correct"),
            { id: "correct-address", onclick: () => officeOf(page).openForm(match.kind, match.id) },
            "edit",
          ),
        ),
      );
    return { title: addressOf(match), detail: whoOf(match), body };
  }

  private focusCard(match: AddressMatch): void {
    const [first] = match.candidates;
    focusSoon(first && isOpen(match, first) ? "confirm-0" : "place-address");
  }

  /** Goes on to the next address, so that a long list takes one click or key for each house. */
  private settleOne(placing: Placing): void {
    const [{ items }, { match }] = [this, placing];
    const index = items.findIndex((other) => idOf(other) === idOf(match));
    const housemates = items.filter((other) => idOf(other) !== idOf(match) && isSameHouse(other, match));
    const isLeft = (other: AddressMatch) => idOf(other) !== idOf(match) && !housemates.includes(other);
    const next = match.doubt && (items.slice(index + 1).find(isLeft) ?? items.findLast(isLeft));
    this.settle([placing, ...housemates.map((other) => ({ ...placing, match: other }))]);
    this.page.select(next && targetOf(next));
    this.list.revealSelection();
    if (next) this.focusCard(next);
    else focusSoon("leaf-title");
  }

  private settle(placings: readonly Placing[]): void {
    this.settled = new Map([...this.settled, ...placings.map((placing) => [idOf(placing.match), placing] as const)]);
    if (!this.saving) void this.save();
  }

  /** Each change has the solver read everything again, so what is settled meanwhile goes in one more change. */
  private async save(): Promise<void> {
    this.saving = true;
    while (this.settled.size > 0) {
      const batch = this.settled;
      await savePlacings(this.page, [...batch.values()]);
      this.settled = new Map([...this.settled].filter(([id, placing]) => batch.get(id) !== placing));
    }
    this.saving = false;
    this.page.refresh();
  }
}

function idOf({ kind, id, place }: AddressMatch): string {
  return dotted(`${kind} ${id}`, place);
}

function targetOf(match: AddressMatch): Target {
  return { kind: targetKind, id: idOf(match) };
}

/** A guess that has been taken cannot be taken again. */
function isOpen({ doubt, guess }: AddressMatch, { at, approximate }: AddressCandidate): boolean {
  return doubt !== undefined && !(approximate && String(guess) === String(at));
}

/** An address with no number, such as a farm's or a village's, may be that of several families. */
function isSameHouse(one: AddressMatch, other: AddressMatch): boolean {
  const key = ({ kind, address, doubt, candidates }: AddressMatch) =>
    String([kind, address, doubt?.code, doubt?.values?.address, candidates[0]?.at]);
  return one.candidates.length > 0 && /\d/.test(one.address) && key(one) === key(other);
}

function addressOf({ address }: AddressMatch): string {
  return address || t("address_blank");
}

function confidenceOf({ candidates }: AddressMatch): number {
  return candidates[0]?.confidence ?? 0;
}

function share(confidence: number): string {
  return `${number(Math.floor(confidence * 100 + 1e-6))}%`;
}

function doubtOf({ doubt, address }: AddressMatch): string {
  const plain = ["not_found", "name_differs", "number_unknown", "ambiguous", "other_town"];
  if (!address) return t("address_blank_note");
  if (!doubt) return "";
  return messageText(
    plain.some((code) => doubt.code === `address_${code}`) ? { ...doubt, code: `import_${doubt.code}` } : doubt,
  );
}

function groupsOf(list: AddressList | undefined, settled: ReadonlyMap<string, unknown>): Record<Group, AddressMatch[]> {
  // Schools and garages come first, as nothing is planned without them.
  const rank = (match: AddressMatch) => confidenceOf(match) + (match.kind === "school" || match.kind === "bus" ? 2 : 0);
  const open = (matches: AddressMatch[] = []) => matches.filter((match) => !settled.has(idOf(match)));
  const waiting = open(list?.waiting).sort((a, b) => rank(b) - rank(a));
  return {
    doubtful: waiting.filter(({ candidates }) => candidates.length > 0),
    unfound: waiting.filter(({ candidates }) => candidates.length === 0),
    approximate: open(list?.approximate),
    sure: open(list?.sure).sort((a, b) => confidenceOf(a) - confidenceOf(b)),
  };
}

/** Where several places fit, or the town differs, the first may be miles off. So may a school, with all its pupils. */
function likelyOf(matches: AddressMatch[]): Placing[] {
  return matches.flatMap((match) => {
    const [first] = match.candidates;
    const code = match.kind === "school" || match.kind === "bus" ? undefined : match.doubt?.code;
    const isLikely =
      code === "address_number_unknown" || (code === "address_name_differs" && confidenceOf(match) >= leastConfidence);
    return first && isLikely ? [{ match, at: first.at, isGuess: true }] : [];
  });
}

function rowView(match: AddressMatch): Child {
  const [first] = match.candidates;
  return [
    twoLines(addressOf(match), [whoOf(match), first?.label].filter(Boolean).join(" → ")),
    first && h("span.confidence", { title: t("import_confidence") }, share(first.confidence)),
  ];
}

function signsOf(matches: AddressMatch[], projection: Projection | undefined): Note[] {
  return matches.slice(0, mostSigns).flatMap((match): Note[] => {
    const position = match.guess ?? match.candidates[0]?.at;
    const at = position && projection?.point(position);
    const [tone, glyph] = match.doubt ? (["area", "warning"] as const) : (["walker", "dot"] as const);
    return at ? [{ tone, sign: { at, glyph }, target: targetOf(match) }] : [];
  });
}

function candidateSigns(match: AddressMatch, projection: Projection | undefined): Note[] {
  if (!projection) return [];
  const sign = ({ at, confidence }: AddressCandidate, index: number): Note => ({
    tone: "area",
    sign: { at: projection.point(at), glyph: index + 1 },
    // The map frames what has the target, and a remote chance across town should not keep it from zooming in.
    target: confidence >= 0.6 * confidenceOf(match) ? targetOf(match) : undefined,
  });
  // The likeliest is drawn last, on top.
  return match.candidates.map(sign).reverse();
}
