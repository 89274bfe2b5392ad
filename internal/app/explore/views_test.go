package explore

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mindprism/internal/app/ui"
	"mindprism/internal/app/work"
	"mindprism/internal/core/dsp"
	"mindprism/internal/core/format"
	"mindprism/internal/core/job"
	"mindprism/internal/core/run"
	"mindprism/internal/core/simulate"
	"mindprism/internal/core/study"
	"mindprism/internal/core/view"
)

// A window's components on the screen must be those whose features a run gets, the added noise included.
func TestComponentsAreThoseOfARun(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := simulate.EDF(simulate.Spec{Seed: 1, Trials: 2})
	must(err)
	pool := run.NewLocal(2, func(name string) (format.File, func(), error) {
		return format.FromBytes(name, data), func() {}, nil
	})
	s := study.New()
	must(s.UseRecipe("multiview"))
	s.Recordings, s.Reference, s.Features = []study.Recording{{File: "a.edf", Subject: "1"}}, study.AverageReference, []string{"variance"}
	s.Decomposition.Trials = 4
	survey, err := (&run.Engine{Pool: pool, Cache: run.NewCache(1 << 20)}).Survey(context.Background(), &s, "")
	must(err)

	idle := make(chan bool, 1)
	loop := &work.Loop{}
	loop.Changed = func() {
		if !loop.Busy() {
			idle <- true
		}
	}
	const window, channel = 5, 2
	v := New(Workers{loop, pool})
	loop.Update(func() {
		v.Show("components", Workspace{Survey: survey, Settings: &s})
		v.Edit(ui.Message{Action: "channel", Value: "2"})
		v.Edit(ui.Message{Action: "knob", Arg: "window", Value: "6"})
	})
	<-idle
	if html := ui.Render(v.View()); strings.Count(html, "<svg") != 7 {
		t.Fatalf("the screen lacks a figure:\n%.2000s", html)
	}

	r := survey.Recordings[0]
	cut, err := job.New(&job.Prepare{Spec: r.Spec})
	must(err)
	chunks, err := pool.Do(context.Background(), cut, nil)
	must(err)
	for _, method := range v.methods() {
		code := &job.Code{View: method, Shape: view.Shape{Channels: survey.Channels, Rate: r.Rate, Samples: r.Samples}, Options: s.ViewOptions()}
		coded, fault := v.workers.do(context.Background(), code, pool.Numbers(chunks.Blocks[0]), new(any))
		if fault != nil {
			t.Fatal(fault)
		}
		width := len(coded) / r.Chunks[0] / len(survey.Channels)
		want := slices.Clone(coded[(window*len(survey.Channels)+channel)*width:][:width])
		var shown []float64
		for _, wave := range v.live(method).Stack(method).Waves[:width] {
			spread := dsp.Measure(wave.Values).Spread
			shown = append(shown, spread*spread)
		}
		if diff := cmp.Diff(want, shown, cmpopts.EquateApprox(1e-6, 1e-9)); diff != "" {
			t.Errorf("%s:\n%s", method, diff)
		}
	}
}
