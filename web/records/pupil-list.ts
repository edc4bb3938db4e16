// A value that lists pupils by their ids, and the control that chooses them.

import { focusSoon, h, type Props, type View } from "../ui/dom";
import { dotted } from "../ui/format";
import { plain } from "../ui/grid";
import { t } from "../ui/text";
import { button, iconButton } from "../ui/widgets";

const separator = "; ";
const mostSuggested = 5;

/** The pupils' names, by their ids. */
export type Names = ReadonlyMap<string, string>;

export function listed(value: string): string[] {
  return value.split(separator).filter(Boolean);
}

export function listText(ids: readonly string[]): string {
  return ids.join(separator);
}

/** What names no pupil is shown as it was written. */
export function namesText(value: string, names: Names): string {
  return listText(listed(value).map((id) => names.get(id) || id));
}

export interface PupilChooser {
  label: string;
  names: Names;
  /** The pupil whose list it is. */
  ownId: string | undefined;
  value: string;
  sought: string;
  change(value: string, sought: string): void;
}

export function pupilChooser({ label, names, ownId, value, sought, change }: PupilChooser): View {
  const chosen = listed(value);
  const words = plain(sought).split(" ").filter(Boolean);
  const fits = ([id, name]: [string, string]) =>
    id !== ownId && !chosen.includes(id) && words.every((word) => plain(`${name} ${id}`).includes(word));
  const found = words.length > 0 ? [...names].filter(fits).slice(0, mostSuggested) : [];
  const choose = (ids: string[]) => {
    change(listText(ids), "");
    focusSoon("seek-pupil");
  };
  const chip = (id: string) => {
    const name = names.get(id) || id;
    const onclick = () => choose(chosen.filter((other) => other !== id));
    return h("li", { key: id }, name, iconButton(t("page_remove", { name }), "close", { onclick }));
  };
  const suggestion = ([id, name]: [string, string]) =>
    button(dotted(name, id), { class: "quiet", "data-pupil": id, onclick: () => choose([...chosen, id]) }, "plus");
  const search: Props = {
    id: "seek-pupil",
    type: "text",
    value: sought,
    placeholder: t("office_seek_pupil"),
    "aria-label": label,
    oninput: ({ target }) => change(value, target.value),
    onkeydown: (event: KeyboardEvent) => {
      if (event.key !== "Enter" || !sought) return;
      // Enter would save the form without the pupil.
      event.preventDefault();
      if (found[0]) choose([...chosen, found[0][0]]);
    },
  };
  return h(
    "fieldset.wide.pupil-list",
    {},
    h("legend", {}, label),
    chosen.length > 0 && h("ul", {}, chosen.map(chip)),
    h("input", search),
    found.map(suggestion),
  );
}
