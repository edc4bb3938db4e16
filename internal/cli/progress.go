package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

const (
	barSteps = 1000
	// plainLines is how many lines of progress a log gets in place of the bar.
	plainLines = 4
)

// progress shows a bar on a terminal, and a few plain lines anywhere else.
type progress struct {
	program *Program
	bar     *progressbar.ProgressBar
	phase   string
	lines   int
}

func (p *Program) newProgress() *progress {
	shown := &progress{program: p}
	if file, isFile := p.Stderr.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		shown.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(file),
			progressbar.OptionSetDescription(p.text("cli_preparing", nil)),
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish(),
		)
	}
	return shown
}

func (s *progress) show(now solver.Progress) {
	phase := s.program.text("cli_"+now.Phase, nil)
	if s.bar != nil {
		if phase != s.phase {
			s.bar.Describe(phase)
		}
		s.phase = phase
		// A full bar would clear itself while the search is still finishing.
		_ = s.bar.Set(min(int(now.Fraction*barSteps), barSteps-1))
		return
	}
	if due := min(int(now.Fraction*plainLines)+1, plainLines); due > s.lines {
		s.lines = due
		s.program.say("cli_progress", model.Values{
			"phase": phase, "percent": int(now.Fraction * 100), "seconds": now.Elapsed.Seconds(), "iterations": now.Iterations,
		})
	}
}

func (s *progress) end() {
	if s.bar != nil {
		_ = s.bar.Finish()
	}
}
