// What the tooltip and the card say about each thing in a school plan.

import { dropProps } from "../edit/drag";
import { signsView } from "../edit/signs";
import { faultsView } from "../edit/verdict";
import type { Approach, Pupil, Visit } from "../engine";
import { approximateNotice } from "../import/approximate";
import type { Target } from "../map/scene";
import type { Description, Page } from "../shell/job";
import { daysText, ridingText } from "../ui/days";
import { type Child, h, type View } from "../ui/dom";
import { clock, dotted, km, metres, minutes } from "../ui/format";
import { icon } from "../ui/icons";
import { busTitle, ownId, t } from "../ui/text";
import { button, colourStyle, note, notice, swatch, twoLines } from "../ui/widgets";
import { type Call, type Day, journeyOf, pupilsAt, type Ride, type RunFacts } from "./day";
import type { Drawings } from "./drawings";
import type { Editor } from "./edit/editor";
import { visitTarget } from "./edit/moves";
import { officeOf } from "./office/office";
import { addressesButton, openButton } from "./remedies";
import { contactView, crewView, todayView, usualView } from "./today/pupil";
import type { Town } from "./town";
import { dayBellsView, placesView } from "./week/cards";
import { lackText, placeName, reasonText, runTimes, runTitle, seatsText } from "./words";

/** What the views of a school plan read. */
export interface Context {
  page: Page;
  town: Town;
  day: Day | undefined;
  drawings: Drawings;
  /** It is missing for a plan that is only looked at. */
  editor: Editor | undefined;
}

export function describe(context: Context, { kind, id }: Target): Description | undefined {
  const describers: Record<string, typeof describeRun> = {
    run: describeRun,
    stop: describeStop,
    pupil: describePupil,
    school: describeSchool,
    garage: describeGarage,
    hazard: describeHazard,
    area: describeArea,
  };
  return describers[kind]?.(context, id);
}

function runSize({ run, pupils, stops }: RunFacts): string {
  return dotted(t("page_count_pupils", { count: pupils }), t("page_count_stops", { count: stops }), km(run.km));
}

function describeRun(context: Context, id: string): Description | undefined {
  const { town, day, editor } = context;
  const facts = day?.run(id);
  if (!day || !facts) return undefined;
  const { run, colour } = facts;
  const { result } = context.page.session;
  const load = result?.job === "school" && result.plan === day.plan ? result.loads[id] : undefined;
  const body = () => [
    editor?.actionsView({ kind: "run", id }),
    !day.plan.cover && officeOf(context.page).dayActionsView(run.bus),
    editor && faultsView(editor.marks.faultsOfRun(run)),
    note(
      dotted(
        t("page_run", { id }),
        load?.places ? t("edit_load", { count: load.taken, seats: load.places }) : seatsText(town, run.bus),
        t("page_sets_off", { time: clock(run.start_s) }),
      ),
    ),
    h(
      "ol.calls",
      { id: "calls" },
      day
        .calls(run)
        .map((call) =>
          callView(
            context,
            call,
            editor,
            note(dotted(movement(call.visit), daysText(call.visit.days))),
            call.number !== undefined && ridersView(context, call.visit, false),
          ),
        ),
    ),
  ];
  return { title: runTitle(town, facts), detail: `${runTimes(town, facts)}\n${runSize(facts)}`, colour, body };
}

/**
 * A line of a timetable. At a stop it gives the arrival, which is when pupils must be there.
 * With an editor, the stop can be dragged, and other stops and pupils can be dropped on it.
 */
function callView(context: Context, call: Call, editor: Editor | undefined, ...details: Child[]): View {
  const { run, seq, visit, number } = call;
  const target = { kind: number ? "stop" : "school", id: visit.place };
  const handle = number && editor ? editor.stopHandle(call) : undefined;
  const signs = editor && signsView(editor.marks.isLocked(target), editor.marks.faultsOfRun(run, seq).length > 0);
  return h(
    "li",
    { ...(editor && dropProps(visitTarget(call))), ...handle, class: handle && "movable" },
    h("time", {}, clock(visit.board.length > 0 && !number ? visit.depart_s : visit.arrive_s)),
    h("span.call-number", { class: !number && "at-school" }, number ? String(number) : ""),
    h("div", {}, link(context, target, h("strong", {}, placeName(context.town, visit))), signs, details),
    handle && h("span.drag-handle", { title: t("edit_drag_stop") }),
  );
}

function movement({ board, alight }: Visit): string {
  return dotted(
    alight.length > 0 && t("page_alight", { count: alight.length }),
    board.length > 0 && t("page_board", { count: board.length }),
  );
}

