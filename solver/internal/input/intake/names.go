package intake

import (
	"cmp"
	"maps"
	"strings"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// CallByName gives the value "who" to the messages about a pupil or a place, which their texts show in place of the id.
func CallByName(d *locality.District, problems []model.Problem) {
	if len(problems) == 0 {
		return
	}
	type key struct {
		source model.Source
		id     string
	}
	names := map[key]string{}
	for _, p := range problems {
		if id, isText := p.Values["id"].(string); isText && !strings.HasPrefix(p.Code, "id_") {
			names[key{p.Source, id}] = ""
		}
	}
	note := func(source model.Source, id, name, address string) {
		if _, isWanted := names[key{source, id}]; isWanted {
			names[key{source, id}] = calledBy(id, name, address)
		}
	}
	each(d.Schools, func(s *model.School) { note(s.Source, s.ID, s.Name, s.Address) })
	each(d.Stops, func(s *model.Stop) { note(s.Source, s.ID, s.Name, s.Address) })
	each(d.Buses, func(b *model.Bus) {
		if locality.IsMadeID(b.Fleet) {
			note(b.Source, b.Fleet, b.Garage, b.Address)
		}
	})
	each(d.Pupils, func(p *model.Pupil) {
		if note(p.Source, p.ID, p.Name, p.Address); p.Excluded != nil && p.Excluded.Values["id"] == p.ID {
			p.Excluded = new(withWho(*p.Excluded, calledBy(p.ID, p.Name, p.Address)))
		}
	})
	each(problems, func(p *model.Problem) {
		if id, isText := p.Values["id"].(string); isText && !strings.HasPrefix(p.Code, "id_") {
			p.Message = withWho(p.Message, names[key{p.Source, id}])
		}
	})
}

// calledBy gives "" where the id says it all. One that was made up for the row is in no file, and so is left out.
func calledBy(id, name, address string) string {
	switch {
	case locality.IsMadeID(id):
		return excerpt(cmp.Or(name, address))
	case name == "" || name == id:
		return ""
	}
	return excerpt(name) + " (" + id + ")"
}

func withWho(m model.Message, who string) model.Message {
	if who == "" {
		return m
	}
	m.Values = maps.Clone(m.Values)
	// See named.
	if name, isText := m.Values["name"].(string); isText {
		if property, found := strings.CutPrefix(name, m.Values["id"].(string)+": "); found {
			m.Values["name"] = who + ": " + property
		}
	}
	m.Values["who"] = who
	return m
}
