//go:build core

package timetable

import "example.com/schoolrun/solver/model"

// The core module reads no timetable, and leaves out package zip, which has work to do at start-up.

type zipFile struct{}

func (*feed) unzip(*findings, []byte) {}

func (*feed) open(found *findings, _ string, _ int, _ ...string) *table {
	return &table{findings: found}
}

// Feed needs the full module.
func (*Day) Feed(*model.Schedule) ([]byte, []model.Problem) { return nil, nil }