function link({ page, editor }: Context, target: Target, ...content: Child[]): View {
  const onclick = () => {
    page.highlight(undefined);
    page.select(target);
    // This button is about to go, and the keyboard's focus would go with it.
    document.getElementById("close-card")?.focus();
  };
  const hover = { onpointerenter: () => page.highlight(target), onpointerleave: () => page.highlight(undefined) };
  const handle = target.kind === "pupil" && editor?.pupilHandle(target.id);
  return h("button.link", { type: "button", "data-kind": target.kind, onclick, ...hover, ...handle }, content);
}

function ridersView(context: Context, visit: Visit, withWalks: boolean): Child {
  const { town, day } = context;
  const named = pupilsAt(visit)
    .flatMap((id) => town.pupils.get(id) ?? [])
    .filter((pupil) => !town.isCounted(pupil));
  const rider = (pupil: Pupil) => {
    const { id, wheelchair } = pupil;
    const walk = withWalks && day?.walk(id, visit);
    const approach = withWalks ? approachOf(context, id, visit) : undefined;
    return link(
      context,
      { kind: "pupil", id },
      wheelchair && h("span", { role: "img", "aria-label": t("page_wheelchair") }, icon("wheelchair")),
      dotted(
        pupil.name || id,
        !day?.plan.day && ridingText(pupil, journeyOf(id, visit) === "morning" ? "morning" : "afternoon"),
        walk && metres(walk.metres),
        fromHome(approach),
        approach?.crosses && t("walk_crosses"),
      ),
    );
  };
  return named.length > 0 && h("div.riders", {}, named.map(rider));
}

function runLink(context: Context, { run, colour }: Call, detail: string): View {
  const title = dotted(t(`page_period_${run.period}`), busTitle(run.bus));
  return h("div.run-link", {}, link(context, { kind: "run", id: run.id }, swatch(colour), twoLines(title, detail)));
}

function describeStop(context: Context, id: string): Description | undefined {
  const { editor } = context;
  const actions = () => editor?.actionsView({ kind: "stop", id });
  const calls = context.day?.callsAt(id) ?? [];
  const given = context.town.stops.get(id);
  const first = calls[0];
  if (!first) {
    const detail = given?.pupils ? t("page_count_pupils", { count: given.pupils }) : t("page_stop_unused");
    return given && { title: given.name || id, detail, body: editor && actions };
  }
  const count = new Set(calls.flatMap(({ visit }) => pupilsAt(visit))).size;
  const times = calls.slice(0, 3).map(({ visit }) => clock(visit.arrive_s));
  const body = () => [
    actions(),
    given?.public_note && h("p", { id: "stop-note" }, given.public_note),
    calls.map((call, index) =>
      h(
        "div.entry",
        {},
        runLink(context, call, dotted(clock(call.visit.arrive_s), movement(call.visit))),
        ridersView(context, call.visit, true),
        editor?.stopControls(call, index),
        editor && faultsView(editor.marks.faultsOfRun(call.run, call.seq)),
      ),
    ),
  ];
  return {
    title: placeName(context.town, first.visit),
    detail: dotted(t("page_bus_stop"), t("page_count_pupils", { count }), times.join(", ")),
    body,
  };
}

function describePupil(context: Context, id: string): Description | undefined {
  const { town, day, editor } = context;
  const pupil = town.pupils.get(id);
  if (!pupil) return undefined;
  const reason = day?.unserved.get(id)?.reason ?? pupil.excluded;
  const walker = day?.walkers.get(id);
  const person = pupil.riding?.of ?? id;
  const facts = dotted(
    ownId(person) && t("page_id", { id: person }),
    pupil.wheelchair && t("page_wheelchair"),
    pupil.attendant && t("page_attendant"),
    pupil.needs_aide && t("page_needs_aide"),
    town.places.may_not_cross?.includes(id) && t("page_kerb"),
    town.places.to_be_met?.includes(id) && t("page_must_be_met"),
    pupil.not_before_s !== undefined && t("page_not_before", { time: clock(pupil.not_before_s) }),
    ...(pupil.apart_from ?? []).map((other) => t("page_apart_from", { name: town.pupilName(other) })),
  );
  const body = () => [
    contactView(pupil),
    approximateNotice(context.page, "pupil", id),
    todayView(town, officeOf(context.page).cover.today.planFor(pupil), day, person),
    editor?.actionsView({ kind: "pupil", id }),
    facts && note(facts),
    placesView(context.page, town, pupil),
    reason &&
      notice(
        "danger",
        h("p", {}, reasonText(town, id, reason)),
        openButton(context.page, "open-road", [reason]),
        addressesButton(context.page, "check-address", [reason]),
      ),
    reason && !pupil.excluded && editor?.pupilControls(id, undefined),
    editor && faultsView(editor.marks.faultsOfPupil(id)),
    walker && h("p", {}, t("page_walks_to_school", { distance: metres(walker.metres) })),
    (day?.ridesOf(id) ?? []).map((ride) => rideView(context, id, ride)),
  ];
  return {
    title: town.pupilName(id),
    detail: dotted(town.schoolName(pupil.school), reason && lackText(reason)),
    body,
  };
}

