// Code generated from Go by "go generate ./solver/...". DO NOT EDIT.

/** Each request's body and reply. */
export interface Requests {
  add_file: { body: FileName; reply: None };
  advise_bells: { body: AdviseRequest; reply: None };
  apply_bells: { body: ApplyBellsRequest; reply: AppliedBells };
  blocks: { body: None; reply: BlocksResult };
  change_plan: { body: ChangePlanRequest; reply: ChangeReply };
  change_roster: { body: ChangeRosterRequest; reply: FleetChanged };
  change_rounds: { body: ChangeRoundsRequest; reply: CollectionResult };
  check: { body: FileName; reply: Verdict };
  check_roster: { body: CheckRosterRequest; reply: RosterVerdict };
  close_roster: { body: CloseRosterRequest; reply: FleetTables };
  compare_rosters: { body: RosterRequest; reply: RosterChange };
  configure: { body: Config; reply: None };
  correct_time: { body: CorrectTimeRequest; reply: TimeEdits };
  cover: { body: CoverRequest; reply: CoverReply };
  day_plan: { body: DayRequest; reply: DayReply };
  demo: { body: None; reply: FileList };
  demo_collection: { body: None; reply: FileList };
  demo_office: { body: None; reply: FileList };
  demo_timetable: { body: None; reply: FileList };
  export: { body: ExportRequest; reply: FileReply };
  export_blocks: { body: ExportBlocksRequest; reply: FileReply };
  export_lp: { body: ExportLPRequest; reply: FileList };
  export_roster: { body: ExportRosterRequest; reply: FileReply };
  export_rounds: { body: ExportRoundsRequest; reply: FileReply };
  extend: { body: Budget; reply: None };
  fair_options: { body: FairOptionsRequest; reply: FairOptionsReply };
  families_to_tell: { body: FamiliesRequest; reply: FamiliesToTell };
  figures: { body: FiguresRequest; reply: FiguresReply };
  fit_changes: { body: FitRequest; reply: SchoolResult };
  fit_rounds: { body: FitRoundsRequest; reply: CollectionResult };
  fleet_tables: { body: FleetTablesRequest; reply: FleetTables };
  handout: { body: HandoutRequest; reply: HandoutReply };
  inspect: { body: InspectRequest; reply: Inspection };
  learn: { body: LearnRequest; reply: LearnReply };
  methods: { body: MethodsRequest; reply: MethodsReply };
  news: { body: None; reply: None };
  open_plan: { body: OpenPlanRequest; reply: SchoolResult };
  open_rounds: { body: OpenRoundsRequest; reply: CollectionResult };
  pack_results: { body: None; reply: None };
  read_document: { body: ReadProjectRequest; reply: AttachedDocument };
  read_project: { body: ReadProjectRequest; reply: AttachedProject };
  read_roster: { body: FileName; reply: FleetDay };
  read_routes: { body: RoutesRequest; reply: RoutesReply };
  remove_file: { body: FileName; reply: None };
  reopen_roster: { body: FleetDay; reply: FleetTables };
  replan_saving: { body: Budget; reply: SavingReply };
  report: { body: ReportRequest; reply: ReportReply };
  result: { body: None; reply: Result };
  roll_over: { body: None; reply: RollOver };
  roster: { body: FleetDay; reply: Roster };
  roster_tables: { body: RosterTablesRequest; reply: FleetTables };
  round_figures: { body: RoundFiguresRequest; reply: RoundFigures };
  sniff_track: { body: SniffTrackRequest; reply: SniffTrackReply };
  start: { body: StartRequest; reply: None };
  step: { body: None; reply: Status };
  step_bells: { body: StepBellsRequest; reply: BellStatus };
  stop: { body: None; reply: None };
  street_at: { body: StreetAtRequest; reply: StreetAtReply };
  street_health: { body: None; reply: StreetHealth };
  street_query: { body: StreetQueryRequest; reply: StreetQuery };
  street_safety: { body: None; reply: StreetSafety };
  streets: { body: None; reply: StreetsHeader };
  template: { body: TemplateRequest; reply: FileReply };
  today: { body: TodayRequest; reply: Plan };
  week_days: { body: WeekRequest; reply: WeekReply };
  week_events: { body: EventsRequest; reply: WeekEvents };
  write_document: { body: WriteDocumentRequest; reply: WrittenProject };
  write_project: { body: WriteProjectRequest; reply: WrittenProject };
}

/** Activity is one part of a block. */
export interface Activity {
  kind: ActivityKind;
  /** `start` is negative if the bus must leave the garage before midnight. */
  start: Clock;
  end: Clock;
  /** `from` and `to` are indexes into the timetable's terminals. */
  from: number;
  to: number;
  /** `trip` is an index into the timetable's trips, or -1 unless `kind` is OnTrip. */
  trip: number;
}

/** ActivityKind says what a bus is doing. */
export type ActivityKind = "empty" | "garage" | "trip" | "wait";

/** AddressCandidate is a position that an address may mean. */
export interface AddressCandidate {
  /** `label` is the street's name as the map has it, and the house number if that was found. */
  label: string;
  at: Point;
  /** `confidence` runs from 0 to 1. */
  confidence: number;
  /** `basis` is "point" for an address point, "range" for a block's house numbers, "near" for the
   * closest number that is known, "corner" for two streets, and "street" for a name alone. */
  basis: "point" | "range" | "near" | "corner" | "street";
  /** `approximate` is true if the house may be more than a block away. */
  approximate?: boolean;
  /** `area` is the quarter or the town, or else the nearest that the map names. */
  area?: string;
}

/** AddressList is what became of the addresses that have no coordinates. */
export interface AddressList {
  /** `located` counts the sure matches. */
  located: number;
  /** `waiting` lists the others, which the user must confirm or place. */
  waiting: AddressMatch[];
  /** `approximate` lists those that are planned at a guess, until someone places them. */
  approximate?: AddressMatch[];
  /** `sure` lists the sure matches, each with its one position, if that was asked for. */
  sure?: AddressMatch[];
}

/** AddressMatch says where a place that has an address but no position was looked for. */
export interface AddressMatch {
  /** `kind` and `id` are those of the [model.Edit] that confirms a candidate or sets another position. */
  kind: "pupil" | "school" | "stop" | "bus";
  id: string;
  /** `place` is the key of one of a pupil's other places, which begins the names of the edit's values. */
  place?: string;
  name?: string;
  address: string;
  /** `doubt` is nil if the place was put at the first candidate. Otherwise it waits for the user. */
  doubt?: Message;
  /** `guess` is set if it does not wait, as an edit gave it this approximate position. */
  guess?: Point;
  /** `candidates` has the likeliest first. */
  candidates: AddressCandidate[];
}

/** AdviseRequest begins bell advice. The budget's iterations count changes tried. */
export interface AdviseRequest extends Budget, BellLimits {
  /** `from` is advised on in place of the search's result. */
  from?: Plan;
}

/** AppliedBells is the proved plan. What a search needs to go on from it is attached. */
export interface AppliedBells extends SchoolResult {
}

/** ApplyBellsRequest names an option of the latest advice. */
export interface ApplyBellsRequest {
  bell_shift: string;
}

/** Approach is what a driver or a family should know of a pupil's way between home and bus, though it breaks no rule. */
export interface Approach {
  pupil: string;
  journey: "morning" | "afternoon";
  /** `crosses` is set if the pupil must cross the street of the stop, away from any marked crossing. */
  crosses?: boolean;
  /** `from_home_m` is the straight distance to a stop that has no walk, and yet is not at the door. */
  from_home_m?: number;
}

/** Area limits which buses work in part of the town. Buses are named by ID or by Fleet. */
export interface Area {
  id: string;
  name?: string;
  shape: MultiPolygon;
  /** `closed_to` lists the buses that may not drive into the area. */
  closed_to?: string[];
  /** `served_by`, if not empty, lists the only buses that may serve stops in the area. */
  served_by?: string[];
  /** `school`, by id or name, makes the area that school's attendance zone. Only the year's end looks at it. */
  school?: string;
}

/** Assignment gives the areas their vehicles, for one estimate of the loads. */
export interface Assignment {
  load: "low" | "mean" | "high";
  /** `jobs` has one for each area, in their order. */
  jobs: FleetJob[];
  trips: number;
  cost: number;
}

/** AtLoad names an assignment. */
export interface AtLoad {
  /** `load` is "mean" if empty. */
  load?: "low" | "mean" | "high";
}

/** AttachedDocument is a document on the bridge. The contents of its files are attached end to end,
 * first those that are set aside. */
export interface AttachedDocument extends FileList {
  document: ProjectDocument;
}

/** AttachedFile is one of a list of files. */
export interface AttachedFile {
  name: string;
  bytes: number;
}

/** AttachedProject is a project on the bridge, with the contents of its files attached end to end. */
export interface AttachedProject extends Project, FileList {
}

/** BellAdvice lists the changes of bells that save the most buses. docs/reference/planning.md explains it. */
export interface BellAdvice {
  /** `plan_buses` is the number in the plan that the advice is on. */
  plan_buses: number;
  /** `buses` is the fewest found with no bell changed. Savings count from it. */
  buses: number;
  /** `options` has the greatest saving first. It is empty if nothing was found to save a bus. */
  options: BellOption[];
  /** `tried` counts the changes whose runs were chained. */
  tried: number;
  /** `notes` go with the options. If there are none, the notes say so. */
  notes: Message[];
}

/** BellChange moves one school's start and end together. */
export interface BellChange {
  school: string;
  name?: string;
  minutes: number;
  /** `start_s` and `end_s` are the new bells. */
  start_s: Clock;
  end_s: Clock;
}

/** BellLimits say what bell advice may change, counted from the bells in force. */
export interface BellLimits {
  /** `minutes` is the most that a school's bells may move, earlier or later: from 5 to 120. */
  minutes: number;
  /** `schools` is the most schools whose bells may move. */
  schools: number;
  /** `fixed` lists the ids of the schools whose bells must stay. */
  fixed?: string[];
}

/** BellOption is a change of bells, and the proof of what it saves. */
export interface BellOption {
  changes: BellChange[];
  buses_saved: number;
  summary: Summary;
  /** `bell_shift` is the value of the setting bell_shift that gives these bells. */
  bell_shift: string;
}

export interface BellStatus {
  /** `fraction` runs from 0 to 1. */
  fraction: number;
  /** `advice` is there once the work is done. */
  advice?: BellAdvice;
}

/** Block is the day of one bus, from the garage back to it, without a gap. */
export interface Block {
  id: string;
  activities: Activity[];
}

/** BlockCourse describes a block to someone who may edit it. */
export interface BlockCourse {
  line: LineString;
  /** `at` is its middle, and `along` two points in the order of `line`. */
  at: Point;
  along: [Point, Point];
  length_m: number;
  /** `direction` is where a bus may drive. Forward is in the order of `line`. */
  direction: "both" | "forward" | "backward" | "closed";
  turns: StreetTurn[];
}

/** BlockRules say how trips may be chained, and what that costs. */
export interface BlockRules {
  empty_cost_per_min: number;
  wait_cost_per_min: number;
  /** `garage_stay_s` is the least stay in the garage between two trips. A gap that allows it is spent
   * there, and costs the driving and this much waiting. */
  garage_stay_s: number;
  /** `layover_s` is the least time that a bus stands between two trips. */
  layover_s: number;
  preferred?: Preference[];
  /** `buses`, if not 0, is the most that may be used, even if trips must move. */
  buses?: number;
}

/** BlockSafety is what a block of street means to a child. */
export interface BlockSafety {
  dangers: Dangers;
  /** `limit_kmh` and `lanes` are the highest on the block, or 0. */
  limit_kmh: number;
  lanes: number;
  /** `hazards` are those that the block meets, and `bypassed` those that it passes by a bridge or a tunnel. */
  hazards: string[];
  bypassed: string[];
}

/** BlockTotals sums up a schedule. */
export interface BlockTotals {
  buses: number;
  trips: number;
  /** `cost` leaves out the bonuses of preferred links. */
  cost: number;
  empty_s: number;
  waiting_s: number;
  garage_returns: number;
  garage_s: number;
  preferred_links: number;
  /** `late_links` counts the trips that their bus cannot reach in time. Only blocks made elsewhere
   * have any. */
  late_links: number;
}

/** BlocksResult is a schedule that has passed the check. */
export interface BlocksResult extends TimetableView {
  job: "timetable";
  trips: Trip[];
  schedule: Schedule;
  /** `fewest_buses` is what the timetable needs with no trip moved. */
  fewest_buses: number;
  /** `own` is the operator's own blocks under the same rules. */
  own?: Schedule;
  paths: Paths;
  proof?: Proof;
}

/** BlocksVerdict is a judged table of blocks. */
export interface BlocksVerdict {
  job: "timetable";
  schedule: Schedule;
  faults: Fault[];
}

/** Briefing is what an office must know and pass on about one day's cover, in its language. */
export interface Briefing {
  /** `title` says what has gone wrong, and `outcome` what it comes to. */
  title: string;
  outcome: string;
  delays: Delay[];
  /** `calls` has the drivers first, then the schools, and then the families in the order in which they would be waiting. */
  calls: PhoneCall[];
  /** `message` is for all families. It names no pupil and no stop. */
  message: string;
}

