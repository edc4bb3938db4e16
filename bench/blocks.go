package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"example.com/schoolrun/solver"
)

const blocksColumns = "%-28s %-8s %7v %6v %12s %8s %6s\n"

// findTimetables gives the files of each timetable, or nil unless every path is one or a folder of them.
func findTimetables(paths []string) (timetables [][]string) {
	for _, path := range paths {
		if files := timetableFiles(path); files != nil {
			timetables = append(timetables, files)
			continue
		}
		before := len(timetables)
		entries, _ := os.ReadDir(path)
		for _, entry := range entries {
			if files := timetableFiles(filepath.Join(path, entry.Name())); files != nil {
				timetables = append(timetables, files)
			}
		}
		if len(timetables) == before {
			return nil
		}
	}
	return timetables
}

func timetableFiles(path string) []string {
	if filepath.Ext(path) == ".zip" {
		return []string{path}
	}
	trips := filepath.Join(path, "trips.csv")
	if _, err := os.Stat(trips); err != nil {
		return nil
	}
	return []string{trips, filepath.Join(path, "deadheads.csv")}
}

func loadTimetable(paths []string, config solver.Config) (problem, error) {
	p := problem{name: strings.TrimSuffix(filepath.Base(paths[0]), ".zip"), config: config}
	if len(paths) > 1 {
		p.name = filepath.Base(filepath.Dir(paths[0]))
	}
	var err error
	for _, path := range paths {
		data, unread := os.ReadFile(path)
		p.files, err = append(p.files, solver.File{Name: path, Data: data}), errors.Join(err, unread)
	}
	return p, err
}

// measureBlocks times each timetable from its bytes to its checked blocks.
func measureBlocks(ctx context.Context, s settings, timetables [][]string, out io.Writer) error {
	contenders, err := chooseContenders(ctx, s)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, blocksColumns, "timetable", "solver", "trips", "buses", "cost", "seconds", "MB")
	for _, paths := range timetables {
		p, err := loadTimetable(paths, s.config)
		if err == nil {
			err = measureTimetable(ctx, contenders[0], p, s, out)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

func measureTimetable(ctx context.Context, c contender, p problem, s settings, out io.Writer) error {
	found, err := c.search(ctx, p, budget{seconds: s.seconds, iterations: s.iterations, seed: s.seed, workers: 1, method: s.method})
	if err != nil {
		return err
	}
	verdict, err := p.session().Check(solver.File{Name: "blocks.csv", Data: found.solution})
	if err != nil {
		return err
	}
	if len(verdict.Faults) > 0 {
		return fmt.Errorf("the blocks do not run the timetable as it stands: %v", verdict.Faults[0].Message)
	}
	rows, err := csv.NewReader(bytes.NewReader(found.solution)).ReadAll()
	if err != nil {
		return err
	}
	buses := map[string]bool{}
	for _, row := range rows[1:] {
		buses[row[0]] = true
	}
	fmt.Fprintf(out, blocksColumns, p.name, c.name, len(rows)-1, len(buses),
		fmt.Sprintf("%.2f", verdict.Cost), figure("%.2f", found.seconds), figure("%.0f", found.memoryBytes/1e6))
	if s.out == "" {
		return nil
	}
	return errors.Join(os.MkdirAll(s.out, 0o755), os.WriteFile(filepath.Join(s.out, p.name+".csv"), found.solution, 0o644))
}
