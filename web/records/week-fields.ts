// The columns for places, dates and a weekday's bells. Each belongs to a part of the form, which is there only when used.

import { dayText, weekdays } from "../ui/days";
import { t } from "../ui/text";
import type { Kind } from "./entries";
import type { Field } from "./fields";
import { placeKeys } from "./week-values";

const date = (key: string, label: "first_date" | "last_date"): Field => ({
  key,
  label: t(`week_${label}`),
  control: { type: "date" },
});

function weeksField(key: string, isOfPlace: boolean): Field {
  const choices = ["a", "b"].map((value) => ({ value, label: t("week_only", { week: value.toUpperCase() }) }));
  return {
    key,
    label: t("week_weeks"),
    control: { type: "choice", choices: isOfPlace ? [...choices, { value: "both", label: t("week_both") }] : choices },
    placeholder: t(isOfPlace ? "week_as_home" : "week_both"),
  };
}

function placeFields(key: (typeof placeKeys)[number]): Field[] {
  const isOneWay = key === "afternoon" || key === "morning";
  const journeys = (["morning", "afternoon"] as const).map((value) => ({ value, label: t(`page_period_${value}`) }));
  const days = weekdays.map((value) => ({ value, label: dayText(value, "office") }));
  return [
    { key: `${key}_name`, label: t("week_place_name"), control: { type: "text" }, clerical: true },
    { key: `${key}_address`, label: t("office_address"), control: { type: "text" } },
    { key: `${key}_`, label: t("week_position"), control: { type: "point" } },
    { key: `${key}_days`, label: t("office_days"), control: { type: "choices", choices: days } },
    {
      key: `${key}_journey`,
      label: t("office_journey"),
      control: {
        type: "choice",
        choices: [...journeys.filter(({ value }) => value !== key), { value: "both", label: t("office_both") }],
      },
      placeholder: t(isOneWay ? `page_period_${key}` : "week_as_home"),
    },
    weeksField(`${key}_weeks`, true),
    date(`${key}_first_date`, "first_date"),
    date(`${key}_last_date`, "last_date"),
  ];
}

export function weekFields(kind: Kind): Field[] {
  const within = (key: string, title: string, fields: Field[]) => {
    const part = { key, title };
    return fields.map((field) => ({ ...field, part }));
  };
  const spell = (title: string, from: string, until: string, ...more: Field[]) =>
    within("dates", title, [date(from, "first_date"), date(until, "last_date"), ...more]);
  if (kind === "bus") return spell(t("week_out_of_service"), "out_from", "out_until");
  if (kind === "pupil")
    return [
      ...placeKeys.flatMap((key) => within(key, t(`week_place_${key}`), placeFields(key))),
      ...spell(t("week_rides_between"), "first_date", "last_date", weeksField("weeks", false)),
    ];
  const bells = (day: string) =>
    (["start", "end"] as const).map(
      (bell): Field => ({ key: `${day}_${bell}`, label: t(`office_${bell}`), control: { type: "time" } }),
    );
  return kind === "school"
    ? [
        ...weekdays.flatMap((day) => within(day, t("week_bells_on", { day: dayText(day) }), bells(day))),
        ...spell(t("week_closure"), "closed_from", "closed_until"),
      ]
    : [];
}

/** Names one of these columns outside its part of the form. */
export function weekColumnLabel(key: string): string | undefined {
  const fields = (["pupil", "school", "bus"] as const).flatMap(weekFields);
  const [, prefix, axis] = /^(.*_)(lon|lat)$/.exec(key) ?? [];
  const field = fields.find((other) => other.key === (prefix ?? key));
  const label = axis ? t(axis === "lon" ? "import_column_lon" : "import_column_lat") : field?.label;
  return field && `${field.part?.title}: ${label}`;
}