/** Budget says how long to search. */
export interface Budget {
  seconds?: number;
  /** `iterations`, if given, replace seconds and make the result repeatable. */
  iterations?: number;
  /** `started_unix_ms` is the moment from which seconds count. The default is now. */
  started_unix_ms?: number;
}

/** Bus is one vehicle, at its garage. */
export interface Bus {
  id: string;
  /** `fleet` is the id under which the bus was given: "B" for "B#3". */
  fleet: string;
  garage?: string;
  at: Point;
  address?: string;
  town?: string;
  postcode?: string;
  seats: number;
  wheelchairs?: number;
  /** `older_seats`, if not 0, is how many older pupils fill the bus. Each then takes `seats`/`older_seats` of a seat. */
  older_seats?: number;
  /** `aide` names the bus's aide, who takes a seat while anyone aboard needs one. If no bus names one, any bus may have one. */
  aide?: string;
  /** `seats_per_wheelchair` is the number of seats lost to each chair aboard. */
  seats_per_wheelchair?: number;
  cost_per_day: number;
  cost_per_km: number;
  /** `vehicle_type` is the user's word for the kind of vehicle, such as "van". Roads may be opened to a type. */
  vehicle_type?: string;
  /** A size of 0 is that of the rules. */
  height_m?: number;
  width_m?: number;
  length_m?: number;
  weight_t?: number;
  /** These are for the office and the sheets. Planning does not look at them. */
  driver?: string;
  driver_phone?: string;
  aide_phone?: string;
  contractor?: string;
  plate?: string;
  /** `status` is BusSpare, BusOutOfService, or empty for a bus in service. */
  status?: "spare" | "out_of_service";
  /** `must_use` is true if a plan must give the bus some pupils, unless it is out of service. */
  must_use?: boolean;
  /** `out_from` and `out_until` are the first and last date on which the bus is out of service, as YYYY-MM-DD. */
  out_from?: string;
  out_until?: string;
  /** `standard` marks a bus that was supplied because the user gave none. */
  standard?: boolean;
  /** `label` is what people call a standard bus whose id holds that of its school: "B3" is the second school's third. */
  label?: string;
}

/** BusDay is the work of one bus, from the garage back to it, without a gap. */
export interface BusDay {
  /** `id` is that of the bus. */
  id: string;
  activities: BusStretch[];
  /** `paid_s` is the driver's day less the breaks at the garage. */
  paid_s: number;
}

/** BusStretch is one part of a bus's day. A trip lasts from a run's first visit to its last. */
export interface BusStretch {
  kind: ActivityKind;
  start: Clock;
  end: Clock;
  /** `run` is the id of the run whose line the bus is on. A bus that stands is at the end of its last. */
  run: string;
  /** `from` and `to` are vertices of that line. */
  from: number;
  to: number;
  km: number;
}

/** Calendar gives the dates of a feed, as YYYY-MM-DD. */
export interface Calendar {
  /** `first` and `last` are the first and last dates with a trip. */
  first: string;
  last: string;
  /** `busiest` is the earliest of the dates with the most trips. */
  busiest: string;
}

/** CalendarDates are the days from one to another, with both. */
export interface CalendarDates {
  from: string;
  to: string;
  name?: string;
}

/** ChangePlanRequest changes the working plan. A change that breaks a rule is made, and shows in the faults. */
export interface ChangePlanRequest {
  change: PlanChange;
  /** `preview` changes nothing, and has a PlanPreview for its reply. */
  preview?: boolean;
}

/** ChangeReply is the changed plan, or a preview of it. */
export type ChangeReply = PlanPreview | SchoolResult;

/** ChangeRosterRequest corrects vehicles, crews or the log. */
export interface ChangeRosterRequest extends FleetDay, FleetChanges {
}

/** ChangeRoundsRequest changes the working rounds. A change that breaks a rule is made, and shows in the faults. */
export interface ChangeRoundsRequest {
  change: RoundChange;
  /** `preview` has the usual reply, but leaves the working rounds as they were. */
  preview?: boolean;
}

/** CheckRosterRequest asks for the verdict on any roster, for the date that it names. */
export interface CheckRosterRequest extends FleetDay {
  roster: Roster;
}

/** Choices are what the user has set, apart from the files. */
export interface Choices {
  /** `job` is empty unless the user chose one. The settings are that job's. */
  job?: "school" | "collection";
  settings: Record<string, string>;
  readings: Record<string, Record<string, string>>;
  edits: Edit[];
  /** `page` holds the page's own notes, in which format 1 kept all that it had no member for. */
  page?: Record<string, string>;
}

/** Clock is a time of day in seconds after midnight. It may pass 24:00. */
export type Clock = number;

/** ClockOffset is how far the local clock is ahead of UTC, from a moment on. */
export interface ClockOffset {
  from_unix_s: number;
  minutes: number;
}

/** CloseRosterRequest ends a day, by the assignment that was driven. */
export interface CloseRosterRequest extends FleetDay, AtLoad {
}

/** Collection is everything but the streets that collection rounds are made from. */
export interface Collection {
  zones: Zone[];
  points: CollectionPoint[];
  trucks: Truck[];
  dumps: Dump[];
}

/** CollectionDraft is the rounds in hand. */
export interface CollectionDraft extends DraftState {
  plan: CollectionPlan;
}

/** CollectionInspection is the input of collection rounds. */
export interface CollectionInspection extends Inspected {
  job: "collection";
  streets: StreetTotals;
  zones: number;
  /** `trucks` and `dumps` count those that the user gave. */
  trucks: number;
  dumps: number;
  work: WorkTotals;
  rules: CollectionRules;
  plane?: Plane;
  /** `places` are there if they were asked for, as Engine.inspect does. */
  places: CollectionPlaces;
}

/** CollectionPlaces are everything on the map but the streets. */
export interface CollectionPlaces extends Collection {
  tasks: Task[];
}

/** CollectionPlan is a day's collection rounds. */
export interface CollectionPlan {
  rounds: Round[];
  left: LeftTask[];
  summary: CollectionSummary;
}

/** CollectionPoint is a container, market or the like, at which a truck stops. */
export interface CollectionPoint {
  id: string;
  name?: string;
  at: Point;
  load: Load;
  service_s: number;
  /** `message` is for the crew. */
  message?: string;
}

/** CollectionResult is a judged day of rounds. */
export interface CollectionResult {
  job: "collection";
  plan: CollectionPlan;
  /** `faults` have the truck as bus, the trip's number as run, and the stretch's as seq, both from 1. */
  faults: Fault[];
  problems: Problem[];
  /** `worse` has the faults that a previewed change would make new or greater. */
  worse?: Fault[];
  /** `fitted` is only in the reply to fit_rounds. */
  fitted?: Fitted;
}

/** CollectionRules are the settings of collection rounds. The JSON names are the keys of the
 * settings, which docs/reference/settings.md explains. */
export interface CollectionRules {
  shift_start: Clock;
  /** `shift_min` of 0 is no limit. */
  shift_min: number;
  /** `load_limit` is false for sweeping, gritting and the like: nothing is unloaded. */
  load_limit: boolean;
  /** `plan_for` is the figure that must fit in a truck: "low", "mean" or "high". */
  plan_for: string;
  street_classes: string[];
  sides: number;
  /** `max_carry_m` is the furthest that a lane may begin from where the truck parks. */
  max_carry_m: number;
  load_kg_per_km: number;
  kg_per_house: number;
  kg_per_flat: number;
  kg_per_shop: number;
  load_spread_pct: number;
  kg_per_person: number;
  /** `people_per_house` and `people_per_flat`, if not 0, give a home's load by `kg_per_person`. */
  people_per_house: number;
  people_per_flat: number;
  kg_per_clinic: number;
  /** `kg_per_special_source` is for a school, club or hotel. */
  kg_per_special_source: number;
  collect_kmh: number;
  empty_kmh: number;
  loaded_kmh: number;
  walk_kmh: number;
  unload_min: number;
  turn_across_s: number;
  turn_round_s: number;
  /** `turn_round_at` is "junctions" or "dead_ends". */
  turn_round_at: string;
  crew_cost_per_hour: number;
  /** `currency` is as in [Rules]. */
  currency: string;
  balance: boolean;
  compact: boolean;
  /** `fixed_circuits` makes every zone a circuit. */
  fixed_circuits: boolean;
  /** `choose_fleet` takes as many trucks of each kind as pays, whatever their counts. */
  choose_fleet: boolean;
  drive_on: "right" | "left";
  truck_height_m: number;
  truck_width_m: number;
  truck_length_m: number;
  truck_weight_t: number;
}

/** CollectionSummary sums up a plan. */
export interface CollectionSummary extends RoundTotals {
  trucks: number;
  trips: number;
  cost: number;
  /** `served` and `left` count tasks. */
  served: number;
  left: number;
  /** `served_share` is the part of all load that is collected, from 0 to 1. With no load it goes by time. */
  served_share: number;
  /** `exact` says that the plan is a single tour, and that no shorter one exists. */
  exact?: boolean;
  /** `week` is given if any round has days. The other totals are then for one collection of every zone. */
  week?: WeekTotals;
}

/** Config holds the choices that are not in the files. */
export interface Config {
  /** `job`, if empty, follows from the files. */
  job?: Job;
  /** `settings` override the rules in the files. The keys are the JSON names of [model.Rules], and
   * the values are written as on the command line. */
  settings: Record<string, string>;
  instance: InstanceOptions;
  /** `readings` override what is guessed about a file, such as what its columns mean. They are
   * keyed by the file's name, and then by the names in docs/reference/input.md. */
  readings: Record<string, Record<string, string>>;
  /** `edits` correct the places and streets of the files. */
  edits: Edit[];
}

/** CorrectTimeRequest asks for the edits that give a run of a plan its real time. */
export interface CorrectTimeRequest {
  plan: Plan | null;
  correction: TimeCorrection;
}

/** Cover marks a plan as one day's stand-in for the plan that families know. It may be late, but never early. */
export interface Cover {
  /** `buses` are out for the day. */
  buses?: string[];
  /** `closed` has a point on each block that is closed for the day, and `roads` their names. */
  closed?: Point[];
  roads?: string[];
  /** `runs` are the ids of those that are new or have changed. */
  runs?: string[];
  /** `changes` are from what families were told. */
  changes?: JourneyChange[];
}

/** CoverReply is the day's plan, whose problems are its lateness. */
export interface CoverReply {
  result: SchoolResult;
  briefing: Briefing;
  /** `whole_week` says that no day was chosen though days differ, so that the cover has the stops of all. */
  whole_week?: boolean;
}

/** CoverRequest asks for that day without some buses or roads. If the plan is a cover itself, its buses and roads stay out. */
export interface CoverRequest extends TodayRequest, Style {
  buses?: string[];
  /** `closed` has a point on each closed block, and `roads` the names of streets that are closed from end to end. */
  closed?: Point[];
  roads?: string[];
}

/** Crew is the people who go out with one vehicle. It may be a driver alone. */
export interface Crew {
  id: string;
  driver?: string;
  phone?: string;
  /** `members` names the others, as the user wrote them. */
  members?: string;
}

/** CrewChange sets what is given of a crew, and adds it if it is new. */
export interface CrewChange {
  id: string;
  driver?: string;
  phone?: string;
  members?: string;
  prefers?: string[];
  away?: boolean;
  pin?: string;
  remove?: boolean;
}

/** Danger is a reason why a child may not walk or cross somewhere. It is empty where they may. */
export type Danger = "class" | "ford" | "gate" | "lanes" | "limit" | "motorway" | "no_access" | "no_pavement" | "railway" | "ruling" | "wall";

/** Dangers say why children may not walk along a street, and why they may not cross it. Each is missing if they may. */
export interface Dangers {
  along?: "motorway" | "class" | "limit" | "no_pavement" | "no_access" | "ford" | "railway" | "gate" | "ruling";
  across?: "motorway" | "class" | "limit" | "lanes" | "ruling";
}

/** DayBells are a school's bells on one weekday. A bell of 0 is the ordinary one. */
export interface DayBells {
  day: string;
  start_s?: Clock;
  end_s?: Clock;
}

/** DayReply has the day's plain plan, and the pupils and schools as they are on that day. */
export interface DayReply {
  result: SchoolResult;
  places: Places;
}

/** DayRequest asks for a plan as it is driven on one day, or in a variant. */
export interface DayRequest extends OnDay {
  /** `plan` is by default that of the latest result. */
  plan?: Plan;
}

/** DayVerdict is one judged day. */
export interface DayVerdict {
  /** `day` is a weekday, with ":a" or ":b" after it where weeks alternate. */
  day: string;
  summary: Summary;
  faults: Fault[];
}

/** Delay is what happens to those who usually ride one bus for one bell. */
export interface Delay {
  title: string;
  text: string;
  /** `runs` carry them today. */
  runs: string[];
  pupils: number;
  /** `late_min` is the most at a stop, and `after_bell_min` the most at school. */
  late_min: number;
  after_bell_min: number;
  stranded: number;
}

/** DocumentFile is one of the user's files. Its contents travel beside the JSON. */
export interface DocumentFile {
  name: string;
}

