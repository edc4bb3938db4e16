package solver

import (
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/input/intake"
)

// inOwnPlane rewrites an exported plan in the projected system of the files, if they keep one.
func (t *schoolTask) inOwnPlane(plan File, err error) (File, error) {
	if edition.Full && err == nil {
		plan.Data = intake.ToPlane(plan.Data, t.district.Plane)
	}
	return plan, err
}

// fromOwnPlane gives the bytes of a plan file with the district's own kind of positions.
func (t *schoolTask) fromOwnPlane(plan File) []byte {
	if !edition.Full {
		return plan.Data
	}
	return intake.FromPlane(plan.Data, t.district.Plane)
}
