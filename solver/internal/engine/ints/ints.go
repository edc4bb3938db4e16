// Package ints has the arithmetic on whole numbers that the standard library lacks.
package ints

// GCD gives the greatest common divisor. That of 0 and a number is the number.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// OneIf gives 1 or 0, for counting.
func OneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
