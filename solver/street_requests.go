package solver

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/mend"
)

func (s *Session) streetsRequests() map[string]handler {
	return map[string]handler{
		"street_at":     decoding(s.streetAt),
		"street_health": decoding(s.streetHealth),
		"street_query":  decoding(streetQuery),
	}
}

type streetAtRequest struct {
	At      orb.Point `json:"at"`
	WithinM float64   `json:"within_m"`
}

type streetCard struct {
	*mend.Block
	Name     string  `json:"name"`
	Class    string  `json:"class"`
	LimitKmh float64 `json:"limit_kmh"`
	BusKmh   float64 `json:"bus_kmh"`
}

func (s *Session) streetAt(request streetAtRequest, _ []byte) (answer, error) {
	var card *streetCard
	if block := mend.BlockAt(s.streetMap(), request.At, cmp.Or(request.WithinM, mend.ReachM)); block != nil {
		street := block.Street
		card = &streetCard{block, street.Name, street.Class, math.Round(float64(street.MaxSpeedKmh)), math.Round(streets.BusSpeedKmh(street))}
	}
	return answer{body: map[string]*streetCard{"block": card}}, nil
}

type streetQueryRequest struct {
	Box *[4]float64 `json:"box"`
}

func streetQuery(request streetQueryRequest, _ []byte) (answer, error) {
	if request.Box == nil {
		return answer{}, refusal("street_area_invalid", nil)
	}
	query, why := osmfile.QueryFor(*request.Box)
	if why != nil {
		return answer{}, refusal(why.Code, why.Values)
	}
	return answer{body: query}, nil
}
