// Turns the town and the day's plan into what the map draws.

import type { Period, Run } from "../engine";
import { recordOf } from "../import/approximate";
import { squaredGap } from "../map/lines";
import type { Focus, Marker, Route, Scene, Target } from "../map/scene";
import { type Call, type Day, journeyOf, pupilsAt, type RunFacts } from "./day";
import type { Town } from "./town";

/** Gives the runs of a period, for one school or, if it is empty, for all. */
export function runsShown(day: Day | undefined, period: Period, school: string): RunFacts[] {
  return day?.runs.filter(({ run, schools }) => run.period === period && (!school || schools.includes(school))) ?? [];
}

export function sceneOf(
  town: Town,
  day: Day | undefined,
  runs: RunFacts[],
  school: string,
  driveOn: "left" | "right",
): Scene {
  const { projection, places } = town;
  const wanted = (id: string | undefined) => !school || id === school;
  const markers: Marker[] = [];
  for (const { pupil, at } of town.homes) {
    if (!wanted(pupil.school) || day?.unserved.has(pupil.id)) continue;
    markers.push({
      target: { kind: "pupil", id: pupil.id },
      shape: day?.walkers.has(pupil.id) ? "walker" : "home",
      at,
    });
  }
  for (const { pupil, home } of day?.plan.unserved ?? []) {
    if (!home || !wanted(town.pupils.get(pupil)?.school)) continue;
    markers.push({ target: { kind: "pupil", id: pupil }, shape: "unserved", at: projection.point(home) });
  }
  for (const match of town.approximate) {
    const { kind, id, guess } = match;
    if (!guess || (kind === "pupil" && !wanted(town.pupils.get(id)?.school))) continue;
    markers.push({ target: { kind, id: recordOf(match) }, shape: "approximate", at: projection.point(guess) });
  }
  const visited = new Set<string>();
  for (const call of runs.flatMap(({ run }) => day?.calls(run) ?? [])) {
    visited.add(call.visit.place);
    if (call.number) markers.push(stopMarker(town, call));
  }
  for (const stop of places.stops) {
    if (visited.has(stop.id) || !wanted(stop.school)) continue;
    markers.push({
      target: { kind: "stop", id: stop.id },
      shape: stop.pupils ? "stop" : "candidate",
      at: projection.point(stop.at),
    });
  }
  for (const [index, { name, at }] of places.garages.entries()) {
    // Standard buses wait at the school, which has its own marker.
    if (places.schools.some((other) => String(other.at) === String(at))) continue;
    markers.push({
      target: { kind: "garage", id: String(index) },
      shape: "garage",
      at: projection.point(at),
      label: name,
    });
  }
  for (const { id, at } of places.schools) {
    if (!wanted(id) && !visited.has(id)) continue;
    markers.push({
      target: { kind: "school", id },
      shape: "school",
      at: projection.point(at),
      label: town.schoolName(id),
    });
  }
  return { routes: runs.map((facts) => routeOf(town, facts)), markers, side: driveOn === "left" ? -1 : 1 };
}

/** Its lines are made when the painter comes to them, as a city's take longer than a frame. */
function routeOf(town: Town, { run, colour }: RunFacts): Route {
  let lines: ReturnType<typeof linesOf> | undefined;
  const made = () => (lines ??= linesOf(town, run));
  return {
    target: { kind: "run", id: run.id },
    colour,
    get line() {
      return made().line;
    },
    get empty() {
      return made().empty;
    },
  };
}

function stopMarker(town: Town, { colour, visit, number }: Call): Marker {
  const at = town.projection.point(visit.at);
  return {
    target: { kind: "stop", id: visit.place },
    shape: "stop",
    at,
    colour,
    label: String(number),
  };
}

/** Splits a run into the part with pupils aboard, and the empty driving before and after. */
export function linesOf(town: Town, run: Run): Pick<Route, "line" | "empty"> {
  const whole = town.lineOf(run);
  const first = run.visits[0]?.vertex ?? 0;
  const last = run.visits.at(-1)?.vertex ?? 0;
  const line = whole.slice(2 * first, 2 * last + 2);
  const atStops = new Set(run.visits.map(({ vertex }) => vertex - first));
  let kept = 0;
  for (let i = 0; i <= last - first; i++) {
    const x = line[2 * i] ?? 0;
    const y = line[2 * i + 1] ?? 0;
    // Without the vertices that stops add in mid-street, runs along one street have the same segments.
    if (i > 0 && i < last - first && atStops.has(i) && squaredGap(line, kept - 1, i + 1, x, y) < 0.001) continue;
    line[2 * kept] = x;
    line[2 * kept + 1] = y;
    kept++;
  }
  return { line: line.subarray(0, 2 * kept), empty: [whole.subarray(0, 2 * first + 2), whole.subarray(2 * last)] };
}

/** Gives the runs, stops, homes and walks that belong with the selection. */
export function focusOn(
  town: Town,
  day: Day | undefined,
  runs: RunFacts[],
  selection: Target | undefined,
): Focus | undefined {
  if (!day || !selection) return undefined;
  const { kind, id } = selection;
  const shown = new Set(runs.map(({ run }) => run));
  if (kind === "school") {
    const serving = runs.filter(({ schools }) => schools.includes(id));
    const stops = serving.flatMap(({ run }) => day.calls(run)).filter(({ number }) => number);
    return {
      routes: new Set(serving.map(({ run }) => run.id)),
      markers: stops.map((call) => stopMarker(town, call)),
      walks: [],
    };
  }
  const calls = callsOf(day, selection).filter(({ run }) => shown.has(run));
  const markers: Marker[] = [];
  const walks: Float32Array[] = [];
  for (const call of calls.filter(({ number }) => number)) {
    markers.push(stopMarker(town, call));
    for (const rider of pupilsAt(call.visit)) {
      const pupil = town.pupils.get(rider);
      if (!pupil || town.isCounted(pupil) || (kind === "pupil" && rider !== id)) continue;
      const home = (journeyOf(rider, call.visit) === "afternoon" && pupil.afternoon_home) || pupil.home;
      markers.push({
        target: { kind: "pupil", id: rider },
        shape: "home",
        at: town.projection.point(home),
        colour: call.colour,
      });
      // Drawn from the stop outwards, so that the dots of walks along one street coincide.
      walks.push(town.projection.line([home, ...(day.walk(rider, call.visit)?.line ?? [call.visit.at])].reverse()));
    }
  }
  return { routes: new Set(calls.map(({ run }) => run.id)), markers, walks };
}

/** Gives the calls of a run or a bus, the calls at a stop, or those at which a pupil gets on and off. */
export function callsOf(day: Day, { kind, id }: Target): Call[] {
  if (kind === "stop") return day.callsAt(id);
  if (kind === "pupil") return day.ridesOf(id).flatMap(({ from, to }) => [from, to]);
  if (kind === "bus") return day.plan.runs.filter(({ bus }) => bus === id).flatMap((run) => day.calls(run));
  const run = kind === "run" && day.run(id)?.run;
  return run ? day.calls(run) : [];
}
