//go:build !core

package osmfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// mostMembers is far more than a real turn rule has.
const mostMembers = 32

// ruleForBuses gives the value that binds a bus, such as "no_left_turn", and whether it holds only
// at some times or for some sizes. A rule with hours in keys of their own is taken to hold always.
func ruleForBuses(tags osm.Tags) (rule string, conditional bool) {
	busKeys := []string{":bus", ":psv", ":motorcar", ":motor_vehicle", ":vehicle", ""}
	for exempt := range strings.FieldsFuncSeq(tags.Find("except"), func(r rune) bool { return r == ';' || r == ',' || r == ' ' }) {
		if exempt == "bus" || exempt == "psv" || exempt == "school_bus" {
			return "", false
		}
	}
	if !slices.Contains(busKeys, strings.TrimPrefix(tags.Find("type"), "restriction")) {
		return "", false
	}
	for _, vehicle := range busKeys {
		if rule = tags.Find("restriction" + vehicle); rule != "" {
			return rule, false
		}
		conditional = conditional || tags.Find("restriction"+vehicle+":conditional") != ""
	}
	if !conditional && !slices.ContainsFunc(tags, func(tag osm.Tag) bool { return strings.HasPrefix(tag.Key, "restriction:") }) {
		return "unnamed", false
	}
	return "", conditional
}

func (s *store) addRestriction(relation *element) {
	values := model.Values{"id": strconv.FormatInt(relation.ID, 10)}
	rule, conditional := ruleForBuses(relation.Tags)
	only := strings.HasPrefix(rule, "only_")
	switch {
	case conditional:
		s.warn("turn_rule_conditional", values)
	case rule == "" || rule == "none" || strings.HasSuffix(rule, "_on_red"):
	case !only && s.leavesTheFile(relation):
	default:
		paths := s.paths(relation)
		if len(paths) == 0 || !only && !strings.HasPrefix(rule, "no_") {
			s.warn("turn_rule_unclear", values)
			return
		}
		for _, path := range paths {
			s.features.TurnRules = append(s.features.TurnRules, locality.TurnRule{Path: path, Only: only, Source: model.Source{File: s.name}})
		}
	}
}

// leavesTheFile reports whether a turn comes from or leads to nothing but ways that the file lacks.
// Such a turn is never made.
func (s *store) leavesTheFile(relation *element) bool {
	for _, role := range [...]string{"from", "to"} {
		named, present := false, false
		for _, m := range relation.Members {
			if _, known := s.highwayOf[m.Ref]; m.Role == role && m.Type == osm.TypeWay {
				named, present = true, present || known
			}
		}
		if named && !present {
			return true
		}
	}
	return false
}

// paths gives the path from each way driven from to each way turned into, or nothing if the
// members do not join end to end.
func (s *store) paths(relation *element) (paths []orb.LineString) {
	if len(relation.Members) > mostMembers {
		return nil
	}
	ways := map[string][]orb.LineString{}
	var junctions []orb.Point
	for _, m := range relation.Members {
		if index, known := s.highwayOf[m.Ref]; m.Type == osm.TypeWay && known {
			parts, _ := s.lines(&s.highways[index])
			ways[m.Role] = append(ways[m.Role], parts...)
		} else if m.Role == "via" {
			at, placed := s.viaNode(relation, m)
			if !placed {
				return nil
			}
			junctions = append(junctions, at)
		}
	}
	if len(junctions) > 1 || len(ways["via"]) > mostMembers || len(ways["from"])*len(ways["to"]) > mostMembers {
		return nil
	}
	for _, from := range ways["from"] {
		for _, to := range ways["to"] {
			paths = append(paths, pathBetween(from, to, junctions, ways["via"])...)
		}
	}
	return paths
}

// viaNode also looks among the vertices of the relation's ways, as an answer with geometry has no nodes.
func (s *store) viaNode(relation *element, via member) (orb.Point, bool) {
	if via.Type != osm.TypeNode {
		return orb.Point{}, false
	}
	for _, m := range relation.Members {
		if index, known := s.highwayOf[m.Ref]; m.Type == osm.TypeWay && known {
			if i := slices.Index(s.highways[index].Nodes, via.Ref); i >= 0 {
				return s.vertex(&s.highways[index], i)
			}
		}
	}
	return s.nodeAt(via.Ref)
}

// startingAt gives the line in each direction in which it starts at p. A ring does in both.
func startingAt(line orb.LineString, p orb.Point) (lines []orb.LineString) {
	if line[0] == p {
		lines = append(lines, line)
	}
	if line[len(line)-1] == p {
		back := line.Clone()
		back.Reverse()
		lines = append(lines, back)
	}
	return lines
}

// pathBetween gives one path, or none if the ways allow none or several.
func pathBetween(from, to orb.LineString, junctions []orb.Point, vias []orb.LineString) (paths []orb.LineString) {
	if len(junctions) == 0 {
		junctions = []orb.Point{from[0], from[len(from)-1]}
	}
	for _, junction := range junctions {
		for _, back := range startingAt(from, junction) {
			path, joined := through(orb.LineString{back[1], junction}, vias)
			for _, ahead := range startingAt(to, path[len(path)-1]) {
				if joined {
					paths = append(paths, append(path.Clone(), ahead[1]))
				}
			}
		}
	}
	if len(paths) != 1 {
		return nil
	}
	return paths
}

// through extends a path by all the lines, in whatever order they join.
func through(path orb.LineString, lines []orb.LineString) (orb.LineString, bool) {
	for lines = slices.Clone(lines); len(lines) > 0; {
		end := path[len(path)-1]
		i := slices.IndexFunc(lines, func(line orb.LineString) bool { return line[0] == end || line[len(line)-1] == end })
		if i < 0 {
			return path, false
		}
		path, lines = append(path, startingAt(lines[i], end)[0][1:]...), slices.Delete(lines, i, i+1)
	}
	return path, true
}
