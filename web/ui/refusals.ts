// The few texts of the command line's and the sheets' catalogues that the page can show. Taking them
// by name lets the bundler leave out the rest. A new error that the engine gives the page belongs here.

export { bad_closeness } from "../../catalogue/choose.json";
export {
  bad_budget,
  bad_request,
  cli_two_projects,
  engine_closed,
  engine_not_loaded,
  file_is_instance,
  internal_error,
  no_result_yet,
  no_search,
  worker_crashed,
} from "../../catalogue/cli.json";
export {
  bad_school_days,
  export_plan_is_whole,
  handout_no_such_bus,
  handout_no_such_pupil,
  handout_no_such_school,
  handout_no_such_truck,
  handout_not_one_of,
  handout_rounds_by_truck,
  report_needs_school_plan,
} from "../../catalogue/handouts.json";
