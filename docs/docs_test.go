package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	code      = regexp.MustCompile("(?ms)^```.*?^```")
	heading   = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
	link      = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	bold      = regexp.MustCompile(`\*\*([^*]+)\*\*`)
)

// read gives the files that match the patterns, by their paths and without their blocks of code.
func read(t *testing.T, patterns ...string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = code.ReplaceAllString(string(data), "")
		}
	}
	return texts
}

// hasAnchor names headings as GitHub does.
func hasAnchor(text, anchor string) bool {
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		if strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}

func TestEveryLinkResolves(t *testing.T) {
	pages := read(t, "../README.md", "../docs/*.md", "../docs/*/*.md")
	for path, text := range pages {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			file, anchor := match[1], match[2]
			if strings.HasPrefix(file, "https://") {
				continue
			}
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", path, file)
			} else if anchor != "" && !hasAnchor(pages[target], anchor) {
				t.Errorf("%s links to #%s, which is no heading of %s", path, anchor, target)
			}
		}
	}
}

func TestTheManualNamesRealButtons(t *testing.T) {
	var catalogue strings.Builder
	for _, text := range read(t, "../catalogue/*.json", "../catalogue/page/*.json") {
		catalogue.WriteString(strings.ReplaceAll(text, " ({count})", ""))
	}
	for path, text := range read(t, "manual/*.md") {
		for _, match := range bold.FindAllStringSubmatch(text, -1) {
			if name := strings.Join(strings.Fields(match[1]), " "); !strings.Contains(catalogue.String(), `"en": "`+name+`"`) {
				t.Errorf("%s names %q, which the page does not say", path, name)
			}
		}
	}
}
