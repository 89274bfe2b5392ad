package scenario

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"
)

// threeSubjects has warnings of every origin: the study, a file, a subject, and a pair of subjects.
func threeSubjects(t *testing.T, split string) (study, firstFile string) {
	short := func(seed uint64, hz float64) simulation {
		return simulation{seed: seed, trials: 6, seconds: 3, hz: hz, amplitude: 20}
	}
	first, cut, narrow := record(t, short(1, 10).content()), encode(t, short(2, 50).content()), short(3, 10).content()
	narrow.Names, narrow.Signals = narrow.Names[:2], narrow.Signals[:2]
	return studyFile(t, fields{"validation": fields{"split": split, "folds": 3, "compare_shuffled": true}},
		fields{"file": first, "subject": "z", "label": "a"},
		fields{"file": write(t, "cut.edf", cut[:len(cut)-100]), "subject": "m"},
		fields{"file": record(t, narrow), "subject": "z", "label": "b"},
		fields{"file": first, "subject": "b"},
	), first
}

func shard(t *testing.T, study, subject string, flags ...string) string {
	return write(t, subject+".json", []byte(succeed(t, append([]string{"run", study, "--json", "--subject", subject}, flags...)...)))
}

func TestMergeGivesTheWholeStudy(t *testing.T) {
	for _, split := range []string{"grouped", "subject"} {
		study, first := threeSubjects(t, split)
		want := succeed(t, "run", study, "--json", "--workers", "3", "--permutations", "2")
		var parts []string
		for _, subject := range []string{"b", "z", "m"} {
			parts = append(parts, shard(t, study, subject, "--workers", "1", "--permutations", "2"))
		}
		if succeed(t, append([]string{"merge"}, parts...)...) != want {
			t.Errorf("%s: the merged file differs from the whole run's", split)
		}
		partial := succeed(t, "merge", parts[0], parts[2])
		if !strings.Contains(partial, "no result for subject z") || succeed(t, "merge", write(t, "partial.json", []byte(partial)), parts[1]) != want {
			t.Errorf("%s: merging in two steps gives no warning, or another file", split)
		}
		for _, text := range []string{"truncated", "missing-channel", "duplicate-data", fmt.Sprintf("%x", sha256.Sum256(read(t, first)))} {
			if !strings.Contains(want, `"`+text+`"`) {
				t.Errorf("%s: the result lacks %s", split, text)
			}
		}
	}
}

func TestMergeRefusesWhatDoesNotBelongTogether(t *testing.T) {
	study, _ := threeSubjects(t, "grouped")
	z, m := shard(t, study, "z"), string(read(t, shard(t, study, "m")))
	refuse(t, "subject z is in", "merge", z, z)
	refuse(t, `differ in "seed"`, "merge", z, shard(t, study, "m", "--seed", "2"))
	refuse(t, "holds no results", "merge", z, study)
	refuse(t, "do not fit", "merge", z, write(t, "m.json", []byte(strings.Replace(m, `"position": 1`, `"position": 9`, 1))))
	study, _ = threeSubjects(t, "subject")
	m = strings.Replace(string(read(t, shard(t, study, "m"))), `"sha256": "`, `"sha256": "0`, 1)
	refuse(t, "another version of", "merge", shard(t, study, "z"), write(t, "m.json", []byte(m)))
}
