package streets

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestAPackedTableLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for nodes := 1; nodes < 40; nodes++ {
		var table Table
		spread := int32(1) << random.IntN(20)
		for range nodes * nodes {
			metres, seconds := random.Int32N(spread), random.Int32N(spread)
			if random.IntN(20) == 0 {
				metres, seconds = Unreachable, Unreachable
			}
			table.Metres, table.Seconds = append(table.Metres, metres), append(table.Seconds, seconds)
			if nodes%2 == 0 {
				table.Burdens = append(table.Burdens, uint8(random.IntN(128)*random.IntN(2)))
			}
		}
		if packed := table.Pack(nodes); !reflect.DeepEqual(packed.Unpack(), table) {
			t.Fatalf("a table of %d nodes changed", nodes)
		}
	}
}

func TestDrivesAlongOneRoadPackIntoAboutAByteEach(t *testing.T) {
	const nodes = 200
	var table Table
	for from := range int32(nodes) {
		for to := range int32(nodes) {
			metres := 137 * max(from-to, to-from)
			table.Metres, table.Seconds = append(table.Metres, metres), append(table.Seconds, metres/9)
		}
	}
	if size := len(table.Pack(nodes).leftOver); size > nodes*nodes*11/10 {
		t.Errorf("%d bytes", size)
	}
}
