// What an office needs of a pupil when the phone rings: today's rides, their drivers, and who to call.

import type { Bus, Plan, Pupil } from "../../engine";
import { type Child, h } from "../../ui/dom";
import { clock, dotted } from "../../ui/format";
import { memo } from "../../ui/memo";
import { busTitle, t } from "../../ui/text";
import { note } from "../../ui/widgets";
import { type Call, Day, journeyOf, type Ride } from "../day";
import type { Town } from "../town";
import { placeName } from "../words";
import { phoneLink } from "./phone";
import type { Today } from "./today";

const dayOf = memo((plan: Plan, town: Town) => new Day(plan, town, undefined));

const stopOf = ({ from, to }: Ride): Call => (from.number ? from : to);

function personView(role: string, name: string | undefined, phone: string | undefined): Child {
  return (name || phone) && h("p.person", {}, h("span", {}, name ? `${role}: ${name}` : role), phoneLink(phone));
}

export function contactView({ guardian, phone }: Pupil): Child {
  return personView(t(phone ? "today_call" : "office_guardian"), guardian, phone);
}

export function crewView(bus: Bus | undefined): Child {
  return [
    personView(t("today_driver"), bus?.driver, bus?.driver_phone),
    bus?.aide_phone && personView(t("today_aide"), bus.aide === "yes" ? undefined : bus.aide, bus.aide_phone),
  ];
}

/** Says what a cover has changed of a ride. */
export function usualView({ cover }: Plan, pupil: string, ride: Ride): Child {
  const journey = journeyOf(pupil, stopOf(ride).visit);
  const usual = cover?.changes?.find((change) => change.pupil === pupil && change.journey === journey)?.before;
  return usual ? note(t("today_usually", { time: clock(usual.time_s), bus: usual.bus })) : undefined;
}

/** Gives the rides of today's plan, unless they are those of the plan on show, which the card has already. */
export function todayView(
  town: Town,
  { plan: today, isDated, isDayOff }: ReturnType<Today["planFor"]>,
  shown: Day | undefined,
  pupil: string,
): Child {
  if (!shown || today === shown.plan) return undefined;
  if (!today) return isDated && blockView(true, undefined);
  const lineOf = (ride: Ride) => {
    const { run, visit } = stopOf(ride);
    return dotted(
      t(`today_${journeyOf(pupil, visit) === "morning" ? "to_school" : "home"}`),
      clock(visit.arrive_s),
      busTitle(run.bus),
    );
  };
  const told = (rides: Ride[]) => rides.map((ride) => [lineOf(ride), stopOf(ride).visit.place]).join();
  const rides = dayOf(today, town).ridesOf(pupil);
  const rideView = (ride: Ride) =>
    h(
      "div",
      {},
      h("strong", {}, lineOf(ride)),
      note(placeName(town, stopOf(ride).visit)),
      usualView(today, pupil, ride),
      crewView(town.buses.get(ride.from.run.bus)),
    );
  const isOther = isDated || told(rides) !== told(shown.ridesOf(pupil));
  const none = h("p", {}, t(isDayOff ? "office_no_ride" : "today_no_ride"));
  return isOther && blockView(isDated, rides.length > 0 ? rides.map(rideView) : none, isDayOff);
}

/** A block whose rides come a moment later has its height from the start, so that no button moves. */
function blockView(comesLater: boolean, rides: Child, isDayOff = false): Child {
  return [
    h(
      "section.today",
      { id: "today", class: comesLater && "held", "aria-busy": !rides },
      h("h3", {}, t(isDayOff ? "today_as_published" : "today_today")),
      rides,
    ),
    h("h3.today-after", {}, t("today_on_show")),
  ];
}
