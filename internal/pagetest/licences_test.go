package pagetest

import (
	"os"
	"strings"
	"testing"
)

func TestTheLicencesAreFetchedOnlyWhenAskedFor(t *testing.T) {
	t.Parallel()
	v := visit(t)
	v.waitFor("a#licences[target=_blank]")
	if read[bool](v, `performance.getEntriesByType("resource").some(({ name }) => name.includes("licences"))`) {
		t.Error("the licences came with the page")
	}
	if text := read[string](v, `fetch($("#licences").href).then((response) => response.text())`); !strings.Contains(text, "The Go Authors") {
		t.Errorf("got %.200s", text)
	}
}

func TestTheSingleFileHoldsTheLicences(t *testing.T) {
	t.Parallel()
	v := visitSingleFile(t)
	if text, err := os.ReadFile(v.download("#licences")); err != nil || !strings.Contains(string(text), "The Go Authors") {
		t.Errorf("got %.200s, %v", text, err)
	}
}