/** DocumentInputs are what the user has given and set. */
export interface DocumentInputs {
  files: DocumentFile[];
  /** `set_aside` are files of another job, which wait until those of the present job are removed. */
  set_aside: DocumentFile[];
  /** `drawn` names the file that the page wrote itself, from what the user drew. */
  drawn?: string;
  demo?: boolean;
  /** `job` is empty unless the user chose one. */
  job?: "school" | "collection";
  settings: Record<string, string>;
  /** `job_settings` is nil until a second job has been on show. */
  job_settings?: JobSettings;
  readings: Record<string, Record<string, string>>;
  edits: Edit[];
  /** `school_days` is the length of the school year, or 0 for the standard one. */
  school_days?: number;
  variants?: Variant[];
  /** `fleet` holds the tables and limits of the day's fleet, as JSON. */
  fleet?: string;
}

/** Draft holds each job's plan as the user, or the search, last left it. */
export interface Draft {
  school?: SchoolDraft;
  collection?: CollectionDraft;
}

/** DraftState says what has happened to a draft since a search gave it. */
export interface DraftState {
  /** `outdated` says that the inputs have changed. The plan is then retimed whenever it is shown, so
   * a change that is taken back costs nothing. */
  outdated?: boolean;
  /** `unfitted` says that some of those changes bear on planning. */
  unfitted?: boolean;
  /** `corrected` says that the plan has locks, moves or fitted changes, which a new search would drop. */
  corrected?: boolean;
}

/** Driving counts the ordered pairs of terminals by where their empty driving time comes from. */
export interface Driving {
  table: number;
  streets: number;
  straight_lines: number;
  /** `unknown` pairs are linked only by way of the garage. */
  unknown: number;
}

/** Dump is where trucks unload. */
export interface Dump {
  id: string;
  name?: string;
  at: Point;
  unload_s: number;
  /** `standard` marks a garage that serves as a dump because the user gave none. */
  standard?: boolean;
}

/** Duties are who does the plan's work on one date, as the day's fleet has it. */
export interface Duties {
  /** `date` is YYYY-MM-DD. Without one, the duties hold for the rounds of every day. */
  date?: string;
  jobs: Duty[];
  /** `regular` asks for the sheets of every day. The duties are on the date's rounds, and on the bus days that they change. */
  regular?: boolean;
}

/** Duty says who does one area on one day. */
export interface Duty {
  area: string;
  /** `usual` is the vehicle that has the work in the plan, and `vehicle` the one that does it, if any does. */
  usual?: string;
  vehicle?: string;
  /** `capacity_kg` is that of `vehicle`, or 0 if it is no weight. */
  capacity_kg?: number;
  crew?: Crew;
}

/** Earlier is what a search takes from earlier school plans. */
export interface Earlier {
  /** `from` is a school plan to improve around its locks, in place of starting afresh. */
  from?: Plan;
  /** `from_rounds` is the same for collection rounds. */
  from_rounds?: CollectionPlan;
  /** `near` is a plan to stay close to. Each family that changes has a price, which `closeness` multiplies; 0 counts as 1. */
  near?: Plan;
  closeness?: number;
}

/** EarlierRoster is a roster that has been given out. That of the same day differs from it as little as it can. */
export interface EarlierRoster extends FleetWhen {
  assignments: Assignment[];
}

/** Edit is one correction that the user made to what the files say. Edits apply in order, and the
 * files stay as they are. */
export interface Edit {
  kind: "pupil" | "school" | "stop" | "bus" | "street" | "time" | "zone" | "collection_point" | "truck" | "dump" | "task";
  action: "add" | "change" | "set" | "remove" | "close" | "reverse" | "one_way" | "two_way" | "speed" | "ban_turn" | "link" | "open" | "turning_place" | "allow_walk" | "ban_walk" | "allow_crossing" | "ban_crossing" | "guard" | "pace" | "stop_time";
  /** `id` names the place, or for buses the fleet, that is added, changed or removed. */
  id?: string;
  /** `was` has the "name", "address", "lon" and "lat" that the place had when the edit was made, as far as
   * they are known. The edit then passes over another pupil who comes to have the id, a change follows
   * its place to another id, and an address or position lapses when the files move the place. */
  was?: Record<string, string>;
  /** `nth` counts from 1 among the places that share the id, and is 0 if none do. */
  nth?: number;
  /** `values` are named and written as in a table, "lon" and "lat" among them. An empty value
   * clears the one in the file, and a name that has no meaning is an extra column. A new
   * "id" renames the place, and its pupils follow it.
   * The closing of a street may have a "first_date" and a "last_date". */
  values?: Record<string, string>;
  /** `approximate` lists the positions among `values` that are only a guess: "home" for the place's own, or the key of a
   * pupil's other place. They stay marked until an edit places them, or the map comes to have the address. */
  approximate?: string[];
  /** `points` say which street is meant by where it lies, so that the edit outlives a new street file. */
  points?: Point[];
}

/** EventsRequest asks what starts or ends in the week of a date, which is written YYYY-MM-DD. */
export interface EventsRequest {
  date: string;
}

/** ExportBlocksRequest asks for the blocks as CSV. */
export interface ExportBlocksRequest {
  /** `feed` asks for the GTFS feed instead. */
  feed?: boolean;
  /** `workbook` asks for XLSX instead, in a `language`. */
  workbook?: boolean;
  language?: string;
}

export interface ExportLPRequest {
  objective: LPObjective;
}

/** ExportRequest asks for a result as a file. The core module knows only the plan and the language. */
export interface ExportRequest extends OfficeRequest {
  /** `format` is by default "geojson", which for a benchmark instance gives text. */
  format?: "geojson" | "csv" | "xlsx" | "gpx";
  /** `table` is the one table of a CSV file. */
  table?: "pupils" | "stops" | "runs" | "streets" | "trips" | "left" | "faults" | "buses" | "families";
}

/** ExportRosterRequest asks for a file. */
export interface ExportRosterRequest extends FleetDay, AtLoad {
  content: "roster" | "tables" | "log";
  format: "csv" | "xlsx";
  miles?: boolean;
}

/** ExportRoundsRequest asks for rounds as GeoJSON. */
export interface ExportRoundsRequest {
  plan: CollectionPlan;
  language?: string;
}

/** Extras are what a driver's set has only if it is asked for. */
export interface Extras {
  maps?: boolean;
  contacts?: boolean;
  /** `ticks` is a month, as YYYY-MM, for which to add a tick sheet. */
  ticks?: string;
}

/** FairOptionsReply is what to start each side of a comparison with, on one worker. */
export interface FairOptionsReply {
  from?: Plan;
  iterations: number;
  seed: number;
}

/** FairOptionsRequest has the plan that a comparison begins from. */
export interface FairOptionsRequest {
  from: Plan | null;
}

/** FamiliesRequest asks who must be told of the difference between two plans. */
export interface FamiliesRequest extends OnDay {
  published: Plan;
  plan: Plan;
  /** `day_bells` are those of the publication. */
  day_bells?: Record<string, DayBells[]>;
}

/** FamiliesToTell is the difference between the plan that families know and another. */
export interface FamiliesToTell {
  /** `changes` keeps each household together, and has those with the greatest change first. */
  changes: JourneyChange[];
  /** `moved_bells` are the journeys whose bell has moved on one weekday. */
  moved_bells?: MovedBell[];
  /** `households` counts as the families' notices do. */
  households: number;
  pupils: number;
  /** `reseated` counts the households in which a pupil gets another bus or stop, or gains or loses a ride. */
  reseated: number;
  /** `retimed` counts the households that keep stop and bus. Their times move by at most `retimed_min`. */
  retimed: number;
  retimed_min: number;
  /** `departed` counts the published plan's riders who are no longer in the register. They are not listed. */
  departed: number;
}

/** Fault is a rule that a plan breaks. The ids say where, as far as they apply. */
export interface Fault extends Message {
  run?: string;
  seq?: number;
  bus?: string;
  pupil?: string;
}

/** Figures are what two plans are compared by. All but CostPerYear are for one day. */
export interface Figures extends Summary {
  km_parts: KmParts;
  school_days: number;
  cost_per_year: number;
  /** `seats_filled_percent` sets the seats taken when each run is at its fullest against the seats
   * of those runs' buses. */
  seats_filled_percent: number;
  broken_rules: number;
}

/** FiguresReply is for comparing plans. */
export interface FiguresReply {
  figures: Figures;
  review: Review;
  faults: Fault[];
}

/** FiguresRequest asks for the figures of any plan, judged by the session's files and rules. */
export interface FiguresRequest {
  /** `plan` is by default that of the latest result. */
  plan?: Plan;
  /** `school_days` is from 1 to 366. The default is 200. */
  school_days?: number;
  /** `retime` brings a plan that breaks rules up to date first, so that pupils who have joined since count as unserved. */
  retime?: boolean;
}

/** FileContents says what was understood in one file. */
export interface FileContents {
  name: string;
  streets: number;
  schools: number;
  /** `pupils` includes the riders of fixed stops. */
  pupils: number;
  stops: number;
  /** `buses` counts vehicles, not features. */
  buses: number;
  hazards: number;
  areas: number;
  settings: number;
  crossings: number;
  barriers: number;
  addresses: number;
  /** `address_ranges` counts the lines that give house numbers, and are not driven. */
  address_ranges?: number;
  /** `part_of` names the .shp with which this file is read. */
  part_of?: string;
  /** `scenery` counts the waters, parks, railways and names of places. */
  scenery?: number;
  /** `collection` counts zones, collection points, kinds of truck and dumps. */
  collection?: number;
  /** `calendar_entries` counts the events or rows of a school calendar. */
  calendar_entries?: number;
  /** `times` counts the paces and the times of stops. */
  times?: number;
  /** `bells` counts the rows of a table that gives only the bells of schools. */
  bells?: number;
  /** `skipped` counts the features of which nothing was kept. */
  skipped: number;
  /** `openstreetmap` is true if the streets carry its tags, so that its credit is due. */
  openstreetmap: boolean;
}

/** FileList describes several files, whose contents are attached end to end. */
export interface FileList {
  files: AttachedFile[];
}

/** FileName names the file that is attached, or meant. */
export interface FileName {
  name: string;
}

/** FileReply describes the file that is attached. */
export interface FileReply {
  name: string;
  media_type: string;
}

/** FileSummary says what one file holds. */
export interface FileSummary extends FileContents {
  bytes: number;
  job: Job;
  /** `guesses` say how the file was read. Readings override them. */
  guesses: Guess[];
  /** `understood` says in sentences what was made of a table's columns, and which were not used. */
  understood?: WordedProblem[];
}

/** Finding is one measure of a review: Count of Of pupils, runs or links are affected. */
export interface Finding {
  /** `kind`, after "review_", is the code of the finding's warnings. */
  kind: string;
  count: number;
  of: number;
  /** `pct` is the review's share of this kind, or nil if the measure is the count itself. */
  pct: number | null;
  /** `poor` is true if the measure is worse than an office would accept. */
  poor: boolean;
}

/** FitRequest retimes a plan and fits the changes of the input into it. The outcome becomes the working plan. */
export interface FitRequest {
  /** `plan` is by default the working plan. */
  plan?: Plan;
  /** `since` is the plan that families know, from which changes are counted. The default is the plan that is fitted. */
  since?: Plan;
}

/** FitRoundsRequest retimes rounds and fits the changes of the input into them. The outcome becomes the working plan. */
export interface FitRoundsRequest {
  /** `plan` is by default the working plan. One that has not been retimed still has the rounds of trucks that are gone. */
  plan?: CollectionPlan;
}

/** Fitted says what fitting did to rounds, and what it could not mend. */
export interface Fitted {
  moves: TaskMove[];
  left: LeftFault[];
}

/** FleetChanged is the tables that changes leave, and the roster to stay close to from then on. */
export interface FleetChanged extends FleetTables {
  earlier?: EarlierRoster;
}

/** FleetChanges are made at one go. */
export interface FleetChanges {
  changes?: VehicleChange[];
  crew_changes?: CrewChange[];
  /** `correction` is for a day that is closed. */
  correction?: LogCorrection;
}

/** FleetDay is the input of a roster. Each request brings it along. The page keeps it in a project, as the note "roster". */
export interface FleetDay extends FleetInput {
  /** `no_areas` says that the user wants none, not even those of the plan. */
  no_areas?: boolean;
  /** `job` is the one whose fleet a project's note has. */
  job?: string;
  /** `currency` labels the costs in a workbook. */
  currency?: string;
}

/** FleetInput is a day as the user gives it. */
export interface FleetInput extends FleetTables, FleetWhen {
  settings?: Record<string, string>;
  earlier?: EarlierRoster;
  language?: string;
}

/** FleetJob is an area and the vehicle that serves it, if any does. */
export interface FleetJob extends Duty {
  load: number;
  trips: number;
  cost: number;
  hours: number;
  km?: number;
  /** `reason` says why the area does not have its usual vehicle, or the one that it had. */
  reason?: Message;
}

/** FleetLogged is the sum of a vehicle's records. Days counts the dates on which it worked. */
export interface FleetLogged extends FleetWork {
  vehicle: string;
  days: number;
}

/** FleetProject is what tables can be made of: a school plan and its buses, or rounds and their trucks. */
export interface FleetProject {
  plan?: Plan;
  buses?: Bus[];
  /** `loads` are those of the plan's result. Without them, they are worked out from `pupils`. */
  loads?: Record<string, PeakLoad>;
  /** `pupils` need only be those with a wheelchair or an attendant. */
  pupils?: Pupil[];
  spare_seats?: number;
  rounds?: CollectionPlan;
  trucks?: Truck[];
}

