package requests

import (
	"encoding/binary"
	"encoding/json"
	"hash/fnv"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/model"
)

// walksPerPiece is the mean. A piece ends at a pupil whose id says so, and not at a count, so that a walk
// more or less leaves the other pieces as they were.
const walksPerPiece = 128

// Piece is a part of a packed plan: one bus's runs, or some walks. If it is new, it is attached as JSON, and then its lines.
type Piece struct {
	// Key follows from the contents alone, so it is the same from every worker.
	Key      string `json:"key"`
	HasWalks bool   `json:"has_walks,omitempty"`
	Vertices int    `json:"vertices"`
	// The sizes are 0 for a piece of the reply before, which is not sent again.
	TextBytes int `json:"text_bytes"`
	LineBytes int `json:"line_bytes"`
}

// pieceText has its lines left out, and their sizes in bytes in Sizes.
type pieceText struct {
	Runs  []model.Run  `json:"runs,omitempty"`
	Walks []model.Walk `json:"walks,omitempty"`
	Sizes []int        `json:"sizes"`
}

// PackedResult has the plan's runs and walks in its pieces.
type PackedResult struct {
	SchoolResult
	Attached `json:"-"`
}

// Packer leaves out of each result what it sent in the one before. As JSON, a city's plan is tens of megabytes of lines.
type Packer struct{ held map[string]bool }

// Pack needs its host to see every reply, in order.
func (p *Packer) Pack(result SchoolResult) (PackedResult, error) {
	packed, held := PackedResult{SchoolResult: result}, map[string]bool{}
	packed.Plan.Runs, packed.Plan.Walks = []model.Run{}, []model.Walk{}
	var text pieceText
	var lines []byte
	var attached [][]byte
	vertices := 0
	addLine := func(line orb.LineString) {
		start := len(lines)
		lines, vertices = appendSteps(lines, line), vertices+len(line)
		text.Sizes = append(text.Sizes, len(lines)-start)
	}
	var failure error
	endPiece := func() {
		encoded, err := json.Marshal(&text)
		if err != nil {
			failure = internalError(err)
		}
		hash := fnv.New64a()
		hash.Write(encoded)
		hash.Write(lines)
		piece := Piece{Key: strconv.FormatUint(hash.Sum64(), 36), HasWalks: len(text.Walks) > 0, Vertices: vertices}
		if !p.held[piece.Key] {
			piece.TextBytes, piece.LineBytes = len(encoded), len(lines)
			attached = append(attached, encoded, slices.Clone(lines))
		}
		packed.Pieces, held[piece.Key] = append(packed.Pieces, piece), true
		text, lines, vertices = pieceText{text.Runs[:0], text.Walks[:0], text.Sizes[:0]}, lines[:0], 0
	}
	runs, walks := result.Plan.Runs, result.Plan.Walks
	for i, run := range runs {
		addLine(run.Line)
		run.Line = nil
		if text.Runs = append(text.Runs, run); i+1 == len(runs) || runs[i+1].Bus != run.Bus {
			endPiece()
		}
	}
	for i, walk := range walks {
		addLine(walk.Line)
		walk.Line = nil
		if text.Walks = append(text.Walks, walk); i+1 == len(walks) || endsPiece(walk.Pupil) {
			endPiece()
		}
	}
	if failure == nil {
		p.held, packed.Attached = held, slices.Concat(attached...)
	}
	return packed, failure
}

func endsPiece(pupil string) bool {
	hash := fnv.New32a()
	hash.Write([]byte(pupil))
	return hash.Sum32()%walksPerPiece == 0
}

// appendSteps loses nothing. Nearly every longitude and latitude is in whole units, and near the one before. It is
// written as a varint of twice the difference. Any other is the varint 1 and then a little-endian float64.
func appendSteps(bytes []byte, line orb.LineString) []byte {
	var last [2]int64
	for _, at := range line {
		for axis, degrees := range at {
			units := int64(degrees*flat.UnitsPerDegree + math.Copysign(0.5, degrees))
			if math.Abs(degrees) <= 360 && math.Float64bits(float64(units)/flat.UnitsPerDegree) == math.Float64bits(degrees) {
				bytes, last[axis] = binary.AppendVarint(bytes, 2*(units-last[axis])), units
			} else {
				bytes = binary.LittleEndian.AppendUint64(binary.AppendVarint(bytes, 1), math.Float64bits(degrees))
			}
		}
	}
	return bytes
}
