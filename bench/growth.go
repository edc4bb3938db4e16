package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
)

// feature is a GeoJSON feature of a scenario.
type feature struct {
	Type       string          `json:"type"`
	Geometry   json.RawMessage `json:"geometry"`
	Properties map[string]any  `json:"properties"`
}

// school gives the id of the school that the feature is, or belongs to.
func (f feature) school() string {
	if f.Properties["kind"] == "school" {
		return fmt.Sprint(f.Properties["id"])
	}
	return fmt.Sprint(f.Properties["school"])
}

// firstSchools cuts a scenario down to its first schools, with their pupils and stops. It keeps all
// streets and buses, and says how many schools are left.
func (p problem) firstSchools(howMany func(all int) int) (problem, int, error) {
	p.files = slices.Clone(p.files)
	file := &p.files[len(p.files)-1]
	var places struct {
		Type      string          `json:"type"`
		Schoolrun json.RawMessage `json:"schoolrun,omitempty"`
		Features  []feature       `json:"features"`
	}
	err := json.Unmarshal(file.Data, &places)
	if err != nil {
		return p, 0, fmt.Errorf("%s: %w", file.Name, err)
	}
	var schools []string
	for _, f := range places.Features {
		if f.Properties["kind"] == "school" {
			schools = append(schools, f.school())
		}
	}
	kept := min(len(schools), howMany(len(schools)))
	places.Features = slices.DeleteFunc(places.Features, func(f feature) bool { return slices.Contains(schools[kept:], f.school()) })
	file.Data, err = json.Marshal(places)
	return p, kept, err
}

// measureGrowth times a search of the least budget, which ends with its first plan, at two sizes.
func measureGrowth(ctx context.Context, s settings, ours contender, problems []problem, out io.Writer) error {
	for _, whole := range problems {
		if !whole.scenario {
			return fmt.Errorf("%s: --growth is for scenarios", whole.name)
		}
		var schools, seconds, megabytes [2]float64
		for size, divisor := range []int{10, 1} {
			p, kept, err := whole.firstSchools(func(all int) int { return max(1, all/divisor) })
			if err != nil {
				return err
			}
			t := attempt(ctx, ours, p, budget{iterations: 1, seed: s.seed, workers: s.workers})
			if t.err != nil {
				return fmt.Errorf("%s: %w", p.name, t.err)
			}
			schools[size], seconds[size], megabytes[size] = float64(kept), t.seconds, t.memoryBytes/1e6
			fmt.Fprintf(out, "%s, %d schools: first plan in %.1f s and %.0f MB; %d pupils served, %d unserved\n",
				p.name, kept, seconds[size], megabytes[size], t.summary.Served, t.summary.Unserved)
		}
		fmt.Fprintf(out, "%s: %.1f times the schools take %.1f times the time and %.1f times the memory\n",
			whole.name, schools[1]/schools[0], seconds[1]/seconds[0], megabytes[1]/megabytes[0])
	}
	return nil
}
