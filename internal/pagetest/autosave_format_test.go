package pagetest

import (
	"fmt"
	"os"
	"testing"
)

// storeFormat1 fills the browser's store as format 1 has it, before the page first opens it.
const storeFormat1 = `indexedDB.open("schoolrun /", 1).onupgradeneeded = ({ target: { result: database } }) => {
	const saved = %s;
	const [copies, parts] = [database.createObjectStore("copies", { keyPath: "id" }), database.createObjectStore("parts")];
	for (const copy of saved.copies) copies.put(copy);
	for (const [name, text] of Object.entries(saved.strings)) parts.put(text, name);
	for (const [name, text] of Object.entries(saved.bytes)) parts.put(new TextEncoder().encode(text), name);
	database.onversionchange = () => database.close();
};`

func TestAnAutosaveOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	saved, err := os.ReadFile("testdata/autosave-1.json")
	if err != nil {
		t.Fatal(err)
	}
	v := visit(t, withScript(fmt.Sprintf(storeFormat1, saved)))
	v.waitForRoutes(1)
	v.waitForState("done")
	v.expectRideLimit("41")
	v.expectText("#files", "streets.geojson", "places.geojson")
	v.expectText("footer [data-figure=km] dd", "1.9")
	v.click("#step-plan")
	v.click("#open-compare")
	v.waitFor("[data-scenario=September]")
}
