package scatter

import (
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/model"
)

const largestSet = 1000

// sizes are those of the first population, and of the two halves of the reference set.
type sizes struct{ starts, best, diverse int }

var studysSizes = sizes{30, 5, 5}

// tune reads options such as "starts=50,best=5,diverse=5".
func tune(options string) (func(*classic.Run), *model.Message) {
	s := studysSizes
	for option := range strings.SplitSeq(options, ",") {
		key, text, _ := strings.Cut(option, "=")
		size := map[string]*int{"starts": &s.starts, "best": &s.best, "diverse": &s.diverse}[strings.TrimSpace(key)]
		value, err := strconv.Atoi(strings.TrimSpace(text))
		if size == nil || err != nil || value < 0 || value > largestSet || value == 0 && size != &s.diverse {
			return nil, &model.Message{Code: "method_bad_sizes", Values: model.Values{"text": option, "most": largestSet}}
		}
		*size = value
	}
	return s.solve, nil
}
