package search

import "math"

// random is a 64-bit linear congruential generator (Knuth's constants). Only its high bits are
// used. It is here, rather than math/rand, because it must inline: calls are dear in wasm.
type random struct{ state uint64 }

func newRandom(seed uint64) random {
	seed = (seed + 1) * 0x9E3779B97F4A7C15
	return random{(seed ^ seed>>31) * 0xBF58476D1CE4E5B9}
}

func (r *random) bits() uint32 {
	r.state = r.state*6364136223846793005 + 1442695040888963407
	return uint32(r.state >> 32)
}

// below gives a number from 0 to n-1.
func (r *random) below(n int32) int32 {
	return int32(uint64(r.bits()) * uint64(n) >> 32)
}

// chance is true so many times in a hundred.
func (r *random) chance(percent int32) bool {
	return r.below(100) < percent
}

// unit gives a number between 0 and 1, both excluded.
func (r *random) unit() float64 {
	return (float64(r.bits()) + 0.5) / (1 << 32)
}

func (r *random) shuffle(items []int32) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.below(int32(i + 1))
		items[i], items[j] = items[j], items[i]
	}
}

// logarithm and power stand in for those of package math, whose last bits differ between
// platforms. The conversions to float64 forbid fused multiply-add for the same reason.
func logarithm(x float64) float64 {
	raw := math.Float64bits(x)
	mantissa := math.Float64frombits(raw&(1<<52-1) | 1023<<52)
	z := (mantissa - 1) / (mantissa + 1)
	square := float64(z * z)
	series := 2 + float64(square*(2.0/3+float64(square*(2.0/5+float64(square*(2.0/7))))))
	return float64(z*series) + float64(float64(int(raw>>52)-1023)*math.Ln2)
}

func power(base, exponent float64) float64 {
	const halvings = 16
	result := 1 + float64(logarithm(base)*exponent/(1<<halvings))
	for range halvings {
		result = float64(result * result)
	}
	return result
}