/** FleetRecord is a row of the log: one vehicle on one closed day, or an area that had none. */
export interface FleetRecord extends FleetWhen, FleetWork {
  vehicle: string;
  duty: RosterVehicle["duty"];
  area?: string;
  usual?: string;
  crew?: string;
  remark?: string;
  trips: number;
  cost: number;
}

/** FleetTable is one of the [Tables] as its cells were written, so that nothing is lost when it
 * is written again. */
export interface FleetTable {
  file?: string;
  sheet?: string;
  /** `rows` has every row from the first, blank ones too. `header` is the index of that with the headers. */
  rows: string[][];
  header: number;
  decimal_comma?: boolean;
  /** `cost_is_daily` says that a column headed only Cost is for a day, and not for a trip. */
  cost_is_daily?: boolean;
  /** `absent` has the state of the vehicles that a project no longer has, in case they come back. */
  absent?: VehicleChange[];
}

/** FleetTables are those of a day. Only the vehicles are needed. */
export interface FleetTables {
  vehicles?: FleetTable;
  areas?: FleetTable;
  crews?: FleetTable;
  log?: FleetTable;
}

/** FleetTablesRequest asks for the tables of a plan by the session's files and rules. The plan is by default that of the latest result. */
export interface FleetTablesRequest extends FleetDay {
  plan?: Plan;
  rounds?: CollectionPlan;
}

/** FleetWhen names what is closed at one go. A day with no date has every area, and is not logged. */
export interface FleetWhen {
  /** `date` is YYYY-MM-DD. */
  date?: string;
  /** `shift` counts from 1 where a day is closed in parts. 0 is the first. */
  shift?: number;
}

/** FleetWork is what a vehicle has done. */
export interface FleetWork {
  hours: number;
  km: number;
  fuel_l: number;
  tonnes: number;
}

/** Garage is where some of the buses that were given stand. */
export interface Garage {
  name?: string;
  at: Point;
  buses: number;
}

/** Guess is one decision on how to read a file. A reading with its key overrides it. */
export interface Guess {
  key: string;
  /** `value` is what was used. It is empty for "none", and while a question is open. */
  value: string;
  /** `choices` are the values to offer. */
  choices?: string[];
  /** `samples` are a few of the file's own values that the guess is about. */
  samples?: string[];
  /** `sure` is false if the user should look at the guess. */
  sure: boolean;
  /** `given` is true if `value` comes from a reading. */
  given?: boolean;
  /** `question` is also among the fatal problems, until a reading with `key` answers it. */
  question?: Message;
}

/** HandoutReply has the sheets attached, as HTML. Several files for phones or calendars come in a zip archive. */
export interface HandoutReply extends FileReply {
  /** `sheets` counts them. Each starts a new page. */
  sheets: number;
  /** `languages` are those in which some notices are, other than the request's. */
  languages?: ("en" | "es" | "pt")[];
}

/** HandoutRequest asks for sheets to print, or for a file for each driver's phone or each family's calendar. */
export interface HandoutRequest extends OfficeRequest, Extras {
  kind: "drivers" | "families" | "schools" | "wall" | "phones" | "calendars";
}

/** Hazard is a line or an area that no pupil may cross on foot. */
export interface Hazard {
  id: string;
  name?: string;
  lines?: MultiLineString;
  areas?: MultiPolygon;
  /** `water` marks a river or lake, which the map draws as one. */
  water?: boolean;
}

/** Histogram counts values in bins of one width. Bin i holds the values above i×Width, up to and
 * including (i+1)×Width, so that a value at a round limit opens no bin beyond it. Zero is in bin 0. */
export interface Histogram {
  width: number;
  counts: number[];
}

/** InspectRequest asks what was understood of the files. */
export interface InspectRequest {
  /** `places` asks for everything that goes on the map. */
  places?: boolean;
  /** `language` asks for the problems' texts. */
  language?: string;
}

/** Inspected is the part of an inspection that all jobs share. */
export interface Inspected {
  /** `ready` says that no problem is fatal, so a search can start. */
  ready: boolean;
  problems: WordedProblem[];
  files: FileSummary[];
}

/** Inspection is what a job understood of the files. */
export type Inspection = CollectionInspection | InstanceInspection | SchoolInspection | TimetableInspection;

/** InstanceInspection is a benchmark file. */
export interface InstanceInspection extends Inspected {
  job: "instance";
  /** `instance` is missing if the file could not be read. */
  instance?: InstanceView;
}

/** InstanceOptions settle what a benchmark file leaves open. */
export interface InstanceOptions {
  /** `round` says whether distances are rounded to integers. Nil follows the custom of the file's set. */
  round?: boolean | null;
  /** `max_ride_s` is the ride limit of Park's sets. 0 means 2,700. */
  max_ride_s?: number;
}

/** InstanceResult is a judged solution of a benchmark instance. */
export interface InstanceResult {
  job: "instance";
  cost: number;
  /** `routes` are lines on the plane, and `walks` go from each pupil to their stop. */
  routes: LineString[];
  walks: LineString[];
  faults: Fault[];
  /** `text` is the solution in the manner of CVRPLIB. */
  text: string;
  proof?: Proof;
  /** `longest` is the duration of the longest route, where pupils have boarding times. */
  longest?: number;
}

/** InstanceView is a benchmark instance on the plane. It has its points if places were asked for, as Engine.inspect does. */
export interface InstanceView {
  name: string;
  format: Kind;
  /** `size` counts customers or stops. */
  size: number;
  depots: Point[];
  schools: Point[];
  customers: Point[];
  pupils: Point[];
}

/** Issue says where a plan stands among those that the office has published, and when it is handed out. */
export interface Issue {
  /** `published` has the oldest first. Only the last two need their plans, and those need no lines. */
  published?: ToldPlan[];
  /** `unix_ms` is the present time, and `utc_offset_min` the office's zone. Without them a sheet may have no date. */
  unix_ms?: number;
  utc_offset_min?: number;
}

/** Job is a kind of work. */
export type Job = "collection" | "instance" | "school" | "timetable";

/** JobSettings keeps each job's settings from the others. */
export interface JobSettings {
  /** `in_use` is the job that [Inputs.Settings] are for. */
  in_use: Job;
  /** `others` has the settings of each job as they were when it was last left. */
  others: Record<string, Record<string, string>>;
}

/** JourneyChange is a difference between two plans that a pupil's family must be told of. */
export interface JourneyChange {
  pupil: string;
  /** `journey` is Morning or Afternoon. */
  journey: "morning" | "afternoon";
  /** `before` or `after` is nil if the pupil has no ride in that plan. */
  before: Seat | null;
  after: Seat | null;
}

/** Kind says which rules an instance is solved under. */
export type Kind = "arc_routing" | "capacitated" | "many_schools" | "stop_selection";

/** KmParts divides all driving by what lies at the two ends of each leg. The parts add up to the
 * summary's km. */
export interface KmParts {
  /** `to_first_stop` is driven empty, to where a run's first pupils board. After school that is the school. */
  to_first_stop: number;
  between_stops: number;
  to_school: number;
  from_school: number;
  between_schools: number;
  /** `to_garage` is driven empty, after a run's last visit. */
  to_garage: number;
}

/** LPObjective is one of two ways to write the same cost in a mixed-integer model. */
export type LPObjective = "legs" | "stops";

/** LearnReply has the times attached, as a file to add to the input. */
export interface LearnReply {
  name: string;
  lesson: Lesson;
  problems: Problem[];
}

/** LearnRequest fits driving times to tracks and observed stop times, which are attached end to end. It changes nothing, and keeps nothing of them. */
export interface LearnRequest {
  files: AttachedFile[];
  /** `plan` is the one that was driven. Stop times need it. */
  plan?: Plan;
  /** `offsets`, in order, turn times in UTC into local ones. Without them the longitude does. */
  offsets?: ClockOffset[];
}

/** LearntSpeed is for a class of street at a time of day, with the time lost at junctions and in traffic. */
export interface LearntSpeed {
  class: string;
  time_of_day: "morning" | "midday" | "afternoon" | "night";
  /** `km` is how far it was driven. */
  km: number;
  before_kmh: number;
  after_kmh: number;
}

/** LeftFault is a fault that fitting could not mend. */
export interface LeftFault {
  fault: Fault;
  /** `why` names what stood in the way, and what to do. */
  why: Message;
}

/** LeftTask is a task that the plan does not do. */
export interface LeftTask extends Task {
  reason: Message;
}

/** Leg is a record's journey in one direction. */
export interface Leg {
  /** `days` is empty if the journey is not made. */
  days: string;
  /** `place` is nil at the pupil's home. */
  place?: Place;
}

/** Lesson is what was learnt, and how far it can be trusted. */
export interface Lesson {
  /** `near_fixes` are those of the `fixes` within 30 m of a street that buses may drive, and `matched_fixes` those
   * of them that are as near to the way that their track was laid on. */
  fixes: number;
  near_fixes: number;
  matched_fixes: number;
  /** `stop_times` counts the observed ones that were used. */
  stop_times: number;
  speeds: LearntSpeed[];
  /** `streets` and `stops` count those that get a time of their own. A street is a block in one direction. */
  streets: number;
  stops: number;
  runs: RunTimes[];
  /** `replaces` has the IDs of the user's corrections of what has now been measured. The figures assume that they are removed. */
  replaces?: string[];
  /** `error` is for all trips, and is missing if they are too few to leave some out. `days` is empty for a single day. */
  error?: TripError;
  days: TripError[];
  /** `slow_day_pct` would cover nine in ten of the trips that were left out. It is missing if they are too few. */
  slow_day_pct?: number;
}

export type LineString = Point[];

/** ListMerge is how a new list of pupils joins the register, field by field. */
export interface ListMerge {
  /** `edits` take the place of all the present ones. */
  edits: Edit[];
  /** `readings` are those of all the files from now on. */
  readings: Record<string, Record<string, string>>;
  /** `overwritten` are the values that edits gave, and that the list replaces. */
  overwritten: Overwrite[];
  /** `kept_fields` are those that the list has no column for, and that some pupil keeps. */
  kept_fields: string[];
  /** `kept_ids` counts the pupils whose id in the list has lost or gained leading zeros. They keep the one that they had. */
  kept_ids: number;
}

/** Load is a weight, with a low and a high figure for it. */
export interface Load {
  kg: number;
  low_kg: number;
  high_kg: number;
}

/** Locks name the parts of a plan that planning must leave alone. */
export interface Locks {
  /** `stops` are ids of places. Every visit to one keeps its place, its pupils and its bus. */
  stops?: string[];
  /** `runs` keep their stops, order and bus. */
  runs?: string[];
  /** `buses` keep their whole day, and get no other work. */
  buses?: string[];
  /** `times` are pinned. Their stops are locked, and a search leaves their runs as they are. */
  times?: PinnedTime[];
}

/** LogCorrection sets what is given of a vehicle's work on a closed day. */
export interface LogCorrection {
  id: string;
  hours?: number;
  km?: number;
  fuel_l?: number;
  tonnes?: number;
}

/** Message is something to tell the user: a stable code from the catalogue, and its values. */
export interface Message {
  code: string;
  values?: Record<string, string | number>;
}

/** Method is a published method that can take the default engine's place. docs/reference/methods.md describes each. */
export interface Method {
  /** `name` is a value for [Options.Method]. */
  name: string;
  /** `refusal` names a rule in force that the method cannot honour. It is nil if the method applies. */
  refusal?: Message;
}

export interface MethodsReply {
  methods: Method[];
  /** `aim` is the one that methods plan school runs with. Give it to the default engine too, to compare the two. */
  aim?: string;
}

export interface MethodsRequest {
  /** `all` adds the study's own variants of Santos's methods. Without it the list is the one that programs were first given. */
  all?: boolean;
}

/** Move shifts a whole trip: later, or earlier if ByS is negative. */
export interface Move {
  trip: number;
  by_s: number;
}

/** MovedBell is a journey whose bell is another on one weekday. A week's plan does not show that, as it has the ordinary bells. */
export interface MovedBell {
  pupil: string;
  journey: "morning" | "afternoon";
  day: string;
  before_s: Clock;
  after_s: Clock;
}

export type MultiLineString = LineString[];

export type MultiPolygon = Polygon[];

/** None is a body or a reply that says nothing. */
export type None = Record<string, never>;

/** OfficeRequest is what the requests for hand-outs and for exports share. */
export interface OfficeRequest extends OnDay, Style, Only, Issue {
  /** `plan` or `rounds` is written in place of the latest result. For rounds, the bus is a truck. */
  plan?: Plan;
  rounds?: CollectionPlan;
  /** `settings` are for a plan that is a cover, as in CoverRequest. */
  settings?: Record<string, string>;
  /** `duties` are the vehicles and crews of one date. */
  duties?: Duties;
}

/** OnDay asks for a day or a variant without a change of the session's configuration. */
export interface OnDay {
  /** `on` has settings such as "day", "date" and "delay_min", which lie over the session's. */
  on?: Record<string, string>;
}

/** Only narrows a hand-out or an export. An empty id leaves nothing out. */
export interface Only {
  bus?: string;
  pupil?: string;
  school?: string;
  /** `buses` and `pupils` are for more than one. */
  buses?: string[];
  pupils?: string[];
  /** `changed` keeps the runs and the pupils that one day's cover has changed, or else that differ from the version before. */
  changed?: boolean;
}

