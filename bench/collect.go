package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
)

// zoneBlocks is the size of the largest network in Negreiros (1990).
const zoneBlocks = 5900

const collectColumns = "%-16s %-8s %7v %6v %6v %8s %9s %9s %8s %6s\n"

// measureCollection plans a zone in the middle of each street file.
func measureCollection(ctx context.Context, s settings, out io.Writer) error {
	contenders, err := chooseContenders(ctx, s)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, collectColumns, "streets", "solver", "served", "left", "trucks", "km", "passing %", "cost", "first s", "MB")
	for _, path := range s.paths {
		p, err := loadZone(path, s.config)
		if err == nil {
			err = measureZone(ctx, contenders[0], p, s, out)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

func measureZone(ctx context.Context, c contender, p problem, s settings, out io.Writer) error {
	found, err := c.search(ctx, p, budget{seconds: s.seconds, iterations: s.iterations, seed: s.seed, workers: s.workers, method: s.method})
	if err != nil {
		return err
	}
	rounds := solver.File{Name: p.name + ".rounds.geojson", Data: found.solution}
	verdict, err := p.session().Check(rounds)
	if err != nil {
		return err
	}
	if len(verdict.Faults) > 0 {
		return fmt.Errorf("the rounds break a rule: %v", verdict.Faults[0].Message)
	}
	sum := verdict.Rounds.Summary
	fmt.Fprintf(out, collectColumns, p.name, c.name, sum.Served, sum.Left, sum.Trucks, figure("%.1f", sum.Km),
		figure("%.1f", 100*sum.PassShare), figure("%.0f", sum.Cost), figure("%.2f", found.firstPlanSeconds), figure("%.0f", found.memoryBytes/1e6))
	if s.out == "" {
		return nil
	}
	err = os.MkdirAll(s.out, 0o755)
	for _, file := range []solver.File{rounds, p.files[1]} {
		if err == nil {
			err = os.WriteFile(filepath.Join(s.out, file.Name), file.Data, 0o644)
		}
	}
	return err
}

// loadZone adds to a street file the smallest square zone around its middle that has zoneBlocks tasks, or all.
func loadZone(path string, config solver.Config) (problem, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return problem{}, err
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	p := problem{name: name, config: config, scenario: true, files: []solver.File{{Name: path, Data: data}}}
	world := solver.File{Name: name + ".zone.geojson", Data: featuresFile(squareZone(orb.Point{}, 180, 89))}
	session := p.session()
	session.Add(world)
	reply, err := session.Handle("inspect", []byte(`{"places":true}`), nil)
	var found struct {
		Places struct {
			Tasks []struct {
				At   orb.Point
				Kind string
			}
		}
	}
	if err == nil {
		err = json.Unmarshal(reply.Body, &found)
	}
	var points orb.MultiPoint
	for _, task := range found.Places.Tasks {
		if task.Kind == "street" {
			points = append(points, task.At)
		}
	}
	if err != nil || len(points) == 0 {
		return p, errors.Join(errors.New("no streets to collect"), err)
	}
	world.Data = zoneAround(points)
	p.files = append(p.files, world)
	return p, nil
}

// zoneAround puts the garage in the middle of the zone, and a dump by its eastern and its southern edge.
func zoneAround(points orb.MultiPoint) []byte {
	apart := func(a, b orb.Point) float64 { return max(a[0]-b[0], b[0]-a[0], a[1]-b[1], b[1]-a[1]) }
	nearest := func(to orb.Point, rank int) orb.Point {
		slices.SortStableFunc(points, func(a, b orb.Point) int { return int(1e9 * (apart(a, to) - apart(b, to))) })
		return points[min(rank, len(points)-1)]
	}
	middle := nearest(points.Bound().Center(), 0)
	half := apart(middle, nearest(middle, zoneBlocks))
	place := func(properties object, near orb.Point) object {
		return object{"type": "Feature", "properties": properties, "geometry": object{"type": "Point", "coordinates": nearest(near, 0)}}
	}
	return featuresFile(squareZone(middle, half, half),
		place(object{"kind": "truck", "id": "large", "count": 30, "capacity_kg": 10000, "cost_per_day": 450, "cost_per_km": 2.4}, middle),
		place(object{"kind": "truck", "id": "small", "count": 30, "capacity_kg": 6000, "cost_per_day": 380, "cost_per_km": 1.8}, middle),
		place(object{"kind": "dump", "id": "east"}, orb.Point{middle[0] + half, middle[1]}),
		place(object{"kind": "dump", "id": "south"}, orb.Point{middle[0], middle[1] - half}))
}

func squareZone(middle orb.Point, halfLon, halfLat float64) object {
	box := orb.Bound{Min: orb.Point{middle[0] - halfLon, middle[1] - halfLat}, Max: orb.Point{middle[0] + halfLon, middle[1] + halfLat}}
	return object{"type": "Feature", "properties": object{"kind": "zone", "id": "zone"}, "geometry": object{"type": "Polygon", "coordinates": box.ToPolygon()}}
}

func featuresFile(features ...object) []byte {
	// They hold only strings and finite numbers.
	data, _ := json.Marshal(object{"type": "FeatureCollection", "features": features})
	return data
}
