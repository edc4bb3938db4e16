package intake_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// oakWay runs east for 0.01°, in Brazil. More elements may follow.
func oakWay(elements ...string) intake.File {
	return tableFile("streets.json", `{"elements": [`+strings.Join(append(elements,
		`{"type": "way", "id": 1, "geometry": [{"lon": -51, "lat": -30}, {"lon": -50.99, "lat": -30}], "tags": {"highway": "residential", "name": "Oak Street"}}`), ",")+`]}`)
}

func houseNode(id int, lon float64, tags string) string {
	return fmt.Sprintf(`{"type": "node", "id": %d, "lon": %v, "lat": -30.0001, "tags": {%s}}`, id, lon, tags)
}

func combineFiles(edits []model.Edit, files ...intake.File) (intake.AddressList, []model.Pupil, []model.Problem) {
	var parsed []*intake.Parsed
	for _, file := range files {
		parsed = append(parsed, intake.Parse(file))
	}
	d, problems := intake.Combine(parsed, nil, edits...)
	return intake.ListAddresses(d, true), d.Pupils, problems
}

// homesOf gives each pupil's longitude, or why they have none.
func homesOf(pupils []model.Pupil) (homes string) {
	for _, p := range pupils {
		if p.Excluded != nil {
			homes += p.Excluded.Code + " "
		} else {
			homes += fmt.Sprintf("%.4f ", p.Home[0])
		}
	}
	return strings.TrimSpace(homes)
}

func TestHousesOfInterpolationLinesAndStreetRelations(t *testing.T) {
	streets := oakWay(
		houseNode(2, -50.999, `"addr:housenumber": "2"`), houseNode(3, -50.995, `"addr:housenumber": "102"`), houseNode(4, -50.991, `"addr:housenumber": "301"`),
		`{"type": "way", "id": 2, "nodes": [2, 3], "tags": {"addr:interpolation": "even", "addr:street": "Oak Street"}}`,
		`{"type": "relation", "id": 1, "tags": {"type": "associatedStreet", "addr:city": "Northbury"},
			"members": [{"type": "way", "ref": 1, "role": "street"}, {"type": "node", "ref": 4, "role": "house"}]}`)
	_, pupils, _ := combineFiles(nil, streets, tableFile("pupils.csv", "ID,Address,City\n1,52 Oak St,\n2,53 Oak St,\n3,301 Oak St,Northbury\n4,301 Oak St,Southwick\n"))
	if got := homesOf(pupils); got != "-50.9970 address_number_unknown -50.9910 address_other_town" {
		t.Error(got)
	}
}

func TestAnInterpolationLineInGeoJSONIsNoStreet(t *testing.T) {
	feature := func(properties, kind, coordinates string) string {
		return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, coordinates)
	}
	streets := tableFile("streets.geojson", `{"type": "FeatureCollection", "features": [`+strings.Join([]string{
		feature(`"highway": "residential", "name": "Oak Street"`, "LineString", "[[-51, -30], [-50.99, -30]]"),
		feature(`"addr:interpolation": "odd"`, "LineString", "[[-50.999, -30.0001], [-50.995, -30.0001]]"),
		feature(`"addr:housenumber": "1", "addr:street": "Oak Street"`, "Point", "[-50.999, -30.0001]"),
		feature(`"addr:housenumber": "41", "addr:street": "Oak Street"`, "Point", "[-50.995, -30.0001]"),
	}, ",")+`]}`)
	_, pupils, _ := combineFiles(nil, streets, tableFile("pupils.csv", "ID,Address\n1,11 Oak St\n"))
	if got, lines := homesOf(pupils), intake.Parse(streets).Summary.Streets; got != "-50.9980" || lines != 1 {
		t.Error(got, lines)
	}
}

