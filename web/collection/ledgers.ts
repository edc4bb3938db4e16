// Zones, points, trucks and dumps as the register's form takes them.

import type { Session } from "../document/session";
import type { CollectionKind, CollectionPlaces, Edit, Load, Message } from "../engine";
import { type Entry, position, textOf, withTwinsCounted } from "../records/entries";
import { costFields, count, type Field, words } from "../records/fields";
import { Ledger } from "../records/records";
import { customs, metresPerMile } from "../ui/format";
import { type PageCode, t } from "../ui/text";
import { circuitFields, messageField, producerField, producers, rareZoneFields, zoneEntry } from "./zone-fields";

const mostKg = 10_000_000;

export class CollectionLedger extends Ledger {
  constructor(
    session: Session,
    readonly kind: CollectionKind,
    private readonly places: CollectionPlaces,
  ) {
    super(session);
  }

  get entries(): Entry[] {
    return withTwinsCounted(entriesOf(this.kind, this.places, this.session.rounds?.summary.trucks || 1));
  }

  get fields(): Field[] {
    return fieldsOf(this.kind, this.places);
  }

  takenIds(): Set<string> {
    return new Set(this.entries.map(({ id }) => id));
  }

  protected apply(edits: Edit[], label: Message, affectsPlan: boolean): Promise<boolean> {
    const all = edits.map((edit) =>
      withLoadsSettled(
        edit,
        this.entries.find(({ id }) => id === edit.id),
      ),
    );
    return affectsPlan ? this.session.addAsInput(all, label) : this.session.applyEdits(all, label, false);
  }
}

/** The standard truck has no count, so it is given that of the trucks in use. */
function entriesOf(kind: CollectionKind, { zones, points, trucks, dumps }: CollectionPlaces, inUse: number): Entry[] {
  switch (kind) {
    case "zone":
      return zones.map(zoneEntry);
    case "collection_point":
      return points.map(({ id, name, at, load, service_s, message }) => ({
        id,
        values: { id, name, ...position(at), ...loadValues("load_kg", load), service_min: service_s / 60, message },
      }));
    case "truck":
      return trucks.map(({ at, standard, ...values }) => ({
        id: values.id,
        values: { ...values, ...position(at), ...(standard && { count: inUse }) },
        isStandard: standard,
      }));
    case "dump":
      return dumps.map(({ id, name, at, unload_s, standard }) => ({
        id,
        values: { id, name, ...position(at), unload_min: unload_s / 60 },
        isStandard: standard,
      }));
  }
}

function fieldsOf(kind: CollectionKind, { zones, trucks }: CollectionPlaces): Field[] {
  const id: Field = { key: "id", label: t("office_id"), control: { type: "text" }, required: true };
  const name = words("name", t("office_name"), 0);
  const place: Field = {
    key: "",
    label: t(kind === "truck" ? "page_garage" : "office_place_stop"),
    control: { type: "point" },
    required: true,
  };
  const byRule = { placeholder: t("office_by_rule") };
  const minutes = (key: "service_min" | "unload_min"): Field => ({
    key,
    label: t(`collecting_${key}`),
    control: { type: "number", most: 600 },
  });
  switch (kind) {
    case "zone": {
      const choices = (["1", "2"] as const).map((value) => ({ value, label: t(`rule_collect_sides_${value}`) }));
      return [
        name,
        id,
        ...circuitFields(trucks, zones),
        producerField("population"),
        ...loadFields("load_kg", "collecting_zone_load"),
        ...loadFields("load_kg_per_km", "collecting_load_per_km", customs().miles ? 1000 / metresPerMile : 1),
        { key: "sides", label: t("rule_collect_sides"), control: { type: "choice", choices }, ...byRule },
        messageField(),
        ...rareZoneFields(),
      ];
    }
    case "collection_point":
      return [name, id, place, ...loadFields("load_kg", "collecting_load_kg"), minutes("service_min"), messageField()];
    case "truck":
      return [
        id,
        { ...count("count", t("office_count"), 5000, 1), placeholder: "1" },
        place,
        words("garage", t("office_garage"), 0),
        {
          key: "capacity_kg",
          label: t("collecting_capacity"),
          control: { type: "number", most: 100_000 },
          placeholder: "8000",
        },
        ...costFields(),
        ...(trucks.some(({ zone }) => zone) ? [words("zone", t("zones_truck_zone"), 0)] : []),
      ];
    case "dump":
      return [name, id, place, { ...minutes("unload_min"), ...byRule }];
  }
}

/** Makes the loads that the user typed hold, against the other values from which a load can follow. */
function withLoadsSettled(edit: Edit, entry: Entry | undefined): Edit {
  const given = edit.values ?? {};
  const implied: Record<string, string> = {};
  const clear = (...keys: string[]) => Object.assign(implied, Object.fromEntries(keys.map((key) => [key, ""])));
  const figures = (key: string) => [key, `${key}_low`, `${key}_high`];
  const isCounted = producers.some((key) => given[key]);
  if (given.load_kg_per_km || given.load_kg === "" || isCounted) clear(...figures("load_kg"));
  if (given.load_kg || isCounted) clear(...figures("load_kg_per_km"));
  if (given.load_kg_per_km || given.load_kg || (given.load_kg === "" && edit.kind !== "zone")) clear(...producers);
  if (given.shift_min) clear("shift_end");
  for (const key of ["load_kg", "load_kg_per_km"]) {
    const ends = [`${key}_low`, `${key}_high`];
    // The old low and high figures would not fit a new load. A new one of those needs the load written out.
    if (key in given) clear(...ends);
    else if (entry && ends.some((end) => end in given)) implied[key] ??= textOf(entry, key);
  }
  return { ...edit, values: { ...implied, ...given } };
}

function loadValues(key: string, load: Load | undefined): Entry["values"] {
  return { [key]: load?.kg, [`${key}_low`]: load?.low_kg, [`${key}_high`]: load?.high_kg };
}

function loadFields(key: string, code: PageCode, unitSize = 1): Field[] {
  const [name, control] = [t(code), { type: "number", most: mostKg, unitSize } as const];
  const bound = (end: "low" | "high"): Field => ({
    key: `${key}_${end}`,
    label: t(`collecting_${end}_figure`, { name }),
    control,
    rare: true,
  });
  return [{ key, label: name, control }, bound("low"), bound("high")];
}
