package intake

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// The meanings of a direction code. Forward is the way that the line is drawn.
const (
	both     = "both"
	forward  = "forward"
	backward = "backward"
	closed   = "closed"
)

func directionChoices() []string {
	return []string{both, forward, backward, closed, "north", "south", "east", "west"}
}

// Fields whose value is yes for a one-way street, yes for a two-way street, or some direction.
const (
	oneWayKeys = "oneway isoneway onewaydir onewaycode onewayind onewaytype onewayfla onewayflag streetoneway stoneway " +
		"maounica sentidounico sentidouni unidirecional unidireccional sensunique sensounico einbahn einbahnstrasse"
	twoWayKeys = "twoway istwoway bidirectional bidir maodupla doblesentido doblemano"
	travelKeys = "dirtravel trafdir trafficdir trafficdirection traveldir traveldirection directionoftravel diroftravel " +
		"dirtrav directionality trafficflow flowdir flowdirection dirflow sentido sentidovia sentidocirculacao " +
		"sentidocirculacion sentidoci sentidocir sentidotrafego circulacion circulacao circula mao mano sensdecirculation sens " +
		"senso sensomarcia rijrichting rijrichtng fahrtrichtung"
	vagueKeys = "direction directio direcao direccion dir flow"
)

// plainDirection gives the meaning of a code that has the same one in every file, or "".
func plainDirection(code string) string {
	word := squeezed(code)
	switch {
	case strings.HasPrefix(code, "-") && word == "1", among(word, "tf tofrom backward backwards reverse reversed against "+
		"opposite oppositedirection inoppositedirection negative inverso contrario decreciente decrescente sensinverse "+
		"onewayagainstdigitizeddirection"):
		return backward
	case among(word, "ft fromto forward forwards with samedirection indirection positive direto directo creciente crescente "+
		"sensdirect onewaydigitizeddirection"):
		return forward
	case among(word, "b both bothways bothdirections bi bd bidirectional bidirecional bidireccional twoway twoways 2way tw two "+
		"duplo dupla maodupla sentidoduplo duplosentido ambos ambossentidos doissentidos doble doblesentido doblemano dossentidos "+
		"doublesens doppio doppiosenso beide alternating notoneway"):
		return both
	case among(word, "closed nv nonvehicular reversible fechada fechado cerrada cerrado peatonal sansobjet"):
		return closed
	}
	for _, heading := range []string{"north", "south", "east", "west"} {
		if word == heading[:1]+"b" || word == heading+"bound" {
			return heading
		}
	}
	return ""
}

// codebook is a field of direction codes. What one code means may depend on which others occur.
type codebook struct {
	*field
	// words has the codes as they are compared, and meanings their plain meanings.
	words, meanings []string
}

func codebookOf(f *field) codebook {
	book := codebook{field: f}
	for code, lines := range f.codes {
		// A slip of the hand says nothing about the other codes.
		if plainDirection(code) != "" || lines*100 > f.filled {
			book.words, book.meanings = append(book.words, squeezed(code)), append(book.meanings, plainDirection(code))
		}
	}
	return book
}

func (b codebook) has(words string) bool {
	return slices.ContainsFunc(b.words, func(word string) bool { return among(word, words) })
}

func (b codebook) means(meaning string) bool { return slices.Contains(b.meanings, meaning) }

// meaning gives "" for a code that must be asked about.
func (b codebook) meaning(code string) string {
	if plain := plainDirection(code); plain != "" {
		return plain
	}
	word, isOneWay, isTwoWay := squeezed(code), among(b.key, oneWayKeys), among(b.key, twoWayKeys)
	switch {
	case word == "f" || word == "t":
		// From and to, if there is a code for both; otherwise just as likely false and true.
		if b.has("b") && !b.has("h") {
			return map[string]string{"f": forward, "t": backward}[word]
		}
	case among(word, "n s e w") && b.has("e w"):
		return map[string]string{"n": "north", "s": "south", "e": "east", "w": "west"}[word]
	case word == "n" && !b.has("y s") && (b.means(forward) || b.means(backward) || b.means(both)):
		// "Neither" next to a code for both; but without one it may be "not one-way".
		if b.means(both) {
			return closed
		}
	case among(word, "0 1 2 3"):
		return b.digitMeaning(word, isOneWay, isTwoWay)
	case among(word, "oneway 1way one unico unica maounica sentidounico unsentido unidirecional unidireccional sensunique"):
		return forward
	case among(word, "yes y true sim si s oui ja x") && (isOneWay || isTwoWay):
		return map[bool]string{true: forward, false: both}[isOneWay]
	case among(word, "no n false nao non nein none") && (isOneWay || isTwoWay):
		return map[bool]string{true: both, false: forward}[isOneWay]
	}
	return ""
}