function approachOf({ page, day }: Context, pupil: string, visit: Visit): Approach | undefined {
  const { result } = page.session;
  if (result?.job !== "school" || result.plan !== day?.plan) return undefined;
  return result.approaches?.find((one) => one.pupil === pupil && one.journey === journeyOf(pupil, visit));
}

function fromHome(approach: Approach | undefined): string | undefined {
  return approach?.from_home_m ? t("walk_from_home", { distance: metres(approach.from_home_m) }) : undefined;
}

function rideView(context: Context, pupil: string, { from, to }: Ride): View {
  const { day } = context;
  const stop = from.number ? from : to;
  const walk = day?.walk(pupil, stop.visit);
  const approach = approachOf(context, pupil, stop.visit);
  const way = walk ? t("page_walk_of", { distance: metres(walk.metres) }) : (fromHome(approach) ?? t("page_no_walk"));
  const ride = t("page_ride_of", { time: minutes((to.visit.arrive_s - from.visit.depart_s) / 60) });
  return h(
    "div.entry",
    { style: colourStyle(from.colour) },
    runLink(context, from, dotted(ride, way, approach?.crosses && t("walk_crosses"))),
    h("ol.calls", {}, callView(context, from, undefined), callView(context, to, undefined)),
    day && usualView(day.plan, pupil, { from, to }),
    crewView(context.town.buses.get(from.run.bus)),
    context.editor?.pupilControls(pupil, from.run.period),
  );
}

function describeSchool(context: Context, id: string): Description | undefined {
  const { town, day } = context;
  const school = town.schools.get(id);
  if (!school) return undefined;
  const count = town.places.pupils.filter((pupil) => pupil.school === id).length;
  const callAtSchool = (call: Call) => {
    const { alight, arrive_s, depart_s } = call.visit;
    return runLink(context, call, dotted(clock(alight.length > 0 ? arrive_s : depart_s), movement(call.visit)));
  };
  return {
    title: town.schoolName(id),
    detail: dotted(
      t("page_bells", { start: clock(school.start_s), end: clock(school.end_s) }),
      t("page_count_pupils", { count }),
    ),
    body: () => [
      context.editor?.actionsView({ kind: "school", id }),
      !day?.plan.day && dayBellsView(school),
      day?.callsAt(id).map(callAtSchool),
    ],
  };
}

function describeGarage({ town, editor }: Context, id: string): Description | undefined {
  const garage = town.places.garages[Number(id)];
  return (
    garage && {
      title: garage.name || t("page_garage"),
      detail: dotted(garage.name && t("page_garage"), t("page_count_buses", { count: garage.buses })),
      body: editor && (() => editor.actionsView({ kind: "garage", id })),
    }
  );
}

function describeHazard({ town, drawings }: Context, id: string): Description | undefined {
  const hazard = town.places.hazards.find((other) => other.id === id);
  return (
    hazard && {
      title: hazard.name || t("page_hazard"),
      detail: t(hazard.lines?.length ? "walk_hazard_line" : "page_hazard_detail"),
      body: deleteButton(drawings, id),
    }
  );
}

function describeArea({ town, drawings }: Context, id: string): Description | undefined {
  const area = town.places.areas.find((other) => other.id === id);
  if (!area) return undefined;
  const { closed_to = [], served_by = [] } = area;
  const detail = dotted(
    area.school && t("roll_zone_of", { school: town.schoolName(area.school) }),
    closed_to.length > 0 && `${t("page_area_closed_to")}: ${closed_to.join(", ")}`,
    served_by.length > 0 && `${t("page_area_served_by")}: ${served_by.join(", ")}`,
  );
  return { title: area.name || t("page_area"), detail, body: deleteButton(drawings, id) };
}

function deleteButton(drawings: Drawings, id: string): (() => Child) | undefined {
  if (!drawings.features.some(({ properties }) => properties.id === id)) return undefined;
  return () => button(t("page_delete"), { id: "delete-drawing", onclick: () => drawings.remove(id) }, "bin");
}
