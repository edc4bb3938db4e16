// The crews and drivers, and the form for one.

import type { Roster, RosterCrew } from "../engine";
import { ask } from "../ui/ask";
import { type Child, h, type View } from "../ui/dom";
import { dotted } from "../ui/format";
import { t } from "../ui/text";
import { button, iconButton, note, select } from "../ui/widgets";
import type { Fleet } from "./fleet";
import { headsView, pinView, word } from "./parts";

export function crewsView(fleet: Fleet, roster: Roster): Child {
  const { crews = [] } = roster;
  const add = () => void askCrew(fleet, roster);
  return [
    note(t("fleet_crews_note")),
    crews.length > 0 &&
      h(
        "table.fleet-table",
        { id: "fleet-crews" },
        headsView([word("head_crew"), roster.areas && word("head_pin"), word("head_available"), t("fleet_edit_crew")]),
        h(
          "tbody",
          {},
          crews.map((crew) => crewView(fleet, roster, crew)),
        ),
      ),
    h("div.actions", {}, button(t("fleet_add_crew"), { id: "fleet-add-crew", onclick: add }, "plus")),
  ];
}

function crewView(fleet: Fleet, roster: Roster, crew: RosterCrew): View {
  const { id, driver, phone, members, prefers, vehicle } = crew;
  const wish = prefers
    ? t("fleet_prefers", { names: prefers.join(", ") })
    : vehicle && t("fleet_drives", { name: vehicle });
  const available = h("input", {
    type: "checkbox",
    name: "available",
    "aria-label": `${id}: ${word("head_available")}`,
    checked: !crew.away,
    onchange: ({ target }) => fleet.changeCrew({ id, away: !target.checked }),
  });
  const edit = () => void askCrew(fleet, roster, crew);
  return h(
    "tr",
    { key: id, "data-crew": id },
    h(
      "th",
      { scope: "row" },
      h("strong", {}, id),
      h("div.note", {}, dotted(driver !== id && driver, phone, members, wish)),
    ),
    pinView(id, crew.pin, roster.areas, [], (pin) => fleet.changeCrew({ id, pin })),
    h("td", {}, available),
    h("td", {}, iconButton(`${id}: ${t("fleet_edit_crew")}`, "edit", { "data-action": "edit", onclick: edit })),
  );
}

const fewestWishes = 3;

async function askCrew(fleet: Fleet, { crews = [], areas = [], zones = [] }: Roster, crew?: RosterCrew): Promise<void> {
  const labelled = (label: string, control: View) => h("label.wide", {}, h("span", {}, label), control);
  const box = (name: "driver" | "phone" | "members") =>
    labelled(word(`head_${name}`), h("input", { name, type: name === "phone" ? "tel" : "text", value: crew?.[name] }));
  const name = h("input", {
    name: "id",
    type: "text",
    required: true,
    pattern: ".*\\S.*",
    oninput: ({ target }) =>
      target.setCustomValidity(crews.some(({ id }) => id === target.value.trim()) ? t("fleet_crew_taken") : ""),
  });
  const prefers = crew?.prefers ?? [];
  const places = [...new Set([...zones, ...areas, ...prefers])].map((value) => ({ value, label: value }));
  const wish = (_: unknown, i: number) =>
    labelled(
      t("fleet_wish", { number: i + 1 }),
      select({ name: "prefers" }, [{ value: "", label: "—" }, ...places], prefers[i] ?? "", () => {}),
    );
  const answer = await ask({
    id: "fleet-crew",
    title: crew?.id ?? t("fleet_add_crew"),
    action: t("paper_save"),
    body: h(
      "div.form-fields",
      {},
      !crew && labelled(t("fleet_crew_name"), name),
      (["driver", "phone", "members"] as const).map(box),
      places.length > 0 && Array.from({ length: Math.max(fewestWishes, prefers.length) }, wish),
      crew?.in_table &&
        h("label.check.wide", {}, h("input", { type: "checkbox", name: "remove" }), t("fleet_remove_crew")),
    ),
  });
  if (!answer) return;
  const text = (key: string) => String(answer.get(key) ?? "").trim();
  fleet.changeCrew({
    id: crew?.id ?? text("id"),
    driver: text("driver"),
    phone: text("phone"),
    members: text("members"),
    prefers: [...new Set(answer.getAll("prefers").map(String))].filter(Boolean),
    remove: answer.has("remove"),
  });
}