/** OpenPlanRequest sets the working plan, which change_plan and fit_changes then replace. Any change
 * of files or configuration drops it, after which they are refused with "no_open_plan". Runs keep
 * their ids, and stops their place, through every change. To undo, open an earlier plan. */
export interface OpenPlanRequest {
  plan: Plan | null;
  /** `retime` redraws and retimes the plan for the present input, keeping buses and order. Pupils who
   * are new or have moved are listed as unserved_not_yet_placed. Without it the plan is only judged. */
  retime?: boolean;
}

/** OpenRoundsRequest is for rounds what OpenPlanRequest is for a school plan. */
export interface OpenRoundsRequest {
  /** `plan`, if left out, is attached as the file with the name. */
  plan?: CollectionPlan;
  name?: string;
  /** `retime` redraws and retimes it for the present input, keeping trucks and order. New tasks are listed as left. */
  retime?: boolean;
}

/** Overwrite is one value of one pupil. The field "position" is "lon" and "lat" together. */
export interface Overwrite {
  pupil: string;
  name: string;
  field: string;
  before: string;
  after: string;
}

/** Paths are the lines that a map needs for a day's schedules. */
export interface Paths {
  lines: LineString[];
  /** `trips` has an index into `lines` for each trip, or -1 if a terminal has no position. */
  trips: number[];
  /** `drives` has an index into `lines` for each empty drive, by its terminals as "from>to". */
  drives: Record<string, number>;
}

/** PeakLoad is the most that a run has aboard at one time, with attendants, the aide and the seats lost to wheelchairs. */
export interface PeakLoad {
  /** `seats` are the bus's own, rounded up. */
  seats: number;
  wheelchairs: number;
  /** `taken` of `places` is the load as an office says it: by the bus's second capacity, if that counts every
   * seated pupil of the run. `room` is `places` less the spare seats. */
  taken: number;
  places: number;
  room: number;
}

/** Period is a part of the school day. */
export type Period = "afternoon" | "midday" | "morning";

/** PhoneCall is somebody to phone, and what to say. */
export interface PhoneCall {
  /** `kind` and `id` say whom it is about. For a family, that is its first pupil. */
  kind: "bus" | "school" | "pupil";
  id: string;
  name: string;
  phone: string;
  say: string[];
}

/** Piece is a part of a packed plan: one bus's runs, or some walks. If it is new, it is attached as JSON, and then its lines. */
export interface Piece {
  /** `key` follows from the contents alone, so it is the same from every worker. */
  key: string;
  has_walks?: boolean;
  vertices: number;
  /** The sizes are 0 for a piece of the reply before, which is not sent again. */
  text_bytes: number;
  line_bytes: number;
}

/** PinnedTime fixes when a run reaches a stop or a school. Where pupils board at a school, it fixes when the run leaves. */
export interface PinnedTime {
  run: string;
  place: string;
  time_s: Clock;
}

/** Place is where a pupil is fetched from or taken to in place of their home: a second home, a daycare, or
 * a new address. Where it leaves days, journey, weeks or a date empty, the pupil's own hold. */
export interface Place {
  /** `key` begins the names of its columns: "second" for second_address. */
  key: string;
  name?: string;
  address?: string;
  at: Point;
  days?: string[];
  /** `journey` is Morning, Afternoon or "both". */
  journey?: "morning" | "afternoon" | "both";
  /** `weeks` is "a" or "b" for alternate weeks, or "both". */
  weeks?: string;
  /** `first_date` and `last_date` are written YYYY-MM-DD. */
  first_date?: string;
  last_date?: string;
  /** `unplaced` says why `at` cannot be used. */
  unplaced?: Message;
}

/** Places are everything on the map but the streets. */
export interface Places {
  schools: School[];
  pupils: Pupil[];
  stops: Stop[];
  buses: Bus[];
  garages: Garage[];
  hazards: Hazard[];
  areas: Area[];
  /** `may_not_cross` and `to_be_met` have the ids of those pupils, whether their record or a rule says so. */
  may_not_cross?: string[];
  to_be_met?: string[];
  /** `further` has the records under which a plan of the week has pupils at their other places. */
  further?: Pupil[];
}

/** Plan is a school day: who rides which bus, from where and when. */
export interface Plan {
  /** `runs` are in order of bus, then time. */
  runs: Run[];
  walks: Walk[];
  walkers: Walker[];
  unserved: Unserved[];
  summary: Summary;
  /** `bell_shift` is the value of the setting bell_shift that the plan was made for. */
  bell_shift?: string;
  locks?: Locks;
  /** `aim` is what the plan was made for, and what changes to it keep to. Empty is cost alone. */
  aim?: string;
  /** `cover` is nil unless the plan stands in for another on one day. */
  cover?: Cover;
  /** `day` has the settings that chose the day or variant which the plan is for, such as "day=wed". It is empty in a plan of the week. */
  day?: string;
}

/** PlanChange is one change by hand. docs/api.md says which members each action takes. */
export interface PlanChange {
  action: "move_stop" | "move_pupil" | "move_run" | "place_stop" | "lock" | "unlock" | "pin" | "unpin";
  run?: string;
  /** `seq` counts a run's visits from 1, schools included, as in a fault. */
  seq?: number;
  pupil?: string;
  place?: string;
  bus?: string;
  /** `to_run` is the run to join. Without it a stop gets a new run, and a pupil goes where they fit best. */
  to_run?: string;
  /** `to_seq` is the visit of that run which a stop goes before, or a pupil uses. The default is the best. */
  to_seq?: number;
  /** `to_bus` takes a run. For a stop's new run the default is a bus in use that has time, or else a spare one. */
  to_bus?: string;
  at?: Point;
  /** `time_s` is pinned for the visit of `run` to `place`. */
  time_s?: Clock;
}

/** PlanPreview says what a change would do. */
export interface PlanPreview {
  /** `runs` would be new or different, and `removed` has the ids of those that would be gone. */
  runs: Run[];
  removed: string[];
  /** `loads` are for each of `runs`. */
  loads: RunLoad[];
  /** `faults` and `summary` are those of the whole plan. `worse` has the faults that would be new or greater. */
  faults: Fault[];
  worse: Fault[];
  summary: Summary;
  /** `no_seat` is the reason, if a pupil was to go where they fit best and fits nowhere. Nothing then changes. */
  no_seat?: Message;
}

/** Plane is the projected system that all files share, when it cannot be converted to degrees. The
 * district's positions are then stand-ins: they lie on the equator, in the Atlantic, at their true
 * distances from each other. */
export interface Plane {
  /** `crs` is a name such as "EPSG:27700", or empty if the files give none. */
  crs?: string;
  metres_per_unit: number;
  /** `origin` is the point of the plane that stands at 25° W on the equator. */
  origin: Point;
}

export type Point = [number, number];

export type Polygon = Ring[];

/** Preference favours going from a trip of one of the lines From straight to one of the lines To. */
export interface Preference {
  from: string[];
  to: string[];
  /** `bonus` is the extra cost that one such link is worth. */
  bonus: number;
}

/** Problem is something wrong with the input. */
export interface Problem extends Source, Message {
  /** `fatal` problems prevent planning. The others are warnings. */
  fatal?: boolean;
}

/** Project is the contents of a file of format 1, and the shape in which the first release's requests
 * carry a project. */
export interface Project extends Choices {
  plan?: Plan;
  rounds?: CollectionPlan;
  scenarios: Scenario[];
}

/** ProjectDocument is all of an office's work, and format 2 of the project file and of the page's autosave.
 * What can be worked out from it, such as a retimed plan, its faults or the families to tell, is not in it. */
export interface ProjectDocument {
  inputs: DocumentInputs;
  draft: Draft;
  /** `published` has the oldest first. The last is the plan that families know. */
  published: Publication[];
  scenarios: Scenario[];
  /** `trouble` is nil unless a bus or a road has been out. */
  trouble?: Trouble;
}

/** Promotion is what becomes of one pupil. */
export interface Promotion {
  pupil: string;
  name: string;
  /** `school` and `grade` are next year's, and empty if they do not change. */
  school?: string;
  grade?: string;
  /** `what` says it in words, with the reason. */
  what: Message;
}

/** Proof is what an exact method has shown about a result. */
export interface Proof {
  /** `objective` is the value that was minimised. For a school plan it is more than the plan's cost,
   * as pupils' rides and walks have a price. */
  objective: number;
  /** `bound` is a value of the objective that nothing within the claim can beat. */
  bound: number;
  /** `gap_percent` is how far the bound lies below the objective. */
  gap_percent: number;
  /** `optimal` says that the bound has reached the objective. */
  optimal: boolean;
  /** `claim` says what was proved, in plain words, and then under which assumptions. */
  claim: Message[];
}

/** Publication is a plan that families were told of, with the settings then in force. */
export interface Publication {
  plan: Plan;
  settings: Record<string, string>;
  /** `day_bells` has, by school, the weekdays' own bells as they then were. It is nil if they are not known. */
  day_bells?: Record<string, DayBells[]>;
  /** `unix_ms` is 0 if the date is not known. */
  unix_ms: number;
  /** `assumed` says that nobody published it: it is the plan as it was before the first changes were fitted in. */
  assumed?: boolean;
}

/** Pupil is a child to be carried. A nil limit means that the rule's value applies. */
export interface Pupil {
  id: string;
  name?: string;
  school: string;
  home: Point;
  /** `afternoon_home` is where the pupil goes after school, if not to `home`. */
  afternoon_home?: Point;
  /** `walk_m` of 0 means the door. */
  walk_m?: number;
  boarding_s?: number;
  alighting_s?: number;
  max_ride_min?: number;
  wheelchair?: boolean;
  /** `attendant` is true if an adult rides along and takes a seat. */
  attendant?: boolean;
  /** `needs_aide` is true if the bus must carry an aide, who covers all aboard who need one. */
  needs_aide?: boolean;
  /** `must_be_met` is true if the pupil is set down only when an adult is waiting. */
  must_be_met?: boolean;
  /** `not_before_s` is the earliest that the bus may come, or 0. */
  not_before_s?: Clock;
  /** `apart_from` has the ids of the pupils who may not share a run with this one. Each lists the other. */
  apart_from?: string[];
  /** `apart_unknown` has what else the user wrote there, which names no pupil. */
  apart_unknown?: string[];
  /** `grade` is as the user wrote it. `high_school` follows from it, or else from the school's grades. */
  grade?: string;
  high_school?: boolean;
  /** `kerb` is true if the pupil may not cross the street to reach the bus. */
  kerb?: boolean;
  /** `rides` is Morning or Afternoon for a pupil who rides one way only, else empty. */
  rides?: Period;
  /** `days` lists the weekdays on which the pupil rides, as "mon" to "sun". Empty means all. */
  days?: string[];
  /** `weeks` is "a" or "b" for a pupil who rides from home in alternate weeks only. */
  weeks?: string;
  /** `first_date` and `last_date` bound the time in which the pupil rides, as YYYY-MM-DD. */
  first_date?: string;
  last_date?: string;
  /** `places` stand in for the home on some days or journeys. */
  places?: Place[];
  /** `riding` follows from the days, weeks, dates and places. It is nil if they make no difference. */
  riding?: Riding;
  /** `stop` is the id of the stop that the pupil always uses, whatever the walk. */
  stop?: string;
  /** These are for the office and the driver's sheet. Planning does not look at them. */
  address?: string;
  town?: string;
  postcode?: string;
  guardian?: string;
  phone?: string;
  notes?: string;
  email?: string;
  /** `language` is the family's, as the user wrote it. */
  language?: string;
  /** `alert` is what the crew must know of the pupil's health, and `equipment` what must be aboard. */
  alert?: string;
  equipment?: string;
  /** `extra` holds the columns that have no meaning to Schoolrun, by their headers. */
  extra?: Record<string, string>;
  /** `excluded` says why the pupil's record cannot be planned. Such a pupil is listed as unserved,
   * and has the zero point as `home` if there is no usable position. */
  excluded?: Message;
}

/** PupilChange is one pupil in both lists. */
export interface PupilChange {
  before: Pupil;
  after: Pupil;
  /** `fields` are the JSON names of what differs. */
  fields: string[];
  moved_m?: number;
}

/** PupilChanges says what loading a new list of pupils would do. */
export interface PupilChanges {
  new: Pupil[];
  moved: PupilChange[];
  changed: PupilChange[];
  gone: Pupil[];
  unchanged: number;
  /** `replaces` lists the loaded files whose pupils give way to the new file's. */
  replaces: ReplacedFile[];
  /** `edits` are the indexes of the edits that the new file overtakes. With `merge` there are none. */
  edits: number[];
  /** `merge` is given if it was asked for, and the file lists pupils. */
  merge?: ListMerge;
  /** `problems` are those that the new file would have. */
  problems: Problem[];
}

/** ReadProjectRequest has a project file attached. */
export interface ReadProjectRequest {
  name: string;
  passphrase?: string;
}

/** ReplacedFile is a loaded file that a new list of pupils replaces. */
export interface ReplacedFile {
  name: string;
  /** `whole` is false if the file holds more that is still needed. It then stays, with the reading
   * skip=pupil. */
  whole: boolean;
}

/** ReportColumn is a column by which riders can be counted. */
export interface ReportColumn {
  key: string;
  head: string;
}

/** ReportOptions say what a report covers. */
export interface ReportOptions {
  /** `month` is YYYY-MM. Without it a report covers the school year. */
  month?: string;
  /** `school_days` is the length of the year if there is no calendar. The default is 200. */
  school_days?: number;
  /** `by` has the columns by which riders are counted. The default is those with few values. */
  by?: string[];
  /** `contractor` narrows the statements to one. */
  contractor?: string;
}

