package solve

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// streets gives the graph of an arc routing instance, or nil for any other.
func (t *translation) streets(in *instance.Instance) *classic.Streets {
	n := in.Network
	if n == nil {
		return nil
	}
	depot := int32(in.Depots[0])
	s := &classic.Streets{Problem: postman.Problem{Vertices: len(in.Nodes), Start: depot}}
	for i, link := range slices.Concat(n.Tasks, n.Roads()) {
		s.Links = append(s.Links, postman.Link{
			From: int32(link.From), To: int32(link.To), Cost: max(1, int64(link.Cost)), TwoWay: link.TwoWay, Required: i < len(n.Tasks),
		})
	}
	for _, step := range t.nodeOf {
		from, to, _ := n.Step(step)
		s.Ends = append(s.Ends, [2]int32{int32(from), int32(to)})
	}
	s.Ends = append(s.Ends, [2]int32{depot, depot})
	return s
}
