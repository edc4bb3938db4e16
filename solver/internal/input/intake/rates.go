package intake

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/input/sheet"
)

// rateWords are all that the header of a bus's rate has, such as "Valor por km rodado (R$)" or "Mileage rate".
const rateWords sheet.Glossary = "money cost costs rate price pay fee valor vl vlr preco custo tarifa costo coste precio," +
	"km kilometre kilometer quilometro kilometro,mi mile mileage milha milla,day daily dia diario,diaria," +
	"- per por p a o do da de del rodado pago contratado contract bus vehicle veiculo r us usd brl eur gbp"

// rateHeading knows the headers of costs per distance and per day.
func rateHeading(header string) (h heading, isRate bool) {
	var meanings []string
	for _, word := range headerWords(header) {
		meanings = append(meanings, rateWords.Meaning(word))
	}
	has := func(meaning string) bool { return slices.Contains(meanings, meaning) }
	isMoney := has("money") || has("diaria") || strings.ContainsFunc(header, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	switch isDaily := has("day") || has("diaria"); {
	case has("") || !isMoney || isDaily == (has("km") || has("mi")):
		return heading{}, false
	case isDaily:
		return heading{value: "cost_per_day", isNew: true}, true
	case has("mi"):
		return heading{value: "cost_per_km", unit: "mi", isNew: true}, true
	}
	return heading{value: "cost_per_km", unit: "km", isNew: true}, true
}

// inUnit converts a length or a speed that names another unit, as messages in feet and miles do: "1.5 mi".
func inUnit(text, unit string) string {
	number := strings.TrimRight(text, "fhikmpt ")
	value, err := strconv.ParseFloat(number, 64)
	if number == text || err != nil {
		return text
	}
	factor := map[string]float64{"m in m": 1, "km in m": 1000, "ft in m": units.MetresPerFoot, "mi in m": units.MetresPerMile, "mph in km/h": units.KmPerMile}[strings.TrimSpace(text[len(number):])+" in "+unit]
	if factor == 0 {
		return text
	}
	return strconv.FormatFloat(math.Round(100*value*factor)/100, 'f', -1, 64)
}
