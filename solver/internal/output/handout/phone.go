package handout

import (
	"fmt"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Phones writes a file for each driver's phone. It has a card for each stop, with the turns that lead
// there, a map of them, and the pupils to tick. It needs no script, so the viewer of any mail or chat program shows it.
func (o *Office) Phones(only Only) (files []export.File) {
	o.eachDriver(only, func(office *Office, day busDay) {
		files = append(files, export.File{Name: export.FileName(o.busTitle(day.bus), "html"), Data: office.phone(day)})
	})
	return files
}

func (o *Office) phone(day busDay) []byte {
	// The first card lists the runs.
	cards, links := make([][]paper.HTML, 1), []paper.HTML{}
	for _, in := range o.listings(day) {
		run, discreet := in.run(), *in.Office
		discreet.keepsToOwnBus = true
		links = append(links, cardLink("a", len(cards), in.title()))
		cards = append(cards, []paper.HTML{
			paper.Heading(o.runName(run), o.runPurpose(run), paper.Dotted(o.runTimes(run), in.days)), paper.El("p", in.startText(in.day, in.index), o.railwayTag(run)),
			in.phoneOverview(run),
		})
		for _, l := range in.legsOf(run) {
			cards = append(cards, discreet.legCard(in.day, run, l))
		}
	}
	cards[0] = append([]paper.HTML{
		paper.Heading(o.Text("sheet_driver"), o.driverTitle(day.bus), o.crewLine(day.bus), o.stamp()), o.busDuty(day.bus), paper.El("p", o.dutyLine(day)),
	}, links...)
	var sections []paper.HTML
	for i, parts := range cards {
		var buttons []paper.HTML
		if i > 0 {
			buttons = append(buttons, cardLink("a", 0, o.Text("sheet_phone_runs")), cardLink("a", i-1, o.Text("sheet_phone_back")))
		}
		if i+1 < len(cards) {
			buttons = append(buttons, cardLink("a.next", i+1, o.Text("sheet_phone_next")))
		}
		sections = append(sections, paper.El("section.card", paper.Attr{Name: "id", Value: fmt.Sprint("c", i)}, parts, paper.El("nav", buttons)), "\n")
	}
	return o.Phone(o.driverTitle(day.bus), sections)
}

func cardLink(selector string, card int, text string) paper.HTML {
	return paper.El(selector, paper.Attr{Name: "href", Value: fmt.Sprint("#c", card)}, text)
}

func (o *Office) legCard(day busDay, run *model.Run, l leg) []paper.HTML {
	h := o.haltOf(day, run, l.visit)
	kind, mark := o.runName(run), ""
	var riders paper.HTML
	if l.visit < len(run.Visits) {
		visit := &run.Visits[l.visit]
		if mark = o.Text("sheet_school_letter"); o.schools[visit.Place] == nil {
			mark = strconv.Itoa(o.stopNumber(run, l.visit))
			kind = paper.Dotted(kind, o.Text("sheet_stop_of", "stop", mark, "stops", o.stopNumber(run, len(run.Visits)-1)))
		}
		riders = o.ridersAt(run, visit, true, func(line paper.HTML) paper.HTML {
			return paper.El("label", paper.HTML(`<input type="checkbox">`), paper.El("span", line))
		})
	}
	var turns []paper.HTML
	if l.firstM > 0 {
		turns = append(turns, paper.El("li", paper.El("span.move"), paper.El("span", o.Text("sheet_go_on")), o.distanceCell(l.firstM)))
	}
	parts := []paper.HTML{paper.Heading(kind, paper.Dotted(withAside(h.time, h.otherTimes), h.name), h.notes, tagged("span.tag", h.days)), paper.El("ol.steps", turns, l.turns), riders}
	if len(l.line) > 1 {
		m := o.newMap(o.Text("sheet_map_of", "name", h.name), phoneMapMM, phoneMapMM*0.7, orb.MultiPoint(l.line))
		m.Routes, m.Marks, m.Plain = []atlas.Route{{Line: l.line}}, []atlas.Mark{{At: l.line[0]}, {At: l.line[len(l.line)-1], Text: mark, Solid: true}}, true
		parts = append(parts, o.atlas.Draw(o.Style, m))
	}
	return parts
}

// phoneMapMM is the width at which a map's letters can be read on a phone.
const phoneMapMM = 75

func (o *Office) phoneOverview(run *model.Run) paper.HTML {
	if len(loadedPoints([]*model.Run{run})) == 0 {
		return ""
	}
	m := o.runMap(run, o.runName(run), phoneMapMM, phoneMapMM*1.3)
	m.Plain = true
	return o.atlas.Draw(o.Style, m)
}
