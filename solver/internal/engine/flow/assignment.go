package flow

import "math"

// Assign gives each row a column of its own at the least total cost, by shortest augmenting paths.
// There must be no fewer columns than rows. Of columns that are alike, the earlier ones are used.
func Assign(costs [][]int64) (columnOf []int) {
	if len(costs) == 0 {
		return nil
	}
	columns := len(costs[0])
	columnOf = make([]int, len(costs))
	rowOf, cameFrom := make([]int, columns), make([]int, columns)
	price, distance := make([]int64, columns), make([]int64, columns)
	reached := make([]bool, columns)
	for column := range rowOf {
		rowOf[column] = none
	}
	for start := range costs {
		for column := range distance {
			distance[column], reached[column] = math.MaxInt64, false
		}
		nearest := none
		for row, offset := start, int64(0); row != none; {
			least := int64(math.MaxInt64)
			for column, cost := range costs[row] {
				if reached[column] {
					continue
				}
				if through := offset + cost - price[column]; through < distance[column] {
					distance[column], cameFrom[column] = through, row
				}
				// A free column ends the search, so it wins a tie.
				if d := distance[column]; d < least || d == least && rowOf[column] == none && rowOf[nearest] != none {
					least, nearest = d, column
				}
			}
			reached[nearest] = true
			if row = rowOf[nearest]; row != none {
				offset = least - costs[row][nearest] + price[nearest]
			}
		}
		for column := range price {
			if reached[column] {
				price[column] += distance[column] - distance[nearest]
			}
		}
		for column, row := nearest, none; row != start; {
			row = cameFrom[column]
			rowOf[column] = row
			column, columnOf[row] = columnOf[row], column
		}
	}
	return columnOf
}