func (b codebook) digitMeaning(digit string, isOneWay, isTwoWay bool) string {
	switch {
	case b.has("2 3"):
		// Some count the directions, and some number them.
		return ""
	case isTwoWay:
		return map[string]string{"0": forward, "1": both}[digit]
	case isOneWay || b.means(backward):
		return map[string]string{"0": both, "1": forward}[digit]
	}
	return ""
}

// guessDirection goes by the field's name, and failing that by codes that can be nothing else.
func (d *dialect) guessDirection() (guessed *field, sure bool) {
	const mostDirections = 12
	for _, f := range d.withKeys(oneWayKeys + " " + twoWayKeys + " " + travelKeys) {
		if len(f.codes) <= mostCodes {
			return f, true
		}
	}
	for _, f := range d.withKeys(vagueKeys) {
		// The N of N Main Street, or a bearing; and OpenStreetMap's own "direction" is about signs.
		isCompass := f.share(func(code string) bool { return among(squeezed(code), "n s e w o l ne nw se sw north south east west") }) > 0.9
		if len(f.codes) <= mostDirections && !isCompass && (!d.isOSM || f.name != "direction") {
			return f, true
		}
	}
	for _, f := range d.fields {
		named := strings.Contains(f.key, "oneway") && !strings.Contains(f.name, ":") || strings.Contains(f.key, "sentido")
		if book := codebookOf(f); len(f.codes) <= mostDirections && (named || book.has("ft") && book.has("tf")) {
			return f, false
		}
	}
	return nil, d.isOSM
}

func (d *dialect) detectDirection() {
	guessed, sure := d.guessDirection()
	if d.direction = d.pick(keyDirection, guessed, sure); d.direction == nil {
		return
	}
	d.directions = map[string]string{}
	book := codebookOf(d.direction)
	for _, code := range d.direction.values() {
		g := Guess{Key: keyDirection + ":" + code, Value: book.meaning(code), Choices: directionChoices()}
		g.Sure = g.Value != ""
		// A rare code closes its few streets, with a warning for each, and does not hold up the rest.
		if lines := d.direction.codes[code]; !g.Sure && lines*100 > d.direction.filled {
			g.Question = new(message("direction_code_unclear", model.Values{"name": d.direction.name, "value": excerpt(code), "count": lines}))
		}
		if d.directions[code] = d.choose(g); g.Question != nil && d.directions[code] == "" {
			// Until there is an answer, the street is only drawn.
			d.directions[code] = both
		}
	}
}

// direct sets the tag "oneway" for one line of a feature.
func (d *dialect) direct(t *tags, r *record, line orb.LineString) {
	code := d.code(r, d.direction)
	meaning, start, end := d.directions[code], line[0], line[len(line)-1]
	if d.parsed.frame.swapped {
		start, end = swapped(start), swapped(end)
	}
	along := map[bool]string{true: "yes", false: "-1"}
	switch {
	case code == "" && isClass(r.get("highway").text()):
		// Roundabouts and motorways are one-way without saying so.
		t.oneway = ""
	case code == "" || meaning == both:
		t.oneway = "no"
	case meaning == closed:
		t.oneway = "reversible"
	case meaning == forward || meaning == backward:
		t.oneway = along[meaning == forward]
	case meaning == "north" || meaning == "south":
		t.oneway = along[(end[1] > start[1]) == (meaning == "north")]
	case meaning == "east" || meaning == "west":
		t.oneway = along[(end[0] > start[0]) == (meaning == "east")]
	default:
		t.oneway = "unknown"
	}
}

// settleSingleLines deals with a file that has no field for directions. If most of its streets
// are listed twice, the others may be the one-way streets.
func (d *dialect) settleSingleLines(paired map[int]bool) {
	streets, single := d.parsed.streets, 0
	for i := range streets {
		single += ints.OneIf(streets[i].Line != nil && !paired[i])
	}
	_, given := d.reading[keyDirection]
	switch {
	case d.direction != nil || single == 0:
	case len(paired)*2 > single:
		question := message("single_lines_unclear", model.Values{"count": single})
		if d.choose(Guess{Key: "single_lines", Choices: []string{forward, both}, Question: &question}) == forward {
			for i := range streets {
				streets[i].Backward = streets[i].Backward && paired[i]
			}
		}
	case !given && !d.isOSM && single > fewLines:
		d.parsed.problems.warn(d.file(), message("directions_missing", nil))
	}
}