/** ReportReply has the file attached. */
export interface ReportReply extends HandoutReply {
  /** `columns` are those that "by" may name. */
  columns: ReportColumn[];
}

/** ReportRequest asks for the treasurer's reports on a plan. */
export interface ReportRequest extends Style, Issue, ReportOptions {
  /** `plan` is by default that of the latest result. */
  plan?: Plan;
  /** `kinds` are by default all that apply. */
  kinds?: ("distances" | "riders" | "statements" | "stops")[];
  /** `format` is by default "xlsx". */
  format?: "xlsx" | "html" | "text";
}

/** Result is the verdict on what a search made. */
export type Result = BlocksResult | CollectionResult | InstanceResult | SchoolResult;

/** Review measures what makes a school plan hard to run, even if it breaks no rule. A share is nil if it is of nothing. */
export interface Review {
  /** These are shares of the rides to school, the second on the slow day. */
  unloading_after_bell_pct: number | null;
  slow_day_after_bell_pct: number | null;
  /** `slow_day_late_start_pct` is the share of runs that then reach their first stop over 5 minutes late. */
  slow_day_late_start_pct: number | null;
  /** `short_layover_pct` is the share of the links between a bus's runs that lack the layover. */
  short_layover_pct: number | null;
  second_runs_to_one_bell: number;
  /** `same_bus_both_ways_pct` is a share of the pupils who ride both ways. */
  same_bus_both_ways_pct: number | null;
  /** `carried_away_pct` is the share of rides to school that go 2 km further from it than where they begin. */
  carried_away_pct: number | null;
  /** `near_yet_long_ride_pct` is the share of those who board within 1.6 km of school that ride over half an hour. */
  near_yet_long_ride_pct: number | null;
  /** `turn_rounds_aboard` counts the times that a bus turns round between its first and last visit, away from a school. */
  turn_rounds_aboard: number;
  /** `findings` have the measures again, with their counts, in the order of showing. One that is of nothing is left out. */
  findings: Finding[];
  /** `warnings` name the few worst runs and pupils of each finding, the worst first. */
  warnings: Fault[];
  /** `gave_way` says where a plan that aimed at margins misses them. */
  gave_way?: Message;
  slow_day: SlowDay;
}

/** Riding is what a pupil's days, places and dates come to. While no day is chosen, a district has a further
 * record of the pupil for each place, with the id <pupil>@<key> and the place as its Home, so that the whole
 * week is planned as one plain plan. */
export interface Riding {
  /** `of` is the pupil's own id, on a further record. */
  of?: string;
  morning: Leg;
  afternoon: Leg;
}

export type Ring = Point[];

/** RollOver is the year's end. Each pupil is in one of its lists. */
export interface RollOver {
  /** `promoted` stay at their school, and `moved` go on to another. */
  promoted: Promotion[];
  moved: Promotion[];
  leavers: Promotion[];
  /** `unchanged` have no one grade that can be read. */
  unchanged: Promotion[];
  /** `edits` make the change, when they are added to the present ones. */
  edits: Edit[];
  problems: Problem[];
}

/** Roster is the plan for a day. Its totals are those of the vehicles that work. */
export interface Roster extends FleetWhen {
  unit?: "kg" | "t" | "seats";
  vehicles: RosterVehicle[];
  crews?: RosterCrew[];
  cost: number;
  cost_per_capacity: number;
  capacity: number;
  /** `feasible` says that every limit is met. `exact` says that no better choice of reserve exists. */
  feasible: boolean;
  exact: boolean;
  /** `bound` is a value that what is minimised cannot go below, with as few overdue vehicles at work. */
  bound: number;
  /** `assignments` has one for each of the [Levels], or none if there are no areas. */
  assignments: Assignment[];
  warnings: Problem[];
  /** `areas` names those of every date, to pin to. `zones` can only be preferred. */
  areas?: string[];
  zones?: string[];
  /** `closed` has the log's records of the day. If there are any, the roster is the one that was closed. */
  closed?: FleetRecord[];
  /** `closed_days` has the latest first, and `logged` the sums of each vehicle over them. */
  closed_days?: FleetWhen[];
  logged?: FleetLogged[];
}

/** RosterChange is what loading a list of pupils would do. With a fatal problem it should not be accepted. */
export interface RosterChange extends PupilChanges {
  guesses: Guess[];
}

/** RosterCrew is a crew with its wishes. */
export interface RosterCrew extends Crew {
  /** `prefers` names areas or zones, the favourite first. */
  prefers?: string[];
  /** `vehicle` is the one that it usually drives. */
  vehicle?: string;
  away: boolean;
  pin?: string;
  /** `in_table` is false for a driver who is only in the table of vehicles. */
  in_table: boolean;
}

/** RosterRequest asks what loading the attached list of pupils would change. It changes nothing. */
export interface RosterRequest {
  name: string;
  /** `reading` is by default the one configured for the name. */
  reading?: Record<string, string>;
  /** `merge` asks for the list to be merged with the register field by field. */
  merge?: boolean;
}

/** RosterTablesRequest asks for the tables of a plan, or for the example. */
export interface RosterTablesRequest extends FleetProject {
  example?: boolean;
  earlier?: FleetTable;
  language?: string;
}

/** RosterVehicle is a vehicle and what it does. */
export interface RosterVehicle extends Vehicle {
  duty: "works" | "reserve" | "away";
  overdue: boolean;
  /** `must_rest` says that it is past the limit on hours on end. */
  must_rest: boolean;
}

/** RosterVerdict lists the rules that a roster breaks. */
export interface RosterVerdict {
  faults: Fault[];
}

/** Round is one truck's shift. A truck may have one in each of several circuits, so rounds are told apart by [Round.ID]. */
export interface Round {
  truck: string;
  /** `zone` is the id of the zone whose circuit it is, and is empty for a round of the other work. */
  zone?: string;
  zone_name?: string;
  /** `days` is empty for every working day. */
  days?: string;
  /** `fleet` is the id of the truck's kind. */
  fleet: string;
  garage?: string;
  capacity_kg: number;
  trips: RoundTrip[];
  totals: RoundTotals;
  cost: number;
  /** `locked` has fitting and searches leave the whole day as it is. */
  locked?: boolean;
}

/** RoundChange moves or locks tasks by hand. To lock a round, give any of its tasks. */
export interface RoundChange {
  action: "move_tasks" | "lock_tasks" | "unlock_tasks" | "lock_round" | "unlock_round";
  tasks: string[];
  /** `to_truck` is the ID of a round, or the id of a kind of truck for a spare one,
   * which may be followed by @<zone>. Empty puts each
   * task where it fits best. */
  to_truck?: string;
  /** `to_trip` counts from 1. One past the last opens a trip, and 0 takes the best. */
  to_trip?: number;
}

/** RoundFigures are those by which rounds are compared. */
export interface RoundFigures extends CollectionSummary {
  longest_round_s: number;
  shortest_round_s: number;
  broken_rules: number;
  faults: Fault[];
}

/** RoundFiguresRequest asks what rounds come to by the present input. It changes nothing. */
export interface RoundFiguresRequest {
  plan: CollectionPlan;
  retime?: boolean;
}

/** RoundTotals sum up a trip, a round or a plan. */
export interface RoundTotals {
  km: number;
  collect_km: number;
  /** `pass_share` is the part of `km` that is driven without collecting, from 0 to 1. */
  pass_share: number;
  tonnes: number;
  low_tonnes: number;
  high_tonnes: number;
  seconds: number;
  /** `tonnes_per_km_hour` is `tonnes` / (`km` × hours), the yield of Negreiros (1990). A plan has the mean of its rounds'. */
  tonnes_per_km_hour: number;
}

/** RoundTrip ends with unloading. The last of a round goes on to the garage. */
export interface RoundTrip {
  stretches: Stretch[];
  totals: RoundTotals;
}

/** RoutesReply has the guesses even if the table cannot be used, so that they can be mended. */
export interface RoutesReply {
  /** `plan` is missing if a problem is fatal. */
  plan?: Plan;
  /** `rounds` stands in `plan`'s place if the job is collection. The file may then be a map file, and `new_buses` are trucks. */
  rounds?: CollectionPlan;
  guesses: Guess[];
  problems: Problem[];
  /** `new_buses` add the table's buses that the fleet lacks, under the office's own numbers. */
  new_buses: Edit[];
}

/** RoutesRequest asks what the attached table of today's routes, or plan, comes to. It changes nothing. */
export interface RoutesRequest {
  name: string;
  reading?: Record<string, string>;
}

/** Rules are the settings of a school plan. The JSON names are the keys of the settings. */
export interface Rules {
  /** `aim` sets the defaults of the margins and of `same_bus`. */
  aim: "dependable" | "cheapest" | "shortest_rides";
  /** `start_from` names the example set of rules that lies beneath the given ones, if there is one. */
  start_from: string;
  periods: Period[];
  /** `day` is the weekday to plan, "mon" to "sun", in `week` "a" or "b". Empty plans the whole week. A `date`, as YYYY-MM-DD, sets both. */
  day: string;
  week: string;
  date: string;
  /** `week_a` is a date in a week A. Without it, those are the odd weeks of the year. */
  week_a: string;
  /** `plan_from` is the date before which the week's plan need serve nothing. */
  plan_from: string;
  /** A variant starts schools `delay_min` later or ends them `early_dismissal_min` sooner: those in `variant_schools`, or else all.
   * That and `closed_schools` have ids or names, with commas between. */
  delay_min: number;
  early_dismissal_min: number;
  variant_schools: string;
  closed_schools: string;
  max_ride_min: number;
  /** `max_ride_ratio` limits a ride to this multiple of the direct drive. 0 turns it off. */
  max_ride_ratio: number;
  max_walk_m: number;
  /** `walk_zone_m` lists pupils with a safe walk to school of at most this length as walkers. */
  walk_zone_m: number;
  spare_seats: number;
  stop_s: number;
  boarding_s: number;
  wheelchair_boarding_s: number;
  arrive_before_min: number;
  school_window_min: number;
  midday_swap: boolean;
  /** `one_way_rides` lets a pupil have one of two journeys when buses are too few for both. */
  one_way_rides: boolean;
  /** On the slow day every drive takes `slow_day_pct` longer, and every stop `slow_stop_s`. */
  slow_day_pct: number;
  slow_stop_s: number;
  /** `layover_min` is the least time between two runs of a bus, besides the drive between them. */
  layover_min: number;
  /** `firm_margins` says which margins are rules. `slow_day_is_rule` and `layover_is_rule` follow from it, and from the keys that were given. */
  firm_margins: string;
  slow_day_is_rule: boolean;
  layover_is_rule: boolean;
  same_bus: string;
  afternoon_order: string;
  /** These bound a bus's arrival at a stop, on the way to school and on the way home. 0 is no limit. */
  earliest_pickup: Clock;
  latest_dropoff: Clock;
  /** `max_run_min` limits a run from reaching its first visit to reaching its last. 0 is no limit. */
  max_run_min: number;
  /** `max_day_hours` limits a driver's day, from first leaving the garage to last coming back. 0 is no limit. */
  max_day_hours: number;
  /** `drive_time_pct` scales every driving time. */
  drive_time_pct: number;
  /** `ride_includes_walk` counts the walk to the stop against `max_ride_min`, or a pupil's own limit. */
  ride_includes_walk: boolean;
  /** `seat_share` is how many of a bus's seats a pupil takes, to the nearest sixth. */
  seat_share: number;
  /** `kerb` and `must_be_met` hold for every pupil as if their own record had them. */
  kerb: boolean;
  must_be_met: boolean;
  /** `bell_shift` is already included in the bells of the district's schools. */
  bell_shift: string;
  /** `drive_on` is "right" or "left". */
  drive_on: "right" | "left";
  stops: string;
  /** `max_pupils_per_stop` and `min_stop_spacing_m` bind the stops that pupils walk to. 0 is no limit. */
  max_pupils_per_stop: number;
  min_stop_spacing_m: number;
  /** `major_roads` are the classes that are crossed only at a marked crossing, and on which the
   * door opens on the pupil's side. A class includes its links. */
  major_roads: string[];
  /** `fast_roads` are the classes that are walked along only where a pavement is recorded. */
  fast_roads: string[];
  /** `fast_road_kmh` makes any road with a speed limit above it a fast road, and a major one. */
  fast_road_kmh: number;
  /** `wide_road_lanes` makes any road with so many lanes a major road, or one-way with one fewer. 0 turns it off. */
  wide_road_lanes: number;
  /** `currency` is the ISO 4217 code of all costs. Empty leaves it to the reader's country. */
  currency: string;
  /** `cost_per_hour` prices a bus's time on the road, in the currency of its other costs. */
  cost_per_hour: number;
  /** `ride_cost_per_hour` prices one pupil's time aboard. Raising it buys shorter rides. */
  ride_cost_per_hour: number;
  /** `eligible_beyond_m` is the walk to school beyond which a pupil has a right to a ride. Only reports look at it.
   * At 0 it is `walk_zone_m`. */
  eligible_beyond_m: number;
  /** `pay_loaded_only` leaves a bus's empty driving out of its contractor's statement. */
  pay_loaded_only: boolean;
  /** `first_day` and `last_day` bound the school year, as YYYY-MM-DD. `holidays` are without school, and `extra_days` have
   * school in spite of a weekend or a holiday. Both are lists such as "2026-11-26..2026-11-27 Thanksgiving; 2027-01-01". */
  first_day: string;
  last_day: string;
  holidays: string;
  extra_days: string;
  /** Streets with a tagged limit below these sizes are not driven. */
  bus_height_m: number;
  bus_width_m: number;
  bus_length_m: number;
  bus_weight_t: number;
  /** `avoid_transit_roads` keeps off busways, and roads and directions that are open only to public buses. */
  avoid_transit_roads: boolean;
  /** `tracks_open_to` names the vehicles that may drive tracks, by type, fleet or id, with commas between. */
  tracks_open_to: string;
  /** `ferry_wait_min` is the wait for a ferry whose tags give none. */
  ferry_wait_min: number;
  /** `district_name` and `district_phone` head every sheet. Planning does not look at them. */
  district_name: string;
  district_phone: string;
  /** `valid_from` is the date from which the plan holds, as YYYY-MM-DD. */
  valid_from: string;
  /** `print_columns` are the keys or headers of the pupils' columns that stand beside their names, with semicolons between. */
  print_columns: string;
  /** `notice_text` is the office's own text on notices. The others take its place for families of their language. */
  notice_text: string;
  notice_text_en: string;
  notice_text_es: string;
  notice_text_pt: string;
}