func TestAnApproximateHomeStaysMarkedUntilItIsPlaced(t *testing.T) {
	type values = map[string]string
	list := tableFile("pupils.csv", "Pupil ID,Name,Address\n1,Ana,45 Oak St\n")
	change := func(v values, approximate ...string) model.Edit {
		return model.Edit{Kind: "pupil", Action: "change", ID: "1", Was: values{"address": "45 Oak St"}, Values: v, Approximate: approximate}
	}
	guess := change(values{"lon": "-50.9950000", "lat": "-30.0000000"}, "home")
	numbered := oakWay(houseNode(2, -50.999, `"addr:housenumber": "45", "addr:street": "Oak Street"`))
	moved := change(values{"lon": "-50.992", "lat": "-30"})
	moved.Was["lon"], moved.Was["lat"] = "-50.999", "-30.0001"
	for name, c := range map[string]struct {
		streets intake.File
		then    model.Edit
		want    string
	}{
		"a phone number":                 {oakWay(), change(values{"phone": "1"}), "-50.9950, 1 approximate"},
		"a form that moves nothing":      {oakWay(), change(values{"address": "45 Oak Street", "lon": "-50.995", "lat": "-30"}), "-50.9950, 1 approximate"},
		"placed":                         {oakWay(), change(values{"lon": "-50.992", "lat": "-30"}), "-50.9920, 0 approximate"},
		"confirmed where it is":          {oakWay(), change(guess.Values), "-50.9950, 0 approximate"},
		"another address":                {oakWay(), change(values{"address": "1 Zzyzx Way"}), "address_not_found, 0 approximate"},
		"the map gains the house":        {numbered, change(values{"phone": "1"}), "-50.9990, 0 approximate"},
		"placed after the map gained it": {numbered, moved, "-50.9920, 0 approximate"},
	} {
		addresses, pupils, _ := combineFiles([]model.Edit{guess, c.then}, c.streets, list)
		if got := fmt.Sprintf("%s, %d approximate", homesOf(pupils), len(addresses.Approximate)); got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}

	addresses, pupils, _ := combineFiles([]model.Edit{guess}, oakWay(), tableFile("pupils.csv", "ID,Name,Address,Lon,Lat\n1,Ana,45 Oak St,-50.991,-30\n"))
	if homesOf(pupils) != "-50.9910" || addresses.Approximate != nil {
		t.Errorf("with a position in the file: %s, %+v", homesOf(pupils), addresses)
	}
	march := tableFile("march.csv", "Pupil ID,Name,Address\n1,Ana,45 Oak St\n")
	merged := intake.CompareLists([]*intake.Parsed{intake.Parse(oakWay()), intake.Parse(list)}, intake.Parse(march), nil, []model.Edit{guess}, true)
	if addresses, _, _ := combineFiles(merged.Merge.Edits, oakWay(), march); len(addresses.Approximate) != 1 {
		t.Errorf("after a new list: %+v", addresses)
	}
}

func TestMissingNumbersComeFirstAndMessagesGiveNames(t *testing.T) {
	addresses, _, problems := combineFiles(nil, oakWay(), tableFile("pupils.csv", "Student,Address\nAna Reis,45 Oak St\nRui Luz,\n"))
	var said string
	for _, p := range problems {
		said += catalogue.Problem("en", p) + "\n"
	}
	first, _, _ := strings.Cut(said, "\n")
	if !strings.Contains(first, "CNEFE") || !strings.Contains(said, "Ana Reis: the street") || !strings.Contains(said, "Rui Luz: ") || strings.Contains(said, "pupil-") {
		t.Error(said)
	}
	if len(addresses.Waiting) != 2 || addresses.Waiting[1].Name != "Rui Luz" {
		t.Errorf("%+v", addresses.Waiting)
	}
}

func TestCNEFETellsStreetsOfOneNameApart(t *testing.T) {
	register := tableFile("4314902.csv", "COD_UNICO_ENDERECO;CEP;DSC_LOCALIDADE;NOM_TIPO_SEGLOGR;NOM_TITULO_SEGLOGR;NOM_SEGLOGR;NUM_ENDERECO;DSC_MODIFICADOR;LATITUDE;LONGITUDE;NV_GEO_COORD\n"+
		"1;90150001;MENINO DEUS;RUA;DOUTOR;JOAO INACIO;12;;-30.0001;-50.999;1\n2;91790010;RESTINGA;RUA;DOUTOR;JOAO INACIO;12;;-30.0001;-50.991;1\n")
	_, pupils, _ := combineFiles(nil, oakWay(), register, tableFile("alunos.csv",
		"Aluno;Endereço;CEP\nAna;R. Dr. João Inácio, 12;91790-010\nRui;Rua João Inácio 12 - Menino Deus;\nEva;Rua Dr João Inácio, 12;\n"))
	if got := homesOf(pupils); got != "-50.9910 -50.9990 address_ambiguous" {
		t.Error(got)
	}
}
