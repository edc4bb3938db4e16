package intake_test

import (
	"fmt"
	"testing"

	"example.com/schoolrun/solver/internal/streets/locality"
)

func sceneryOf(d *locality.District) (all []string) {
	for _, s := range d.Scenery {
		text := fmt.Sprint(s.Kind, ":", s.Name)
		for _, line := range s.Lines {
			text += fmt.Sprint(" ", len(line))
		}
		all = append(all, text)
	}
	return all
}

func TestSceneryIsNoStreetOrPlaceAndRaisesNoWarning(t *testing.T) {
	d := loadSound(t, nil, village(feature(`"highway":"primary","ref":"US 2;ME 9"`, roadLine), place(`"highway":"motorway_junction","ref":"7B"`)), collection(
		feature(`"natural":"water","name":"Mere"`, triangle), feature(`"other_tags":"\"leisure\"=>\"park\""`, triangle),
		feature(`"waterway":"river"`, roadLine), feature(`"waterway":"stream","tunnel":"culvert"`, roadLine),
		feature(`"railway":"rail"`, roadLine), place(`"place":"village","name":"Upton"`), place(`"leisure":"park"`),
	))
	requireEqual(t, sceneryOf(d), []string{"water:Mere 4", "park: 4", "river: 2", "railway: 2", "town:Upton 1"})
	requireEqual(t, []int{len(d.Streets), len(d.Pupils), len(d.Hazards), len(d.Areas), len(d.Obstacles)}, []int{2, 1, 0, 0, 1})
	requireEqual(t, []string{d.Streets[1].Called(), d.Exits[0].Ref}, []string{"US 2, ME 9", "7B"})
}

func TestOutlinesAreJoinedFromTheirMembers(t *testing.T) {
	const lake = `<tag k="type" v="multipolygon"/><tag k="natural" v="water"/>`
	d := loadSound(t, nil, village(), `<osm version="0.6">
		<node id="1" lon="10" lat="50"/><node id="2" lon="10.01" lat="50"/><node id="3" lon="10.01" lat="50.01"/><node id="4" lon="10" lat="50.01"/>
		<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way><way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
		<relation id="1"><member type="way" ref="1"/><member type="way" ref="2"/>`+lake+`<tag k="name" v="Whole"/></relation>
		<relation id="2"><member type="way" ref="1"/><member type="way" ref="9"/>`+lake+`<tag k="name" v="Cut"/></relation></osm>`,
		`{"elements":[{"type":"node","id":1,"lon":10,"lat":50,"tags":{"place":"suburb","name":"Docks"}},
		{"type":"relation","id":1,"tags":{"type":"multipolygon","leisure":"park"},"members":[
			{"type":"way","ref":1,"geometry":[{"lon":10,"lat":50},{"lon":10.01,"lat":50},{"lon":10,"lat":50.01}]},
			{"type":"way","ref":2,"geometry":[{"lon":10,"lat":50.01},{"lon":10,"lat":50}]}]}]}`)
	requireEqual(t, sceneryOf(d), []string{"water:Whole 5", "stream:Cut 3", "quarter:Docks 1", "park: 4"})
}
