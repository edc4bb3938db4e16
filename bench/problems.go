package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"example.com/schoolrun/solver"
)

// problem is a benchmark instance or a street scenario.
type problem struct {
	name string
	// set is the name of the folder that holds it.
	set      string
	files    []solver.File
	config   solver.Config
	scenario bool
	listed   listing
}

// listing is a row of best-known.csv. Its value is 0 if there is none.
type listing struct {
	value   float64
	optimal bool
}

func (p problem) session() *solver.Session {
	session := &solver.Session{}
	session.Add(p.files...)
	session.Configure(p.config)
	return session
}

func findProblems(s settings) ([]problem, error) {
	var problems []problem
	for _, argument := range s.paths {
		paths, err := expand(argument)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			p, err := loadProblem(path, s.config)
			if err == nil && p.scenario && s.schools > 0 {
				p, _, err = p.firstSchools(func(int) int { return s.schools })
			}
			if err != nil {
				return nil, err
			}
			problems = append(problems, p)
		}
	}
	return problems, nil
}

func isParkFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, "Schools.txt"))
	return err == nil
}

func isScenario(path string) bool {
	return filepath.Ext(path) == ".geojson" && strings.Count(filepath.Base(path), ".") == 2
}

// expand lists the members of a set, in the order of their numbers.
func expand(path string) ([]string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() || isParkFolder(path) {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		member := filepath.Join(path, entry.Name())
		if slices.Contains([]string{".vrp", ".txt", ".xpress", ".dat"}, filepath.Ext(member)) || isScenario(member) || isParkFolder(member) {
			paths = append(paths, member)
		}
	}
	if paths == nil {
		return nil, fmt.Errorf("%s holds no instances", path)
	}
	collate.New(language.Und, collate.Numeric).SortStrings(paths)
	return paths, nil
}

func loadProblem(path string, config solver.Config) (p problem, err error) {
	folder, base := filepath.Split(path)
	p = problem{name: strings.TrimSuffix(base, filepath.Ext(base)), set: filepath.Base(folder), config: config, scenario: isScenario(path)}
	paths := []string{path}
	switch {
	case p.scenario:
		paths = scenarioPaths(path)
	case isParkFolder(path):
		paths = []string{filepath.Join(path, "Schools.txt"), filepath.Join(path, "Stops.txt")}
	}
	for _, name := range paths {
		data, err := os.ReadFile(name)
		if err != nil {
			return p, err
		}
		p.files = append(p.files, solver.File{Name: name, Data: data})
	}
	// Listed values hold only under each set's own rounding.
	if config.Instance.Round == nil {
		p.listed, err = lookUp(filepath.Join(folder, "best-known.csv"), p.name, config.Instance.MaxRideS)
		if err == nil && p.listed.value == 0 {
			// Sets may share a list in the folder above, under names such as "gdb/gdb1".
			p.listed, err = lookUp(filepath.Join(folder, "..", "best-known.csv"), p.set+"/"+p.name, config.Instance.MaxRideS)
		}
	}
	return p, err
}

// scenarioPaths gives the streets of a scenario, then the scenario.
func scenarioPaths(path string) []string {
	streets, _, _ := strings.Cut(filepath.Base(path), ".")
	return []string{filepath.Join(filepath.Dir(path), "..", "streets", streets+".geojson"), path}
}

func lookUp(path, name string, maxRideS float64) (listing, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return listing{}, nil
	}
	if err != nil {
		return listing{}, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return listing{}, fmt.Errorf("%s: %w", path, err)
	}
	for i, row := range rows {
		cell := map[string]string{}
		for column, heading := range rows[0] {
			cell[heading] = row[column]
		}
		if limit := cell["max_ride_s"]; cell["instance"] != name || limit != "" && limit != fmt.Sprint(maxRideS) {
			continue
		}
		value, err := strconv.ParseFloat(cell["value"], 64)
		if err != nil {
			return listing{}, fmt.Errorf("%s, row %d: %w", path, i+1, err)
		}
		return listing{value, cell["optimal"] == "true"}, nil
	}
	return listing{}, nil
}
