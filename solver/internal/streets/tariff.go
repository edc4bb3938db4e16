package streets

import "math"

// tariff packs a drive into one weight: its cost in the high bits, then its time, then any burden.
// Equal weights thus mean equal length and equal time, however a search breaks its ties.
type tariff struct {
	perTime              int64
	timeBits, burdenBits uint
}

const perLength = 16

func newTariff(d *Driving) tariff {
	const mostPerTime = 512
	return tariff{perTime: int64(min(mostPerTime, math.Round(perLength*d.MetresPerSecond))), timeBits: 26}
}

// burdened gives the tariff that also counts burdens. It holds drives of up to 18 hours.
func (t tariff) burdened() tariff { return tariff{t.perTime, 23, 7} }

func (t tariff) weight(length, time int64) int64 {
	return ((length*perLength+time*t.perTime)<<t.timeBits + time) << t.burdenBits
}

func (t tariff) burden(units int64) int64 { return t.weight(units*BurdenM*ticks, 0) + units }

// from gives the weight of a drive that was weighed by a tariff with no burdens, or by the same one.
func (t tariff) from(plain tariff, weight int64) int64 {
	if t == plain {
		return weight
	}
	return (weight>>plain.timeBits<<t.timeBits + weight&(1<<plain.timeBits-1)) << t.burdenBits
}

func (t tariff) unpack(weight int64) (metres, seconds, burden int32) {
	units, rest := uint64(weight)&(1<<t.burdenBits-1), uint64(weight)>>t.burdenBits
	time := rest & (1<<t.timeBits - 1)
	length := (rest>>t.timeBits-time*uint64(t.perTime))/perLength - units*BurdenM*ticks
	return int32((length + ticks/2) / ticks), int32((time + ticks/2) / ticks), int32(units)
}
