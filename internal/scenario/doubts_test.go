package scenario

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestPoolingFilesNamedAfterTwoSubjectsIsSaid(t *testing.T) {
	first, second := write(t, "S001R04.edf", encode(t, brief(1))), write(t, "S002R04.edf", encode(t, brief(2)))
	warns(t, resultOf(t, "run", first, second), "subjects-pooled", "-overlapping-trials")
	warns(t, resultOf(t, "run", first), "-subjects-pooled")
}

func TestAModelNoticesAWrongUnit(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	succeed(t, "train", record(t, brief(1)), "--out", model)
	signals := write(t, "new.csv", table("C3,C4,T7", brief(2).Signals...))
	for unit, want := range map[string]bool{"uV": false, "mV": true} {
		if out := succeed(t, "predict", model, signals, "--rate", "256", "--unit", unit, "--json"); strings.Contains(out, "unlike-amplitude") != want {
			t.Errorf("in %s the warning is there: %v", unit, !want)
		}
	}
}