/** Run is one load of a bus, with the empty driving that leads to it. A bus's runs join end to
 * end, from its garage back to its garage. */
export interface Run {
  id: string;
  bus: string;
  period: Period;
  start_s: Clock;
  end_s: Clock;
  km: number;
  /** `line` has every street vertex driven, and a vertex at each visit. */
  line: LineString;
  visits: Visit[];
}

/** RunLoad is the most seats that a run would take at one time, counted as [totals.Load] does. */
export interface RunLoad {
  seats: number;
  /** `more` is how many more that is than now, and `room` what the bus has but for its spare seats. */
  more: number;
  room: number;
  spare?: number;
}

/** RunTimes are those of a run of the plan that was seen, from leaving its first visit to reaching its last. */
export interface RunTimes {
  run: string;
  bus: string;
  days: number;
  /** `driven_s` is the median of the days, and `after_s` what would be planned with the lesson. */
  planned_s: number;
  driven_s: number;
  after_s: number;
}

/** Saving is what one school plan gains on another. */
export interface Saving {
  buses: number;
  km: number;
  /** `cost` is for one day. */
  cost: number;
  /** `served` is how many more pupils are served. */
  served: number;
  /** `moved` counts the pupils who get another bus or stop. */
  moved: number;
}

/** SavingReply says what planning all but the locked parts of the working plan anew would save. Each
 * request works for a moment, so ask again until there is a saving. A change of the plan starts afresh. */
export interface SavingReply {
  fraction: number;
  saving?: Saving;
  /** `plan` is the new one. To take it, give it to open_plan. */
  plan?: Plan;
}

/** Scenario is a plan that is kept under a name, with the settings that it was made under. */
export interface Scenario {
  name: string;
  settings: Record<string, string>;
  plan?: Plan;
  /** `rounds` stands in `plan`'s place in a shelved draft of collection rounds. */
  rounds?: CollectionPlan;
  /** `shelved` is set on a draft that something replaced. */
  shelved?: Shelving;
}

/** SceneryHeader is a water, park, railway or place, with the number of vertices in each of its lines. */
export interface SceneryHeader {
  kind: "park" | "water" | "river" | "stream" | "railway" | "town" | "quarter";
  name?: string;
  sizes: number[];
}

/** Schedule gives each trip of a timetable to a bus. */
export interface Schedule {
  blocks: Block[];
  totals: BlockTotals;
  /** `moves` are the changes to the timetable that the blocks rest on. */
  moves?: Move[];
}

/** School is one place with one pair of bells. A second shift is a second school. */
export interface School {
  id: string;
  name?: string;
  at: Point;
  address?: string;
  town?: string;
  postcode?: string;
  start_s: Clock;
  end_s: Clock;
  /** `day_bells` are for the weekdays that have others. */
  day_bells?: DayBells[];
  /** `closed_from` and `closed_until` are the first and last date of a closure, as YYYY-MM-DD. */
  closed_from?: string;
  closed_until?: string;
  /** `group` names the schools that may share runs. Empty means that it shares with none. */
  group?: string;
  /** `grades` are as the user wrote them, such as "9-12". They stand for the grade of a pupil who has none. */
  grades?: string;
  /** `main` marks the school of those who name none, whose standard buses are called "bus". If it is not
   * given, that follows from the number of schools and the order of the files. */
  main?: boolean;
}

/** SchoolCalendar is the school year. Its dates are YYYY-MM-DD, and so compare as texts. */
export interface SchoolCalendar {
  /** `first` and `last` may be empty. */
  first: string;
  last: string;
  holidays?: CalendarDates[];
  /** `extra_days` have school, even at a weekend or within a holiday. */
  extra_days?: CalendarDates[];
  /** `school_days` is 0 unless `first` and `last` bound a year. */
  school_days: number;
}

/** SchoolDraft is the school plan in hand, with its locks. */
export interface SchoolDraft extends DraftState {
  plan: Plan;
}

/** SchoolInspection is the input of school runs. */
export interface SchoolInspection extends Inspected {
  job: "school";
  streets: StreetTotals;
  schools: number;
  pupils: number;
  stops: number;
  buses: number;
  /** `rules` are those in force: defaults, then the files' settings, then the session's. */
  rules: Rules;
  scoped_rules: ScopedRule[];
  /** `grades` has a name for each that some pupil is in, the youngest first. */
  grades: string[];
  calendar: SchoolCalendar;
  addresses: AddressList;
  plane?: Plane;
  /** `days` are the school days, as in a DayVerdict, if they are not all alike. */
  days?: string[];
  /** `places` are there if they were asked for, as Engine.inspect does. */
  places: Places;
}

/** SchoolResult is a judged school plan. */
export interface SchoolResult {
  job: "school";
  plan: Plan;
  faults: Fault[];
  review: Review;
  /** `loads` are by the id of the run. */
  loads: Record<string, PeakLoad>;
  /** `approaches` say who must cross to the bus, and who has no walk but is far from it. */
  approaches?: Approach[];
  /** `problems` are warnings about the file that the plan was read from. */
  problems: Problem[];
  histograms: Spread;
  timeline: Timeline;
  /** `changes` are the journeys that fit_changes altered. */
  changes?: JourneyChange[];
  /** `left` has the faults that fit_changes could not mend, each with the reason. */
  left?: LeftFault[];
  proof?: Proof;
  /** `pieces` hold the plan's runs and walks, after the request pack_results. */
  pieces?: Piece[];
}

/** ScopedRule is a setting for some pupils only. Its Key is its Rule, "@" and its Scope. */
export interface ScopedRule {
  key: string;
  rule: string;
  scope: string;
  /** `school` is an id, if the scope is one school. */
  school?: string;
  value: string;
  /** `pupils` counts those in the scope. */
  pupils: number;
}

/** Seat is what a family knows of one journey. */
export interface Seat {
  bus: string;
  run: string;
  place: string;
  name?: string;
  at: Point;
  /** `time_s` is when the bus reaches the stop. */
  time_s: Clock;
}

/** Shelving says how a draft came to be a scenario. */
export interface Shelving {
  unix_ms: number;
  /** `fresh` says that it was straight from a search. Only the latest few of those are kept. */
  fresh?: boolean;
}

/** SlowDay is a plan as it runs when every drive takes Pct longer, and every stop StopS. */
export interface SlowDay {
  pct: number;
  stop_s: number;
  runs: SlowRun[];
}

/** SlowRun is a run on the slow day, from reaching its first visit to reaching its last. */
export interface SlowRun {
  run: string;
  start_s: Clock;
  end_s: Clock;
  /** `bells_s` are those that the run serves. */
  bells_s?: Clock[];
  /** `late` is true if it misses a bell, or starts over 5 minutes late. */
  late?: boolean;
}

/** SniffTrackReply is the answer. */
export interface SniffTrackReply {
  is_track: boolean;
}

/** SniffTrackRequest asks whether the attached file says what was driven. */
export interface SniffTrackRequest {
  /** `told` also takes a table that could be one of today's routes. */
  told?: boolean;
}

/** Source says where in the user's files something was read. */
export interface Source {
  file?: string;
  /** `sheet` is given only in a workbook with several tables. */
  sheet?: string;
  /** `feature` counts from 1 in a GeoJSON file, `row` from 1 in a table or text file. */
  feature?: number;
  row?: number;
  /** `edit` counts from 1 among the edits, for what comes from no file. */
  edit?: number;
}

/** Spread shows how long a plan's rides and walks are. */
export interface Spread {
  ride_min: Histogram;
  /** `walk_m` leaves out the pupils who are served at the door. */
  walk_m: Histogram;
}

/** StartRequest makes the session one member of a search. A handover from apply_bells may be attached. */
export interface StartRequest extends Budget, Earlier {
  seed: number;
  worker: number;
  workers: number;
  /** `live` asks for results along the way. */
  live: boolean;
  /** `method` is a published method to use in the default engine's place. */
  method?: string;
}

/** Status is a member's state after a step. Any news for the other members is attached. */
export interface Status {
  phase: "preparing" | "searching" | "finishing";
  fraction: number;
  iterations: number;
  fresh: boolean;
  waiting: boolean;
  done: boolean;
}

/** StepBellsRequest works on the advice for a moment. */
export interface StepBellsRequest {
  /** `stop` ends the work early, with the advice so far. */
  stop?: boolean;
}

/** Stop is a stop that the user gave. */
export interface Stop {
  id: string;
  name?: string;
  at: Point;
  address?: string;
  town?: string;
  postcode?: string;
  /** `public_note` is printed for the driver and for every family that uses the stop. */
  public_note?: string;
  /** `pupils` is the count of a fixed stop's riders, who go to `school`. `at` 0 the stop is one that
   * the planner may use. */
  pupils?: number;
  school?: string;
}

/** StreetAtReply has no block where no street is near. */
export interface StreetAtReply {
  block: StreetBlock | null;
}

/** StreetAtRequest asks for the block nearest to a point. */
export interface StreetAtRequest {
  at: Point;
  /** `within_m` is how far the street may be. The default is 30. */
  within_m?: number;
  /** `driven` passes over the ways that no bus may drive. */
  driven?: boolean;
}

/** StreetBlock is a street from one junction to the next, with the edits applied. */
export interface StreetBlock extends BlockCourse {
  name: string;
  /** `class` is an OpenStreetMap highway value. */
  class: string;
  /** `limit_kmh` is 0 if no limit is known. */
  limit_kmh: number;
  /** `bus_kmh` is the speed at which buses are planned here. A speed edit sets it, from 3 to 90. */
  bus_kmh: number;
  /** `open_to`, if given, names the only vehicles that may drive it. */
  open_to?: string[];
  /** `on_foot` is given where school runs are planned. */
  on_foot?: BlockSafety;
}

/** StreetHealth says which streets are of no use to a bus. */
export interface StreetHealth {
  /** `km` is what a bus may drive, and `usable_km` the part that it can both reach and leave. */
  km: number;
  usable_km: number;
  /** `islands` meet none of the main network. `traps` do, but a bus cannot enter or cannot leave them. The longest come first. */
  islands: StreetPatch[];
  traps: StreetPatch[];
  joins: StreetJoin[];
}

/** StreetJoin is the loose end of a street that was moved onto another street. */
export interface StreetJoin {
  at: Point;
  to: Point;
  gap_m: number;
  /** `names` are those of the street that ended and the street that it now meets. */
  names: [string, string];
}

/** StreetPatch is a connected set of streets that are open to buses, but of no use to them. */
export interface StreetPatch {
  cause: "island" | "no_way_in" | "no_way_out" | "no_way_in_or_out";
  km: number;
  /** `names` are those of a few of its streets. */
  names: string[];
  lines: MultiLineString;
}

/** StreetQuery is what to ask of an Overpass server. */
export interface StreetQuery {
  /** `box` is west, south, east and north: all that the text tells about the place. */
  box: [number, number, number, number];
  km2: number;
  query: string;
  timeout_s: number;
}

/** StreetQueryRequest asks what to send to an Overpass server. An area that is too large is refused. */
export interface StreetQueryRequest {
  /** `box` is west, south, east and north, in degrees. */
  box: [number, number, number, number] | null;
}

/** StreetSafety is where children may not walk or cross. */
export interface StreetSafety {
  lines: UnsafeLine[];
  /** `impassable` are the level crossings, fords and shut gates, and `crossings` the marked and guarded crossings of major roads. */
  impassable: Point[];
  crossings: Point[];
}

/** StreetTotals sum up the streets that a bus may drive. */
export interface StreetTotals {
  lines: number;
  km: number;
  oneway_km: number;
  /** `openstreetmap` says that the map owes it a credit. */
  openstreetmap: boolean;
}

/** StreetTurn leads from the "start" or the "end" of a block into another. */
export interface StreetTurn {
  end: "start" | "end";
  side: "left" | "straight" | "right" | "back";
  name: string;
  line: LineString;
  /** `points` are those of the edit that bans the turn. */
  points: [Point, Point];
  banned: boolean;
}

