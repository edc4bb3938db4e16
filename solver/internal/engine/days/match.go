package days

import "slices"

// matcher solves small dense assignment problems by shortest augmenting paths (Jonker and
// Volgenant 1987), in memory that it keeps from one to the next. It stands beside flow.Assign because
// the search calls it in its inner loop, where it must not allocate, and needs no rule for ties.
type matcher struct {
	potential, distance        []int64
	rowOf, columnOf, via, todo []int
}

// match gives each row a column of its own at the least total price. Prices go row by row. There
// must be a way that uses no barred price.
func (m *matcher) match(prices []int64, rows, columns int) (columnOf []int) {
	m.potential, m.distance = resized(m.potential, columns), resized(m.distance, columns)
	m.rowOf, m.via, m.todo = resized(m.rowOf, columns), resized(m.via, columns), resized(m.todo, columns)
	m.columnOf = resized(m.columnOf, rows)
	for column := range columns {
		m.potential[column], m.rowOf[column] = 0, -1
	}
	for row := range rows {
		for column := m.shortestPath(prices, row); ; {
			from := m.via[column]
			m.rowOf[column] = from
			m.columnOf[from], column = column, m.columnOf[from]
			if from == row {
				break
			}
		}
	}
	return m.columnOf
}

// shortestPath finds the nearest free column, and updates the potentials.
func (m *matcher) shortestPath(prices []int64, row int) (free int) {
	columns, potential, distance := len(m.todo), m.potential, m.distance
	for column := range columns {
		m.todo[column], distance[column] = column, 2*barred
	}
	var offset int64
	for left := columns; ; left-- {
		line, nearest, least := prices[row*columns:(row+1)*columns], 0, int64(3*barred)
		for i, column := range m.todo[:left] {
			d := distance[column]
			if through := offset + line[column] - potential[column]; through < d {
				d, distance[column], m.via[column] = through, through, row
			}
			if d < least || d == least && m.rowOf[column] < 0 {
				nearest, least = i, d
			}
		}
		column := m.todo[nearest]
		m.todo[nearest], m.todo[left-1] = m.todo[left-1], column
		if row = m.rowOf[column]; row < 0 {
			for _, reached := range m.todo[left:] {
				potential[reached] += distance[reached] - least
			}
			return column
		}
		offset = least - prices[row*columns+column] + potential[column]
	}
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
