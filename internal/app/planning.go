package app

import (
	"context"
	"slices"
	"time"

	"mindprism/internal/app/ui"
	"mindprism/internal/app/work"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/result"
	"mindprism/internal/core/run"
	"mindprism/internal/core/study"
)

const (
	// typingPause keeps each keystroke from cutting the recordings again.
	typingPause = 200 * time.Millisecond
	// redrawPause is the least time between two drawings of a growing result, which would otherwise take a core from the work.
	redrawPause = 400 * time.Millisecond
)

// planning is what the study, as it stands, would do.
type planning struct {
	slot   work.Slot
	survey *run.Survey
	plan   *run.Plan
	fault  *problem.Error
}

// running is the run under way, or what is left of the last if it did not finish.
type running struct {
	slot work.Slot
	// wanted is a run that waits for headers to be read.
	wanted   bool
	progress run.Progress
	partial  *result.Result
}

func (r *running) active() bool { return r.wanted || r.slot.Active() }

func (w *workspace) reading() bool {
	return w.listing.Active() || slices.ContainsFunc(w.rows, func(r *row) bool { return r.reading.Active() })
}

// incomplete finds the faults that only a form can have.
func (w *workspace) incomplete() *problem.Error {
	for _, r := range w.rows {
		switch {
		case r.absent:
			return problem.New("absent-file", "this recording is not here yet").Fix("Drop the file on this page, or remove it from the list.").In(r.File)
		case r.fault != nil:
		case r.source == fromWholeFile && r.Label == "":
			return problem.New("no-labels", "it has no class").Fix("Type the name of its task under Class.").In(r.File)
		case r.source == fromEvents && len(r.Events) == 0:
			return problem.New("no-labels", "none of its events has a class").Fix("Name a class for at least one event.").In(r.File)
		}
	}
	return nil
}

func planFor(ctx context.Context, engine *run.Engine, s *study.Study) (*run.Survey, *run.Plan, error) {
	survey, err := engine.Survey(ctx, s, "")
	if err != nil {
		return nil, nil, err
	}
	plan, err := run.NewPlan(survey)
	if err != nil {
		return survey, nil, err
	}
	return survey, plan, nil
}

// plan works out again what the study would do, and starts a run that was waiting for it.
func (a *App) plan() {
	p := &a.planning
	p.slot.Stop()
	if a.reading() {
		return
	}
	if fault := a.incomplete(); fault != nil || len(a.rows) == 0 {
		p.survey, p.plan, p.fault, a.running.wanted = nil, nil, fault, false
		a.refreshTeaching()
		return
	}
	engine, s, pause := a.engine(), a.draft(), typingPause
	if a.running.wanted {
		pause = 0
	}
	p.slot.Replace(&a.loop, func(ctx context.Context) func() {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil
		}
		survey, plan, err := planFor(ctx, engine, &s)
		return func() {
			p.survey, p.plan, p.fault = survey, plan, nil
			if err != nil {
				p.fault = problem.From(err)
			}
			a.planned()
		}
	})
}

func (a *App) planned() {
	a.refreshTeaching()
	if !a.running.wanted {
		return
	}
	a.running.wanted = false
	if a.planning.plan != nil {
		a.startRun(a.planning.plan)
	} else if a.screen == "results" {
		a.show("method")
	}
}

func (a *App) controlRun(m ui.Message) {
	a.stopRun()
	if m.Action == "table2" {
		a.reproduceTable()
	}
	if m.Action != "cancel" {
		a.wantRun()
	}
}

func (a *App) wantRun() {
	a.notices = nil
	a.running.wanted, a.running.progress, a.running.partial = true, run.Progress{Stage: run.Reading}, nil
	a.plan()
}

func (a *App) stopRun() {
	a.running.wanted = false
	a.running.slot.Stop()
}

// reproduceTable sets the study up as Gupta et al. (2020) ran theirs.
func (a *App) reproduceTable() {
	s := &a.settings
	_ = s.UseRecipe("multiview")
	defaults := study.New()
	s.Channels, s.Preparation, s.Validation = nil, defaults.Preparation, defaults.Validation
	s.Validation.CompareShuffled = true
	s.Comparisons = []study.Comparison{{Method: study.Method{Learner: "knn"}}, {Method: study.Method{Learner: "linear-svm"}}}
	a.changed()
}

func (a *App) startRun(plan *run.Plan) {
	engine, title := a.engine(), a.runTitle()
	var unread []problem.Warning
	for _, r := range a.rows {
		if r.fault != nil {
			unread = append(unread, problem.Warn("unread-file", "%s could not be read, and was left out.", r.File))
		}
	}
	a.show("results")
	a.running.slot.Replace(&a.loop, func(ctx context.Context) func() {
		var drawn time.Time
		var undrawn *result.Result
		engine.OnProgress = func(progress run.Progress) {
			a.loop.Read(func() {
				if ctx.Err() != nil {
					return
				}
				a.running.progress = progress
				if undrawn != nil && time.Since(drawn) > redrawPause {
					a.running.partial, a.mainIsStale, drawn, undrawn = undrawn, true, time.Now(), nil
				}
				a.host.Redraw()
			})
		}
		outcome, err := engine.Run(ctx, plan, func(partial *result.Result) { undrawn = partial })
		return func() {
			if err != nil {
				a.notify(err)
				return
			}
			outcome.Warnings = append(outcome.Warnings, unread...)
			a.remember(outcome, title)
		}
	})
}

func (a *App) runTitle() string {
	if a.example != nil {
		return a.example.Title
	}
	return problem.List(a.classes(), "and")
}