/** StreetsHeader is the JSON half of the streets. Their arrays are attached. */
export interface StreetsHeader {
  lines: number;
  vertices: number;
  names: string[];
  classes: string[];
  /** `scenery` has its coordinates, in this order, after the streets' arrays. */
  scenery?: SceneryHeader[];
}

/** Stretch is one thing done on one street. It begins where and when the one before it ends. */
export interface Stretch {
  action: "collect" | "pass" | "park" | "unload";
  /** `name` is that of the street, lane, point or dump. It may be empty. */
  name?: string;
  /** `task` is the id of the task that is done, and `dump` that of the dump. */
  task?: string;
  dump?: string;
  /** `side` is "both", "left" or "right", as the driver sees it. */
  side?: "both" | "left" | "right";
  /** `line` has a single point where the truck stands. */
  line: LineString;
  start_s: Clock;
  end_s: Clock;
  metres: number;
  /** `walk_m` is the length of the lane that is served on foot. */
  walk_m?: number;
  /** `load` is what is collected, or unloaded. */
  load?: Load;
  /** `message` is the task's, for the crew. */
  message?: string;
  /** `locked` has fitting and searches keep the task on this truck. */
  locked?: boolean;
}

/** Style is how the reader has things written. The zero value is English, metric, 24 hours and A4. */
export interface Style {
  language?: string;
  paper?: "a4" | "letter" | "a3" | "tabloid";
  /** `miles` is for long distances, and `feet` for short ones. */
  miles?: boolean;
  feet?: boolean;
  hour12?: boolean;
  /** `currency` is that of the reader's country, for where the settings name none. */
  currency?: string;
}

/** Summary holds a plan's totals. */
export interface Summary {
  buses: number;
  runs: number;
  km: number;
  /** `served` counts the pupils who ride every journey that they need. */
  served: number;
  unserved: number;
  walkers: number;
  /** `stops` counts the distinct places visited, schools aside. */
  stops: number;
  /** `cost` is for one day: buses, km and hours on the road. Pupils' time is not in it. */
  cost: number;
  hours: number;
  mean_ride_min: number;
  longest_ride_min: number;
  mean_walk_m: number;
  longest_walk_m: number;
}

/** Task is a piece of work that one truck does at one go: a pass along a block or part of one, a
 * lane on foot, or a collection point. */
export interface Task {
  /** `id` follows from where the task lies, so it outlives changes elsewhere. A point keeps its own. */
  id: string;
  kind: "street" | "lane" | "point";
  name?: string;
  zone?: string;
  /** `lines` has one line for a street, one or more for a lane, and none for a point. */
  lines?: MultiLineString;
  /** `at` is the middle of a street, the mouth of a lane, or the point. */
  at: Point;
  /** `side` is "both", or "left" or "right" as seen along the line, which must then be driven as drawn. */
  side?: "both" | "left" | "right";
  metres: number;
  load: Load;
  service_s: number;
  /** `message` is for the crew. */
  message?: string;
  /** `excluded` says why no truck can do the task. */
  excluded?: Message;
}

/** TaskMove is the work that one plan gives to another truck than an earlier plan did. */
export interface TaskMove {
  /** `from` is empty for work that was not done, and `to` for work that no longer is. */
  from: string;
  to: string;
  tasks: string[];
  /** `names` are those of its streets and points, each once. */
  names: string[];
  kg: number;
}

/** TemplateRequest asks for empty tables. */
export interface TemplateRequest {
  /** `kind` is by default all four in a workbook, and pupils in CSV. */
  kind?: "pupil" | "school" | "stop" | "bus";
  /** `format` is by default "xlsx". */
  format?: "xlsx" | "csv";
  language: string;
}

/** Terminal is a place where trips begin or end. */
export interface Terminal {
  id: string;
  name?: string;
  /** `at` is nil if the timetable has no position for it. */
  at?: Point;
  /** `stops` are the stops of a feed that count as this terminal. */
  stops?: string[];
}

/** TimeCorrection is what the user says of one run. */
export interface TimeCorrection {
  run: string;
  /** `place` is a visit of the run. The default is its last. */
  place?: string;
  /** `late_s` is how much later than planned the bus gets there, if it leaves its first visit on time. Below 0 it is early. */
  late_s?: number;
  /** `stand_s` is how long it really stands there, pupils and all. */
  stand_s?: number;
}

/** TimeEdits are to be added to the configuration's. Those of one correction share an ID, and are removed together. */
export interface TimeEdits {
  edits: Edit[];
}

/** Timeline is each bus's day, in the shape of a timetable's [model.Schedule]. */
export interface Timeline {
  blocks: BusDay[];
  totals: TimelineTotals;
}

/** TimelineTotals sums up the buses' days. */
export interface TimelineTotals {
  buses: number;
  trips: number;
  trip_s: number;
  empty_km: number;
  empty_s: number;
  waiting_s: number;
  garage_returns: number;
  garage_s: number;
}

/** TimetableInspection is the input of blocks. */
export interface TimetableInspection extends Inspected, TimetableView {
  job: "timetable";
  trips: number;
  lines: string[];
  /** `street_lines` counts the loaded streets, which the request streets gives. */
  street_lines: number;
  openstreetmap: boolean;
}

/** TimetableView is what a timetable's inspection and its blocks have in common. */
export interface TimetableView {
  /** `date` is the chosen one, if the timetable is a feed. */
  date?: string;
  /** `calendar` is a feed's, even if the chosen date has no service. */
  calendar?: Calendar;
  /** `terminals` include the garage, whose index is `garage`. There are none after a fatal problem. */
  terminals: Terminal[];
  garage: number;
  rules: BlockRules;
  driving: Driving;
  /** `notes` say what was assumed, to be shown with the result. */
  notes: Message[];
}

/** TodayRequest asks for the plan that families know as it is driven on one day. It changes nothing in the session. */
export interface TodayRequest extends OnDay {
  plan: Plan;
  /** `settings`, if given, are those of the plan, and hold in place of the session's. */
  settings?: Record<string, string>;
}

/** ToldPlan is a plan that families were told of, as the document has it. */
export interface ToldPlan {
  plan?: Plan;
  settings?: Record<string, string>;
  day_bells?: Record<string, DayBells[]>;
  unix_ms?: number;
}

/** Trip is a journey in service, at fixed times. */
export interface Trip {
  id: string;
  line: string;
  /** `from` and `to` are indexes into the timetable's terminals. */
  from: number;
  to: number;
  depart: Clock;
  arrive: Clock;
  /** `vehicle` is empty for a bus, else a kind such as "tram". A block keeps to one kind. */
  vehicle?: string;
  /** `own_block` is the block that the operator gave it, if any. */
  own_block?: string;
  /** `next` is the id of the trip that its bus must go straight on to, if any. That trip is later, has
   * the same kind of vehicle, and follows no other. */
  next?: string;
}

/** TripError is the mean error in the time of trips, each foretold by what was learnt without it. */
export interface TripError {
  date?: string;
  trips: number;
  before_pct: number;
  after_pct: number;
}

/** Trouble is what is out on one day, and means nothing on any other. The cover is worked out from it. */
export interface Trouble {
  /** `date` is YYYY-MM-DD. */
  date: string;
  buses: string[];
  /** `closed` has a point on each closed block. */
  closed: Point[];
}

/** Truck is a kind of truck, at its garage. Several are named <id>#1, <id>#2 and so on. */
export interface Truck {
  id: string;
  garage?: string;
  at: Point;
  count: number;
  /** `capacity_kg` of 0 is no limit. */
  capacity_kg: number;
  cost_per_day: number;
  cost_per_km: number;
  /** `zone` names the zones that have it among their trucks, with commas between. */
  zone?: string;
  /** `standard` marks the kind that was supplied because the user gave none. There are as many as needed. */
  standard?: boolean;
}

/** UnsafeLine is a stretch of street with a danger. */
export interface UnsafeLine {
  dangers: Dangers;
  line: LineString;
}

/** Unserved is a pupil who misses a journey. A pupil is listed once. */
export interface Unserved {
  pupil: string;
  /** `home` is nil if the pupil has no usable position. */
  home: Point | null;
  /** `reason` gives the cause and what to change. */
  reason: Message;
}

/** Values fills the placeholders of a message. Each is a string or a number. */
export type Values = Record<string, unknown>;

/** Variant is a named kind of day, such as one with a delay. Its plan is worked out from the one that families know. */
export interface Variant {
  name: string;
  /** `settings` lie over the plan's. */
  settings: Record<string, string>;
  /** `date` is the day on which it was last put in force, as YYYY-MM-DD. */
  date?: string;
}

/** Vehicle is one truck or bus. Its capacity is in the unit of all loads. */
export interface Vehicle {
  id: string;
  capacity: number;
  /** `cost` is that of a day with one trip, by which the reserve is chosen. `cost_per_day` is the part that further trips do not repeat. */
  cost: number;
  cost_per_day: number;
  cost_per_km: number;
  /** `hours` count from the last service, and `hours_on_end` from the last rest. */
  hours: number;
  hours_on_end: number;
  wheelchairs: number;
  garage?: string;
  away: boolean;
  /** `pin` is the name of an area, or "reserve". */
  pin?: string;
}

/** VehicleChange sets what is given of one vehicle's state. */
export interface VehicleChange {
  id: string;
  hours?: number;
  hours_on_end?: number;
  away?: boolean;
  /** `pin` is an area, "reserve", or empty for none. */
  pin?: string;
}

/** Verdict is a judged plan of any job. */
export type Verdict = BlocksResult | BlocksVerdict | CollectionResult | InstanceResult | SchoolResult;

/** Visit is a bus standing at a stop or a school. */
export interface Visit {
  /** `place` is the id of a school, of a stop that the user gave, or of one that the planner chose. */
  place: string;
  name?: string;
  at: Point;
  /** `vertex` is the index of `at` in the run's line. */
  vertex: number;
  arrive_s: Clock;
  depart_s: Clock;
  board: string[];
  alight: string[];
  /** `days` is empty unless the stop is needed on some days only. It is written as [`days`.String] does. */
  days?: string;
}

/** Walk is a pupil's way between home and stop. Pupils served at the door have none. */
export interface Walk {
  pupil: string;
  place: string;
  /** `journey` is Morning or Afternoon, or empty if the walk is the same for both. */
  journey?: Period;
  metres: number;
  /** `line` runs from the street in front of the home to the stop. */
  line: LineString;
}

/** Walker is a pupil who lives in the walk zone and gets no bus. */
export interface Walker {
  pupil: string;
  home: Point;
  metres: number;
}

/** WeekEvent is the first or the last date of something. */
export interface WeekEvent {
  date: string;
  /** `kind` is "place" for one of a pupil's, and "bus", "school" or "road" for a spell out of use. */
  kind: "pupil" | "place" | "bus" | "school" | "road";
  ends?: boolean;
  /** `id` is that of the pupil, the bus or the school. A road has a point instead. */
  id?: string;
  place?: string;
  at?: Point;
}

/** WeekEvents are what starts or ends in one week. */
export interface WeekEvents {
  monday: string;
  /** `week` is "a" or "b". */
  week: string;
  events: WeekEvent[];
  /** `ended` counts the pupils and places whose last date was before that `monday`, and that the week's plan still serves. */
  ended: number;
}

/** WeekReply has no days if they are all alike. */
export interface WeekReply {
  days: DayVerdict[];
}

/** WeekRequest asks how each day of a week's plan fares. */
export interface WeekRequest {
  /** `plan` is by default that of the latest result. */
  plan?: Plan;
  /** `only_other_bells` keeps to the days with bells of their own, which alone can break a rule that the week keeps. */
  only_other_bells?: boolean;
}

/** WeekTotals are those of a mean week. A round with no days counts on each day on which another is out. */
export interface WeekTotals {
  km: number;
  tonnes: number;
  cost: number;
}

/** WordedProblem has its text, if the request named a language. */
export interface WordedProblem extends Problem {
  message?: string;
}

/** WorkTotals count tasks by kind, and what they come to. */
export interface WorkTotals {
  streets: number;
  lanes: number;
  points: number;
  excluded: number;
  km: number;
  load: Load;
}

/** WriteDocumentRequest asks for a project file. */
export interface WriteDocumentRequest extends AttachedDocument {
  /** `passphrase` locks the file. */
  passphrase?: string;
}

/** WriteProjectRequest asks for a project file. */
export interface WriteProjectRequest extends AttachedProject {
  /** `passphrase` locks the file. */
  passphrase?: string;
}

/** WrittenProject has the project file attached. */
export type WrittenProject = Record<string, never>;

/** Zone is an area whose streets are collected. */
export interface Zone {
  id: string;
  name?: string;
  shape: MultiPolygon;
  /** `load` is shared by length among the streets with no load of their own. It outranks `load_per_km`. */
  load?: Load;
  load_per_km?: Load;
  /** `sides` is the number of passes along a two-way street, or 0 to follow the rules. */
  sides?: number;
  /** `circuit` says that the zone is planned by itself: its rounds collect nowhere else, and no others in it. */
  circuit?: boolean;
  /** `days` is empty for every working day. */
  days?: string;
  /** `trucks` has the ids of the kinds, or the names of the single trucks, that may collect here. With none, all may. */
  trucks?: string[];
  /** `message` is for the crews of its rounds. */
  message?: string;
  /** `given` has the zone's own properties as they were written, under their standard names. */
  given?: Record<string, string>;
}
