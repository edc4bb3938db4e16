package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// shownMoves bounds the list of moved trips. The CSV file has them all.
const shownMoves = 30

type blocksFlags struct {
	inputFlags
	date, garage string
	method       string
	buses        int
	prefer       []string
	out, feed    output
}

func (p *Program) blocksCommand() *cobra.Command {
	var flags blocksFlags
	command := &cobra.Command{
		Use:   "blocks {TRIPS.csv DEADHEADS.csv | FEED.zip [DEADHEADS.csv] [STREETS...]}",
		Short: p.text("help_blocks", nil),
		Example: "  schoolrun blocks trips.csv deadheads.csv --set layover_min=5 -o blocks.csv\n" +
			"  schoolrun blocks feed.zip --date 2022-01-05 --garage=-83.745,42.264 --feed blocked.zip",
		Args: p.takes(1, noLimit),
		RunE: func(command *cobra.Command, paths []string) error { return p.blocks(command, flags, paths) },
	}
	set := command.Flags()
	set.StringVar(&flags.date, "date", "", p.text("help_blocks_date", nil))
	set.StringVar(&flags.garage, "garage", "", p.text("help_blocks_garage", nil))
	set.IntVar(&flags.buses, "buses", 0, p.text("help_blocks_buses", nil))
	set.StringArrayVar(&flags.prefer, "prefer", nil, p.text("help_blocks_prefer", nil))
	set.StringArrayVar(&flags.settings, "set", nil, p.text("help_blocks_set", nil))
	set.StringArrayVar(&flags.readings, "read", nil, p.text("help_read", nil))
	set.StringVar((*string)(&flags.feed), "feed", "", p.text("help_blocks_feed", nil))
	p.addMethodFlag(command, &flags.method)
	p.addOutputFlag(command, &flags.out)
	return command
}

func (p *Program) vetBlocksFlags(command *cobra.Command, flags blocksFlags, paths []string) error {
	if err := p.requirePositive(command, "buses", float64(flags.buses)); err != nil {
		return err
	}
	if flags.feed != "" && (flags.feed.isStandard() || flags.feed.is(flags.out)) {
		return p.misuse("cli_feed_needs_file", nil)
	}
	if err := p.vet(flags.out, paths); err != nil {
		return err
	}
	return p.vet(flags.feed, paths)
}

func (p *Program) blocks(command *cobra.Command, flags blocksFlags, paths []string) error {
	if err := p.vetBlocksFlags(command, flags, paths); err != nil {
		return err
	}
	for key, value := range map[string]string{
		"date": flags.date, "garage": flags.garage, "buses": strconv.Itoa(flags.buses), "prefer": strings.Join(flags.prefer, ";"),
	} {
		if command.Flags().Changed(key) {
			flags.settings = append(flags.settings, key+"="+value)
		}
	}
	session, err := p.open(command, solver.JobTimetable, flags.inputFlags, paths)
	if err != nil {
		return err
	}
	result, err := untilInterrupted(command, func() (*solver.Blocks, error) { return session.BlocksBy(flags.method) })
	if err != nil {
		return err
	}
	p.printProblems(result.Warnings)
	if flags.feed != "" {
		file, err := result.Feed()
		if err == nil {
			err = p.write(flags.feed, file.Data)
		}
		if err != nil {
			return err
		}
	}
	file := result.CSV()
	if strings.EqualFold(filepath.Ext(string(flags.out)), ".xlsx") {
		if file, err = result.Workbook(p.reader.Language); err != nil {
			return err
		}
	}
	if err := p.write(flags.out, file.Data); err != nil {
		return err
	}
	for _, note := range result.Notes {
		p.say(note.Code, note.Values)
	}
	p.printMoves(result)
	p.printBlockTotals(result)
	p.printProof(p.Stderr, result.Proof)
	return nil
}

// untilInterrupted gives up on work that has no best result so far to keep.
func untilInterrupted(command *cobra.Command, work func() (*solver.Blocks, error)) (*solver.Blocks, error) {
	var result *solver.Blocks
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-command.Context().Done():
		return nil, failure("", "cli_blocks_interrupted", nil)
	}
}

func (p *Program) printMoves(result *solver.Blocks) {
	moves := result.Schedule.Moves
	if len(moves) == 0 {
		return
	}
	p.say("blocks_moves", model.Values{"count": len(moves), "fewest": result.FewestBuses, "buses": result.Schedule.Totals.Buses})
	for _, move := range moves[:min(len(moves), shownMoves)] {
		trip, code := result.Timetable.Trips[move.Trip], "blocks_move_later"
		if move.ByS < 0 {
			code = "blocks_move_earlier"
		}
		fmt.Fprintln(p.Stderr, " ", p.text(code, model.Values{
			"trip": trip.ID, "minutes": math.Abs(float64(move.ByS)) / 60,
			"from": trip.Depart.String(), "to": (trip.Depart + model.Clock(move.ByS)).String(),
		}))
	}
	if len(moves) > shownMoves {
		fmt.Fprintln(p.Stderr, " ", p.text("cli_more_moves", model.Values{"count": len(moves) - shownMoves}))
	}
}

func (p *Program) printBlockTotals(result *solver.Blocks) {
	table := tabwriter.NewWriter(p.Stderr, 0, 0, 3, ' ', 0)
	if result.Own != nil {
		fmt.Fprintf(table, "\t%s\t%s\n", p.text("blocks_planned", nil), p.text("blocks_own", nil))
	}
	row := func(code string, value func(model.BlockTotals) any) {
		cell := func(s *model.Schedule) string {
			return "\t" + p.text("cli_number", model.Values{"value": value(s.Totals)})
		}
		line := p.text(code, nil) + cell(result.Schedule)
		if result.Own != nil {
			line += cell(result.Own)
		}
		fmt.Fprintln(table, line)
	}
	row("blocks_buses", func(t model.BlockTotals) any { return t.Buses })
	row("blocks_trips", func(t model.BlockTotals) any { return t.Trips })
	row("blocks_cost", func(t model.BlockTotals) any { return t.Cost })
	row("blocks_empty_min", func(t model.BlockTotals) any { return float64(t.EmptyS) / 60 })
	row("blocks_waiting_min", func(t model.BlockTotals) any { return float64(t.WaitingS) / 60 })
	row("blocks_garage_returns", func(t model.BlockTotals) any { return t.GarageReturns })
	row("blocks_garage_min", func(t model.BlockTotals) any { return float64(t.GarageS) / 60 })
	row("blocks_preferred_links", func(t model.BlockTotals) any { return t.PreferredLinks })
	if result.Own != nil && result.Own.Totals.LateLinks > 0 {
		row("blocks_late_links", func(t model.BlockTotals) any { return t.LateLinks })
	}
	_ = table.Flush()
}
