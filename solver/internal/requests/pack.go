package requests

import (
	"encoding/binary"
	"encoding/json"
	"hash/fnv"
	"hash/maphash"
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// walksPerPiece is the mean. A piece ends at a pupil whose id says so, and not at a count, so that a walk
// more or less leaves the other pieces as they were.
const walksPerPiece = 128

// Piece is a part of a packed plan: one bus's runs, or some walks. If it is new, it is attached as JSON,
// and then the longitudes and latitudes of its lines as little-endian float64.
type Piece struct {
	Key string `json:"key"`
	// TextBytes is 0 for a piece of the reply before, which is not sent again.
	TextBytes int `json:"text_bytes"`
	Vertices  int `json:"vertices"`
}

// pieceText has its lines left out, and their numbers of vertices in Sizes.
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
type Packer struct {
	seed maphash.Seed
	held map[string]bool
}

// NewPacker gives a packer whose host holds nothing.
func NewPacker() *Packer { return &Packer{seed: maphash.MakeSeed()} }

// Pack needs its host to see every reply, in order.
func (p *Packer) Pack(result SchoolResult) (PackedResult, error) {
	packed, held := PackedResult{SchoolResult: result}, map[string]bool{}
	packed.Plan.Runs, packed.Plan.Walks = []model.Run{}, []model.Walk{}
	var text pieceText
	var lines []byte
	addLine := func(line orb.LineString) {
		text.Sizes = append(text.Sizes, len(line))
		for _, at := range line {
			lines = binary.LittleEndian.AppendUint64(lines, math.Float64bits(at[0]))
			lines = binary.LittleEndian.AppendUint64(lines, math.Float64bits(at[1]))
		}
	}
	var failure error
	endPiece := func() {
		encoded, err := json.Marshal(&text)
		if err != nil {
			failure = internalError(err)
		}
		piece := Piece{Key: strconv.FormatUint(maphash.Bytes(p.seed, encoded)*31+maphash.Bytes(p.seed, lines), 36)}
		if !p.held[piece.Key] {
			piece.TextBytes, piece.Vertices = len(encoded), len(lines)/16
			packed.Attached = append(append(packed.Attached, encoded...), lines...)
		}
		packed.Pieces, held[piece.Key] = append(packed.Pieces, piece), true
		text, lines = pieceText{text.Runs[:0], text.Walks[:0], text.Sizes[:0]}, lines[:0]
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
		p.held = held
	}
	return packed, failure
}

func endsPiece(pupil string) bool {
	hash := fnv.New32a()
	hash.Write([]byte(pupil))
	return hash.Sum32()%walksPerPiece == 0
}
