package intake_test

import (
	"testing"

	"example.com/schoolrun/solver/internal/input/intake"
)

func TestCollectionTablesTakeAddressesAndTonnes(t *testing.T) {
	files := []*intake.Parsed{
		parse("streets.json", collection(lineAt(`"highway":"residential","name":"Mill Lane"`, "[10,50],[10.001,50]"))),
		parse("dumps.csv", "Dump name,Address\nYard,Mill Lane\n"),
		parse("trucks.csv", "Truck,Capacity (t),Axles,Address\nT,7.5,2,Mill Lane\n"),
	}
	_, work, problems := intake.CombineCollection(files, nil)
	requireEqual(t, outline(problems), "collect_column_unread")
	requireEqual(t, []any{work.Dumps[0].ID, work.Dumps[0].At[0] > 10, work.Trucks[0].CapacityKg}, []any{"Yard", true, 7500.0})
}
