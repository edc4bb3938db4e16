package main

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const root = "../../../../"

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestEveryFieldHasItsTexts(t *testing.T) {
	texts := map[string]struct{ En, Pt any }{}
	paths, _ := filepath.Glob(root + "catalogue/page/*.json")
	for _, path := range paths {
		if err := json.Unmarshal(read(t, path), &texts); err != nil {
			t.Fatal(err)
		}
	}
	for _, f := range forms() {
		for _, b := range f.boxes() {
			codes := []string{b.Label, b.Help, b.Heading, b.Empty}
			for _, choice := range b.Choices {
				codes = append(codes, choice[1])
			}
			for _, code := range codes {
				if text := texts[code]; code != "" && (text.En == nil || text.Pt == nil) {
					t.Errorf("%s in %s lacks the text %s in catalogue/page", b.Key, f.name, code)
				}
			}
		}
	}
}

func TestEveryFieldHasItsRowInTheReference(t *testing.T) {
	sections := map[string]string{"collectionSettings": "Collection rounds", "timetableSettings": "Timetables"}
	// Every place has these, and a paragraph says so.
	common := map[string]bool{"id": true, "address": true, "town": true, "postcode": true, "lon": true, "lat": true}
	// Every other place has the columns of the second, and every weekday those of Monday.
	otherPlace, otherDay := regexp.MustCompile(`^(morning|third|fourth|fifth)_|^afternoon_([^l]|last)`), regexp.MustCompile(`^(tue|wed|thu|fri|sat|sun)_`)
	for _, f := range forms() {
		page := "settings.md"
		if strings.HasSuffix(f.name, "Columns") {
			page = "input.md"
		}
		text := string(read(t, root+"docs/reference/"+page))
		if page == "settings.md" {
			// Jobs have keys in common, so each must have its rows in its own section.
			_, text, _ = strings.Cut(text, "\n## "+cmp.Or(sections[f.name], "School runs")+"\n")
			text, _, _ = strings.Cut(text, "\n## ")
		}
		for _, field := range f.fields {
			for _, key := range field.Keys() {
				if strings.HasSuffix(f.name, "Columns") {
					key = otherDay.ReplaceAllString(otherPlace.ReplaceAllString(key, "second_$2"), "mon_")
				}
				if !common[key] && !regexp.MustCompile("(?m)^\\|[^|]*`"+key+"`").MatchString(text) {
					t.Errorf("%s in %s lacks its row in docs/reference/%s", key, f.name, page)
				}
			}
		}
	}
}
