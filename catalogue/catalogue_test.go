package catalogue

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver/model"
)

// codesOf lists a file's codes with their repeats, which a map would hide.
func codesOf(t *testing.T, name string) (codes []string) {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	_, _ = decoder.Token()
	for decoder.More() {
		code, _ := decoder.Token()
		if err := decoder.Decode(new(json.RawMessage)); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		codes = append(codes, code.(string))
	}
	return codes
}

// placeholders ignores the count in a singular, which may spell it out.
func placeholders(p phrase) (one, other []string) {
	find := func(text string) []string {
		found := regexp.MustCompile(`\{\w+\}`).FindAllString(text, -1)
		slices.Sort(found)
		return slices.Compact(found)
	}
	return find(p.One + "{count}"), find(p.Other)
}

func TestEveryCodeIsUniqueAndTranslated(t *testing.T) {
	names, _ := filepath.Glob("*.json")
	inFolders, _ := filepath.Glob("*/*.json")
	names = append(names, inFolders...)
	fileOf := map[string]string{}
	snakeCase := regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	for _, name := range names {
		topic, err := readTopic(os.DirFS("."), name)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, code := range codesOf(t, name) {
			if first, taken := fileOf[code]; taken {
				t.Errorf("%s is in %s and again in %s", code, first, name)
			}
			fileOf[code] = name
			if !snakeCase.MatchString(code) {
				t.Errorf("%s: %s is not snake_case", name, code)
			}
			if Has(code) == strings.HasPrefix(name, "page") {
				t.Errorf("%s: %s: all files but the page's must be embedded", name, code)
			}
			en, pt := topic[code].English, topic[code].Portuguese
			if slices.Contains([]string{en.One, en.Other, pt.One, pt.Other}, "") {
				t.Errorf("%s: %s lacks a language or a plural form", name, code)
			}
			enOne, enOther := placeholders(en)
			ptOne, ptOther := placeholders(pt)
			if !slices.Equal(enOne, ptOne) || !slices.Equal(enOther, ptOther) {
				t.Errorf("%s: %s has placeholders %v in English and %v in Portuguese", name, code, enOther, ptOther)
			}
			for language, other := range map[string]phrase{"American English": topic[code].in("en-US"), "Spanish": topic[code].in("es")} {
				if one, more := placeholders(other); !slices.Equal(enOne, one) || !slices.Equal(enOther, more) {
					t.Errorf("%s: %s has placeholders %v in English and %v in %s", name, code, enOther, more, language)
				}
			}
		}
	}
}

func TestAFaultIsInWholeMinutesThatStillBreakItsLimit(t *testing.T) {
	for _, c := range []struct {
		code           string
		minutes, limit float64
		want           string
	}{
		{"fault_run_too_long", 63.78, 60, "lasts 64 min, and the limit is 60 min"},
		{"fault_run_too_long", 60.05, 60, "lasts 61 min, and the limit is 60 min"},
		{"fault_run_too_long", 23.98, 23.96, "lasts 24 min, and the limit is 23.9 min"},
		{"fault_short_layover", 4.9, 5, "has 4 min to spare"},
	} {
		if got := Text("en", model.Message{Code: c.code, Values: model.Values{"minutes": c.minutes, "limit": c.limit}}); !strings.Contains(got, c.want) {
			t.Errorf("%q lacks %q", got, c.want)
		}
	}
}

func TestAVanIsNotCalledABusToo(t *testing.T) {
	for _, c := range [][3]string{{"en", "Van 3", "is on Van 3,"}, {"en", "12", "is on bus 12,"}, {"pt", "Van 3", "ônibus Van 3"}} {
		if got := Text(c[0], model.Message{Code: "fault_bus_out_today", Values: model.Values{"bus": c[1]}}); !strings.Contains(got, c[2]) {
			t.Errorf("%q lacks %q", got, c[2])
		}
	}
}

func TestProblemText(t *testing.T) {
	skipped := func(count any) model.Message {
		return model.Message{Code: "features_skipped", Values: model.Values{"count": count}}
	}
	for _, c := range []struct {
		language string
		source   model.Source
		message  model.Message
		want     string
	}{
		{"en", model.Source{}, skipped(1), "1 empty feature was skipped."},
		{"fr", model.Source{File: "{text}"}, skipped(1.0), "{text}: 1 empty feature was skipped."},
		{"en", model.Source{File: "a", Feature: 3}, skipped(2e6), "a, feature 3: 2000000 empty features were skipped."},
		{"pt-BR", model.Source{File: "a", Row: 4}, skipped(2.504), "a, linha 4: 2,5 feições vazias foram ignoradas."},
		{"en", model.Source{}, model.Message{Code: "no_such_code"}, "no_such_code"},
	} {
		if got := Problem(c.language, model.Problem{Source: c.source, Message: c.message}); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
