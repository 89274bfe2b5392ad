package job

import (
	"slices"

	"mindprism/internal/core/evaluate"
	"mindprism/internal/core/learn"
	"mindprism/internal/core/matrix"
	"mindprism/internal/core/study"
	"mindprism/internal/core/view"
)

// Fit trains every learner of one view on one fold, and answers for the fold's test windows.
// Its inputs are the training rows, the positions of the test windows, and the view's feature blocks.
// The test labels are not among them, so nothing here can learn from one.
type Fit struct {
	View     string
	Shape    view.Shape
	Options  view.Options
	Classes  []string
	Members  []Member
	Learning learn.Options
	Split    string
	Details  []string
	Seed     uint64
}

// Member is a learner with the selection that goes before it.
type Member struct{ Selection, Learner string }

// fitted is a Fit's note. Its spans point into the Fit's one block.
type fitted struct {
	View       string
	Parts      []fittedPart
	References []view.Reference `json:",omitempty"`
}

type fittedPart struct {
	Name            string
	J3              float64
	Members         []fittedMember
	Neighbours      []span    `json:",omitempty"`
	NeighbourScores []float64 `json:",omitempty"`
}

type fittedMember struct {
	Member
	Score       float64
	Settings    map[string]float64
	Test, Train span
	Chosen      []string `json:",omitempty"`
	Sweep       []span   `json:",omitempty"`
	Rules       []string `json:",omitempty"`
}

func (*Fit) kind() string { return "fit" }

func (f *Fit) wants(detail string) bool { return slices.Contains(f.Details, detail) }

func (f *Fit) run(_ *Runner, inputs [][]float64) (any, [][]float64, error) {
	rows, train := unpackRows(inputs[0])
	test, labels := unpackInts(inputs[1]), classesOf(rows)
	v, _ := view.Find(f.View)
	coder, err := v.New(f.Shape, f.Options)
	if err != nil {
		return nil, nil, err
	}
	names, values := coder.Names(), slices.Concat(inputs[2:]...)
	coded := matrix.Matrix{Rows: len(values) / len(names), Cols: len(names), Data: values}
	parts := []view.Part{{Name: f.View, Names: names, X: coded}}
	if v.Derive != nil {
		parts = v.Derive(f.Shape, coded, train, labels, len(f.Classes))
	}
	note := fitted{View: f.View}
	if f.View == "cross-correlation" && f.wants(study.References) {
		note.References = view.References(f.Shape, coded, train, labels, len(f.Classes))
	}
	inner := evaluate.Inner(f.Split, rows, f.Seed)
	var out tape
	for _, part := range parts {
		p := &learn.Problem{
			X: part.X.PickRows(train), Y: labels, Classes: len(f.Classes), Names: part.Names,
			Inner: inner, Options: f.Learning, Seed: f.Seed,
		}
		note.Parts = append(note.Parts, f.fitPart(part.Name, p, part.X.PickRows(test), &out))
	}
	return note, [][]float64{out}, nil
}

func (f *Fit) fitPart(name string, p *learn.Problem, test matrix.Matrix, out *tape) fittedPart {
	part := fittedPart{Name: name}
	if f.wants(study.Separability) {
		part.J3 = learn.J3(p.X, p.Y, p.Classes)
	}
	if f.wants(study.NeighbourCurve) {
		labels, scores := learn.NeighbourSweep(p, test)
		part.Neighbours, part.NeighbourScores = out.putLabels(labels), scores
	}
	for _, member := range f.Members {
		part.Members = append(part.Members, f.fitMember(member, p, test, out))
	}
	return part
}

func (f *Fit) fitMember(member Member, p *learn.Problem, test matrix.Matrix, out *tape) fittedMember {
	fit := fittedMember{Member: member}
	learner, _ := learn.FindLearner(member.Learner)
	var trained learn.Trained
	if selector, selects := learn.FindSelector(member.Selection); selects {
		selected := learn.TrainSelected(p, selector, learner)
		trained = selected.Trained
		if f.wants(study.SelectionCurve) {
			fit.Chosen = matrix.Pick(p.Names, selected.Order[:selected.Count])
			fit.Sweep = out.putLabels(learn.SelectionSweep(p, selected, learner, test))
		}
	} else {
		trained = learner.Train(p)
	}
	fit.Score, fit.Settings = trained.Score, trained.Settings
	fit.Test = out.putPrediction(trained.Model.Predict(test))
	if f.wants(study.Resubstitution) {
		fit.Train = out.putPrediction(trained.Model.Predict(p.X))
	}
	if f.wants(study.TreeRules) {
		fit.Rules = learn.TreeRules(trained.Model, p.Names, f.Classes)
	}
	return fit
}
