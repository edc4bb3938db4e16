package site_test

import (
	"context"
	"encoding/base64"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"example.com/schoolrun/internal/browser"
	"example.com/schoolrun/solver"
)

// withEngine runs the body of an async function that has an engine of two workers, loaded with
// the demo. It can also use next(event), which awaits an event, and workers, the Workers made.
func withEngine[T any](tab context.Context, t *testing.T, body string) T {
	t.Helper()
	tab, cancel := context.WithTimeout(tab, 2*time.Minute)
	defer cancel()
	value, err := chromedp.Run(tab, chromedp.Evaluate[T](`import("./engine.js").then(async ({ Engine }) => {
		const workers = [], Plain = Worker;
		globalThis.Worker = class extends Plain { constructor(url) { super(url); workers.push(this); } };
		const engine = new Engine({ workers: 2 });
		const next = (name) => new Promise((resolve) => engine.on(name, resolve));
		try {
			engine.setFiles(await engine.demoFiles());
			`+body+`
		} finally {
			engine.close();
			globalThis.Worker = Plain;
		}
	})`, chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestEngine(t *testing.T) {
	url := browser.SiteURL(t)
	tab := browser.ForTest(t)
	// Any document of the site's origin will do, and this one starts no search of its own.
	if err := chromedp.Do(tab, chromedp.Navigate(url+"style.css")); err != nil {
		t.Fatal(err)
	}

	t.Run("runs the manual's example", func(t *testing.T) {
		manual, err := os.ReadFile("../../docs/api.md")
		if err != nil {
			t.Fatal(err)
		}
		_, example, _ := strings.Cut(string(manual), "```js\n")
		example, _, _ = strings.Cut(example, "```")
		// A function can hold no static import, and withEngine has Engine in scope already.
		example = strings.NewReplacer(`import { Engine } from "./engine.js";`, "", "seconds: 5", "seconds: 0.3").Replace(example)
		got := withEngine[[]any](tab, t, "{"+example+"engine.close(); return [result.faults.length, file.name];}")
		if want := []any{0.0, "plan.geojson"}; !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})

	t.Run("gives the native plan", func(t *testing.T) {
		var session solver.Session
		session.Add(solver.Demo()...)
		result, err := session.Search(t.Context(), solver.Options{Iterations: 300, Seed: 5, Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		native, _ := result.Export("en")
		inBrowser := withEngine[string](tab, t, `
			await engine.start({ iterations: 300, seed: 5 });
			return (await engine.export()).text();`)
		if inBrowser != string(native.Data) {
			t.Errorf("the plans differ:\n%.400s\n%.400s", inBrowser, native.Data)
		}
	})

	t.Run("loads the annex for a search that meets a workbook", func(t *testing.T) {
		list := excelize.NewFile()
		if err := errors.Join(
			list.SetSheetRow("Sheet1", "A1", &[]any{"id", "name", "seats", "lon", "lat"}),
			list.SetSheetRow("Sheet1", "A2", &[]any{"coach", "Ônibus", 50, -101.35, 42.25}),
		); err != nil {
			t.Fatal(err)
		}
		workbook, err := list.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		got := withEngine[[]any](tab, t, `
			const data = Uint8Array.from(atob("`+base64.StdEncoding.EncodeToString(workbook.Bytes())+`"), (letter) => letter.charCodeAt(0));
			engine.addFiles([{ name: "buses.xlsx", data }]);
			const [result, { files }] = await Promise.all([engine.start({ iterations: 1 }), engine.inspect()]);
			return [result.faults.length, files.at(-1).buses];`)
		if want := []any{0.0, 1.0}; !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})

	for _, c := range []struct {
		name, body string
		want       []any
	}{
		{"has every member that a release had", `
			const { EngineError, StreetFlag } = await import("./engine.js");
			const lacking = (owner, kind, names) => names.split(" ").filter((name) => typeof owner[name] !== kind);
			return [
				...lacking(engine, "function", "addFiles adviseBells applyBells ask blocks check close demoFiles export exportBlocks extend fork " +
					"inspect on removeFile retry setEdits setFiles setInstanceOptions setJob setReadings setResult setSettings start stop streets"),
				...lacking(engine, "object", "edits files memoryBytes readings result settings"),
				...lacking(engine, "string", "state"), ...lacking(engine, "number", "deskEpoch"),
				...lacking(EngineError, "function", "from"), ...lacking(new EngineError([]), "function", "has"),
				...lacking(new EngineError([]), "boolean", "crashed"), ...lacking(new EngineError([]), "object", "problems"),
				...lacking(StreetFlag, "number", "forward backward walkable bridge tunnel edited")];`,
			[]any{}},
		{"stops at once, keeps the plan, and goes on", `
			const search = engine.start({ seconds: 3600 });
			await next("result");
			engine.stop();
			const seen = [engine.state, engine.result.plan.runs.length > 0];
			seen.push((await search).faults.length, engine.state);
			const longer = engine.extend({ seconds: 0.3 });
			return [...seen, engine.state, (await longer).faults.length, engine.state];`,
			[]any{"stopping", true, 0.0, "done", "searching", 0.0, "done"}},
		{"exports in the middle of a search, and keeps its workers", `
			const search = engine.start({ seconds: 3600 });
			await next("result");
			const files = [await engine.export(), await engine.export("en", null)];
			const seen = [...files.map((file) => file.size > 1000), engine.state, workers.length];
			engine.stop();
			return [...seen, (await search).faults.length];`,
			[]any{true, true, "searching", 3.0, 0.0}},
		{"cancels a search that is replaced", `
			const first = engine.start({ seconds: 3600 });
			await next("progress");
			engine.setSettings({ periods: "afternoon" });
			const periods = new Set();
			engine.on("result", ({ result }) => result.plan.runs.forEach((run) => periods.add(run.period)));
			await engine.start({ iterations: 50 });
			return [await first, ...periods];`,
			[]any{nil, "afternoon"}},
		{"replaces crashed workers", `
			const search = engine.start({ seconds: 3600 }).catch((error) => error.crashed);
			await next("result");
			workers[1].terminate();
			workers[1].dispatchEvent(new ErrorEvent("error", { message: "out of memory" }));
			const seen = [await search, engine.state, (await engine.export()).size > 1000];
			const again = engine.retry();
			await next("result");
			engine.stop();
			return [...seen, (await again).plan.summary.served === (await engine.inspect()).pupils, workers.length];`,
			[]any{true, "failed", true, true, 5.0}},
		{"refuses bad input and recovers", `
			engine.addFiles([{ name: "notes.geojson", data: new TextEncoder().encode("{ Dear parents") }]);
			const error = await engine.start().catch((error) => error);
			engine.removeFile("notes.geojson");
			return [error.problems[0].file, error.crashed, (await engine.inspect()).ready, workers.length];`,
			[]any{"notes.geojson", false, true, 2.0}},
		{"advises on bells, applies a change and goes on from it", `
			engine.setSettings({ bell_shift: "high:+40,south:-5" });
			await engine.start({ iterations: 50 });
			const limits = { minutes: 30, schools: 2 };
			const replaced = engine.adviseBells(limits);
			const [option] = (await engine.adviseBells(limits, { iterations: 4 })).options;
			const { plan, timeline } = await engine.applyBells(option);
			const seen = [await replaced, engine.state, engine.settings.bell_shift === plan.bell_shift];
			seen.push(timeline.blocks.length === option.summary.buses);
			seen.push((await engine.adviseBells(limits, { stop: AbortSignal.abort() })).buses === option.summary.buses);
			const longer = await engine.extend({ iterations: 1 });
			return [...seen, longer.faults.length, longer.plan.summary.cost < 1.01 * plan.summary.cost];`,
			[]any{nil, "done", true, true, true, 0.0, true}},
		{"keeps the desk in step, and replaces it after a crash", `
			const search = engine.start({ seconds: 3600 });
			const limit = async () => (await engine.ask("inspect")).body.rules.max_ride_min;
			await limit();
			const epoch = engine.deskEpoch;
			workers[2].dispatchEvent(new ErrorEvent("error", { message: "out of memory" }));
			const seen = [engine.deskEpoch > epoch, engine.state];
			engine.setSettings({ max_ride_min: "33" });
			seen.push(await limit(), await search);
			const { pupils, places } = await engine.inspect();
			engine.setEdits([{ kind: "pupil", action: "remove", id: places.pupils[0].id }]);
			return [...seen, pupils - (await engine.ask("inspect")).body.pupils, workers.length];`,
			[]any{true, "searching", 33.0, nil, 1.0, 4.0}},
		{"swaps in the full module for a search that the core refuses", `
			const text = "NAME : two\nTYPE : CVRP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 1\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n" +
				"DEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n1\n-1\nEOF\n";
			engine.setFiles([{ name: "two.vrp", data: new TextEncoder().encode(text) }]);
			const [result, inspection] = await Promise.all([engine.start({ iterations: 5 }), engine.inspect()]);
			return [result.cost, inspection.job, engine.state];`,
			[]any{10.0, "instance", "done"}},
		{"swaps in the full module for the texts of problems", `
			engine.setSettings({ max_ride_min: "long" });
			const [problem] = (await engine.inspect("pt")).problems;
			return [problem.message.includes("long"), problem.message.includes(problem.code)];`,
			[]any{true, false}},
		{"goes on from a plan that it is given", `
			const given = await engine.start({ iterations: 100 });
			engine.setSettings({});
			engine.setResult(given);
			const seen = [engine.state, engine.result === given];
			const longer = await engine.extend({ iterations: 1 });
			return [...seen, longer.faults.length, longer.plan.summary.cost < 1.01 * given.plan.summary.cost];`,
			[]any{"done", true, 0.0, true}},
		{"gives streets and memory", `
			const streets = await engine.streets();
			const lines = (await engine.inspect()).streets.lines;
			return [streets.count === lines, 2 * streets.starts[lines] === streets.coordinates.length, engine.memoryBytes[0] > 0];`,
			[]any{true, true, true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := withEngine[[]any](tab, t, c.body); !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}
