package permute

import (
	"math/rand/v2"
	"strings"
	"testing"

	"mindprism/internal/core/evaluate"
	"mindprism/internal/testkit"
)

// trialsOf gives each class so many trials, of two windows each.
func trialsOf(counts ...int) (rows []evaluate.Row) {
	for class, count := range counts {
		for range count {
			row := evaluate.Row{Class: class, Trial: len(rows), Session: class}
			rows = append(rows, row, row)
		}
	}
	return rows
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		counts      []int
		split, want string
	}{
		{[]int{1, 30}, evaluate.Grouped, `class "a" has only one`},
		{[]int{3, 3}, evaluate.Grouped, "only 10 different ways"},
		{[]int{2, 2, 2}, evaluate.Grouped, "only 15 different ways"},
		{[]int{9, 9}, evaluate.Session, "only 1 different way,"},
		{[]int{3, 4}, evaluate.Grouped, ""},
		{[]int{400, 400}, evaluate.Grouped, ""},
	} {
		err := Check(trialsOf(c.counts...), []string{"a", "b", "c"}[:len(c.counts)], c.split, 0)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v trials: %v, want %q", c.counts, err, c.want)
		}
	}
}

func TestLabelsMoveByWholeTrialsWithinASubjectAndRole(t *testing.T) {
	rows := trialsOf(20, 13)
	for i := range rows {
		rows[i].Subject, rows[i].Test = i/2%2, i/4%3 == 0
	}
	dealt, balance, moved := Labels(rows, evaluate.Holdout, rand.New(rand.NewPCG(1, 1))), map[evaluate.Row]int{}, 0
	for i, row := range rows {
		if dealt[i].Class != dealt[i^1].Class {
			t.Fatalf("trial %d was split", row.Trial)
		}
		balance[evaluate.Row{Subject: row.Subject, Test: row.Test}] += dealt[i].Class - row.Class
		moved += dealt[i].Class ^ row.Class
	}
	for group, change := range balance {
		if change != 0 || moved == 0 {
			t.Errorf("%+v gained %d labels; %d moved in all", group, change, moved)
		}
	}
}

func TestPCountsTiesAndItself(t *testing.T) {
	testkit.AllNear(t, "p", []float64{P(0.7, []float64{0.5, 0.7, 0.8}), P(1, make([]float64, 19))}, []float64{0.75, 0.05}, 1e-15)
}
