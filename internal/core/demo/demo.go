// Package demo computes the live figures of the Views screen and of the lessons, with the same code that a run uses.
package demo

import (
	"math/rand/v2"
	"strings"

	"mindprism/internal/core/problem"
	"mindprism/internal/core/view"
)

// Knobs are the positions of sliders, by name. One that is absent is 0.
type Knobs map[string]float64

// Request asks for one figure.
type Request struct {
	Figure  string
	Knobs   Knobs
	Methods []string
	Options view.Options
	// Rate describes the input. Without an input, the signal is built from the knobs at BuiltRate.
	Rate float64
	// ID chooses the noise that EEMD and CEEMDAN add.
	ID uint64
	// Classes has the class of each window, where the input holds several.
	Classes []int
}

// Trace is a named run of numbers.
type Trace struct {
	Name   string
	Values []float64
}

// Traces are a figure's numbers.
type Traces []Trace

// Compute makes a figure. It leaves the input as it is.
func Compute(r Request, input []float64) (Traces, error) {
	if len(input) == 0 {
		r.Rate = BuiltRate
	}
	switch r.Figure {
	case "components", "spectra", "hilbert", "sifting":
		if len(input) == 0 {
			input = Build(r.Knobs, 0)
		}
		return r.takeApart(input)
	case "features":
		return r.features(input)
	case "rhythms":
		return rhythms(r.Knobs), nil
	case "selection":
		return selection(r.Knobs), nil
	case "boundaries":
		return boundaries(r.Knobs), nil
	case "ensembles":
		return ensembles(r.Knobs), nil
	case "shuffling":
		return shuffling(r.Knobs)
	}
	return nil, problem.New("internal", "there is no figure named %q", r.Figure).Fix("Reload the page.")
}

func (t *Traces) add(name string, values ...float64) { *t = append(*t, Trace{name, values}) }

// Get returns the trace of that name, or nil.
func (t Traces) Get(name string) []float64 {
	for _, trace := range t {
		if trace.Name == name {
			return trace.Values
		}
	}
	return nil
}

// Under returns the traces whose names start with a prefix and a dot, named by the rest.
func (t Traces) Under(prefix string) (found Traces) {
	for _, trace := range t {
		if rest, has := strings.CutPrefix(trace.Name, prefix+"."); has {
			found.add(rest, trace.Values...)
		}
	}
	return found
}

// Layout finds the traces in a packed block.
type Layout struct {
	Names  []string
	Counts []int
}

// Pack lays the traces end to end.
func (t Traces) Pack() (layout Layout, block []float64) {
	for _, trace := range t {
		layout.Names, layout.Counts = append(layout.Names, trace.Name), append(layout.Counts, len(trace.Values))
		block = append(block, trace.Values...)
	}
	return layout, block
}

// Unpack undoes Pack.
func (l Layout) Unpack(block []float64) (t Traces) {
	for i, count := range l.Counts {
		t.add(l.Names[i], block[:count:count]...)
		block = block[count:]
	}
	return t
}

// seeded gives every position of a slider the same random numbers, so that a figure moves and does not flicker.
func seeded(draw int) *rand.Rand { return rand.New(rand.NewPCG(uint64(draw)+1, 0x9e3779b97f4a7c15)) }
