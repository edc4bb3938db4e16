//go:build !core

package solver

import "example.com/schoolrun/solver/internal/requests"

// fullRequests is the rest of the table. The core module leaves it out, with all the code that only it reaches.
func (s *Session) fullRequests() map[string]requests.Handler {
	return map[string]requests.Handler{
		"check":            requests.Handle(s.check),
		"advise_bells":     requests.Handle(s.adviseBells),
		"step_bells":       requests.Handle(s.stepBells),
		"apply_bells":      requests.Handle(s.applyBells),
		"compare_rosters":  requests.Handle(s.compareRosters),
		"read_routes":      requests.Handle(s.readRoutes),
		"roll_over":        requests.Handle(s.rollOver),
		"template":         requests.Handle(requests.Template),
		"street_at":        requests.Handle(s.streetAt),
		"street_health":    requests.Handle(s.streetHealth),
		"street_safety":    requests.Handle(s.streetSafety),
		"street_query":     requests.Handle(requests.StreetQuery),
		"open_plan":        requests.Handle(s.openPlan),
		"change_plan":      requests.Handle(s.changePlan),
		"fit_changes":      requests.Handle(s.fitChanges),
		"today":            requests.Handle(s.today),
		"cover":            requests.Handle(s.cover),
		"replan_saving":    requests.Handle(s.replanSaving),
		"fair_options":     requests.Handle(s.fairOptions),
		"day_plan":         requests.Handle(s.dayPlan),
		"week_days":        requests.Handle(s.weekDays),
		"week_events":      requests.Handle(s.weekEvents),
		"correct_time":     requests.Handle(s.correctTime),
		"sniff_track":      requests.Handle(requests.SniffTrack),
		"learn":            requests.Handle(s.learn),
		"figures":          requests.Handle(s.figures),
		"families_to_tell": requests.Handle(s.familiesToTell),
		"handout":          requests.Handle(s.handout),
		"export":           requests.Handle(s.exportAs),
		"report":           requests.Handle(s.report),
		"write_project":    requests.Handle(requests.WriteProject),
		"read_project":     requests.Handle(readProject),
		"write_document":   requests.Handle(requests.WriteDocument),
		"read_document":    requests.Handle(requests.ReadDocument),
		"methods":          requests.Handle(s.methods),
		"export_lp":        requests.Handle(s.exportLP),
		"demo_office":      requests.Handle(demoOffice),
		"demo_collection":  requests.Handle(demoCollection),
		"open_rounds":      requests.Handle(s.openRounds),
		"change_rounds":    requests.Handle(s.changeRounds),
		"fit_rounds":       requests.Handle(s.fitRounds),
		"round_figures":    requests.Handle(s.roundFigures),
		"export_rounds":    requests.Handle(s.exportRounds),
		"read_roster":      requests.Handle(requests.ReadRoster),
		"roster_tables":    requests.Handle(requests.RosterTables),
		"roster":           requests.Handle(requests.PlanRoster),
		"change_roster":    requests.Handle(requests.ChangeRoster),
		"close_roster":     requests.Handle(requests.CloseRoster),
		"fleet_tables":     requests.Handle(s.fleetTables),
		"reopen_roster":    requests.Handle(requests.ReopenRoster),
		"check_roster":     requests.Handle(requests.CheckRoster),
		"export_roster":    requests.Handle(requests.ExportRoster),
		"demo_timetable":   requests.Handle(demoTimetable),
		"blocks":           requests.Handle(s.blocks),
		"export_blocks":    requests.Handle(s.exportBlocks),
	}
}

func demoOffice(requests.None, []byte) (requests.FileList, error) {
	return requests.Files(DemoOffice()), nil
}
