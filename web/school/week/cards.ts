// The week's part of the cards of pupils, schools and streets.

import type { Point, Pupil, School } from "../../engine";
import type { Page } from "../../shell/job";
import { ask } from "../../ui/ask";
import { datesText, daysText, dayText, placeTitle } from "../../ui/days";
import { type Child, h } from "../../ui/dom";
import { clock, dotted } from "../../ui/format";
import { t } from "../../ui/text";
import { button, note, twoLines } from "../../ui/widgets";
import type { Town } from "../town";

/** Lists where a pupil goes on which days. Each line leads to the rides of that place. */
export function placesView(page: Page, town: Town, shown: Pupil): Child {
  const own = shown.riding?.of ?? shown.id;
  const records = [town.pupils.get(own) ?? shown, ...(town.places.further ?? []).filter((p) => p.riding?.of === own)];
  const lines = records.flatMap(({ id, riding, first_date, last_date }) => {
    if (!riding) return [];
    const isAlike = JSON.stringify(riding.morning) === JSON.stringify(riding.afternoon);
    return (isAlike ? (["morning"] as const) : (["morning", "afternoon"] as const)).flatMap((journey) => {
      const { days, place } = riding[journey];
      const dates = place
        ? datesText(place.first_date, place.last_date)
        : last_date && datesText(first_date, last_date);
      const text = twoLines(
        place ? placeTitle(place) : t("page_home"),
        dotted(!isAlike && t(`page_period_${journey}`), daysText(days), dates),
      );
      const onclick = () => page.select({ kind: "pupil", id });
      return days ? [h("button.link", { type: "button", "aria-current": id === shown.id, onclick }, text)] : [];
    });
  });
  return lines.length > 0 && h("div.places", { id: "places" }, lines);
}

export function dayBellsView({ day_bells = [], start_s, end_s, closed_from, closed_until }: School): Child {
  return [
    day_bells.map(({ day, ...own }) =>
      note(
        dotted(dayText(day), t("page_bells", { start: clock(own.start_s ?? start_s), end: clock(own.end_s ?? end_s) })),
      ),
    ),
    (closed_from || closed_until) && note(t("week_closed_dates", { dates: datesText(closed_from, closed_until) })),
  ];
}

/** For the card of a block of street. */
export function closeOnDatesButton({ session }: Page, at: Point): Child {
  const close = async () => {
    const oninput = ({ target }: { target: HTMLInputElement }) =>
      target.form?.querySelector("[name=last_date]")?.setAttribute("min", target.value);
    const labelled = (name: "first_date" | "last_date", props: Record<string, unknown>) =>
      h("label", {}, h("span", {}, t(`week_${name}`)), h("input", { name, type: "date", max: "9999-12-31", ...props }));
    const answer = await ask({
      id: "close-on-dates",
      title: t("week_close_road"),
      action: t("edit_street_close"),
      body: [
        h("div.form-fields", {}, labelled("first_date", { required: true, oninput }), labelled("last_date", {})),
        note(t("week_close_road_note")),
      ],
    });
    const values = answer && Object.fromEntries([...answer].map(([name, date]) => [name, String(date)]));
    if (values) await session.applyEdits([{ kind: "street", action: "close", points: [at], values }], undefined, false);
  };
  return button(t("week_close_road"), { id: "street-close-dates", onclick: () => void close() });
}
