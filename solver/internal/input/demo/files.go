package demo

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// The town stands in empty grassland, so that it is taken for no real one.
const originLon, originLat = -101.35, 42.25

// featureFile writes a FeatureCollection with a feature on each line, to be read as an example.
type featureFile struct{ text []byte }

// add takes the properties as JSON members, and a Point, a LineString or a Polygon of one ring.
func (f *featureFile) add(properties, geometry string, points []flat.Vec) {
	depth := map[string]int{"LineString": 1, "Polygon": 2}[geometry]
	if len(f.text) == 0 {
		f.text = append(make([]byte, 0, 1<<19), "{\"type\":\"FeatureCollection\",\"features\":[\n"...)
	} else {
		f.text = append(f.text, ",\n"...)
	}
	f.text = fmt.Appendf(f.text, `{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s`, properties, geometry, "[["[:depth])
	plane := townPlane()
	for i, p := range points {
		if i > 0 {
			f.text = append(f.text, ',')
		}
		f.text = append(appendPosition(append(f.text, '['), plane, p), ']')
	}
	f.text = append(append(f.text, "]]"[:depth]...), "}}"...)
}

func townPlane() flat.Plane { return flat.Around(orb.Point{originLon, originLat}) }

// appendPosition writes a longitude, a comma and a latitude.
func appendPosition(text []byte, plane flat.Plane, p flat.Vec) []byte {
	at := plane.LonLat(p)
	return appendDegrees(append(appendDegrees(text, at.Lon()), ','), at.Lat())
}

// appendDegrees writes six decimals of an angle of 1 degree or more, far faster than AppendFloat.
func appendDegrees(text []byte, degrees float64) []byte {
	text = strconv.AppendInt(text, int64(math.Round(degrees*1e6)), 10)
	return slices.Insert(text, len(text)-6, '.')
}

func (f *featureFile) bytes() []byte { return append(f.text, "\n]}\n"...) }

// streetFile gives each street as one feature, or as three if it has a bridge.
func (t *town) streetFile() []byte {
	var file featureFile
	for _, s := range t.streets {
		tags, start := s.tags(), 0
		overWater := func(i int) bool { return s.class != "residential" && t.toBankM(s.line[i]) < stepM }
		for i := 1; i < len(s.line); i++ {
			if i < len(s.line)-1 && overWater(i) == overWater(start) {
				continue
			}
			if overWater(start) {
				file.add(tags+`,"bridge":"yes"`, "LineString", s.line[start:i+1])
			} else {
				file.add(tags, "LineString", s.line[start:i+1])
			}
			start = i
		}
	}
	addScenery(&file)
	return file.bytes()
}

func (s *street) tags() string {
	tags := fmt.Sprintf(`"kind":"street","highway":%q`, s.class)
	if s.name != "" {
		tags += fmt.Sprintf(`,"name":%q`, s.name)
	}
	switch {
	case s.crossing:
		tags += `,"footway":"crossing","crossing":"marked"`
	case s.oneWay:
		tags += `,"oneway":"yes","maxspeed":"30"`
	case s.class == "primary" || s.class == "secondary":
		tags += `,"maxspeed":"50","sidewalk":"both"`
	}
	return tags
}
