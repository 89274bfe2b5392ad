package result

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mindprism/internal/core/evaluate"
	"mindprism/internal/core/prepare"
	"mindprism/internal/core/problem"
)

// shuffleGap is how far shuffled validation must lie above the honest one to be worth a warning.
const shuffleGap = 0.08

// Sentence says how well the classes were told apart, in balanced accuracy.
func (r *Result) Sentence() string {
	whole := r.Whole()
	if len(whole) == 0 {
		return ""
	}
	if len(whole) == 1 {
		return whole[0].Sentence()
	}
	low, high := 1.0, 0.0
	classes := whole[0].Classes
	for _, entry := range whole {
		low, high = min(low, entry.BalancedAccuracy), max(high, entry.BalancedAccuracy)
		if entry.Name() != whole[0].Name() {
			classes = []string{"the classes"}
		}
	}
	atChance := !slices.ContainsFunc(whole, func(e Entry) bool { return !e.AtChance() })
	return fmt.Sprintf("%s, on average over %d subjects (from %.0f to %.0f%%; chance is %.0f%%).",
		claim(classes, r.Summary.BalancedAccuracy, whole[0].Split, atChance), len(whole), 100*low, 100*high, 100*r.Summary.Chance)
}

// Sentence says how well this entry's classes were told apart, with the 95% interval.
func (e *Entry) Sentence() string {
	return fmt.Sprintf("%s (%.0f to %.0f%%; chance is %.0f%%).",
		claim(e.Classes, e.BalancedAccuracy, e.Split, e.AtChance()), 100*e.Interval[0], 100*e.Interval[1], 100*e.Chance)
}

func claim(classes []string, score float64, split string, atChance bool) string {
	if atChance {
		return fmt.Sprintf("%s were not reliably told apart: %.0f%% of %s windows were right", subjectOf(classes), 100*score, heldOut(split))
	}
	return fmt.Sprintf("%s were told apart in %.0f%% of %s windows", subjectOf(classes), 100*score, heldOut(split))
}

// Name names the entry's set of classes.
func (e *Entry) Name() string { return strings.Join(e.Classes, " / ") }

// AtChance reports whether the interval reaches down to chance.
func (e *Entry) AtChance() bool { return e.Interval[0] <= e.Chance }

func heldOut(split string) string {
	if split == evaluate.Shuffled {
		return "shuffled"
	}
	return "held-out"
}

func subjectOf(classes []string) string {
	text := problem.List(classes, "and")
	first, size := utf8.DecodeRuneInString(text)
	if unicode.IsDigit(first) {
		return "Classes " + text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// ScoreWarnings says where the scores themselves call for doubt.
func ScoreWarnings(entries []Entry) []problem.Warning {
	var warnings []problem.Warning
	var atChance []string
	for _, entry := range entries {
		if entry.AtChance() {
			atChance = append(atChance, entry.Subject)
		}
	}
	if len(atChance) > 0 {
		warnings = append(warnings, problem.Warn("at-chance",
			"%s interval includes chance, so this method has not been shown to tell the classes apart. More trials narrow the interval; other channels or another recipe may find more.",
			ForSubjects(atChance, len(entries), "the")))
	}
	if len(entries) > 0 && entries[0].Split == evaluate.Shuffled {
		warnings = append(warnings, problem.Warn("optimistic-split",
			"Shuffled validation is optimistic: windows of one trial lie on both sides of the split. Use it only to compare with papers that did the same."))
	}
	if summary := Summarise(entries); summary.Shuffled != nil && summary.Shuffled.BalancedAccuracy-summary.BalancedAccuracy >= shuffleGap {
		warnings = append(warnings, problem.Warn("shuffle-gap",
			"Shuffled validation scores %.0f%%, well above the honest %.0f%%. The difference comes from recognising trials already seen in training, and would not carry over to new ones.",
			100*summary.Shuffled.BalancedAccuracy, 100*summary.BalancedAccuracy))
	}
	return slices.Concat(warnings, unlikeSubjects(entries), missedClasses(entries))
}

func unlikeSubjects(entries []Entry) []problem.Warning {
	for _, entry := range entries {
		if first := entries[0]; !slices.Equal(slices.Sorted(slices.Values(first.Classes)), slices.Sorted(slices.Values(entry.Classes))) {
			return []problem.Warning{problem.Warn("classes-differ",
				"Subject %s has the classes %s, but subject %s has %s, so the mean mixes unlike problems. Read each subject's score, or give them the same classes.",
				first.Subject, problem.List(first.Classes, "and"), entry.Subject, problem.List(entry.Classes, "and"))}
		}
	}
	return nil
}

// missedClasses finds classes that a good mean hides: those recognised less often than a guess would.
func missedClasses(entries []Entry) []problem.Warning {
	var missed []string
	for _, entry := range entries {
		for class, answers := range entry.Confusion {
			total := 0
			for _, count := range answers {
				total += count
			}
			if share := float64(answers[class]) / float64(max(total, 1)); total > 0 && share < entry.Chance && !entry.AtChance() {
				words := fmt.Sprintf("%s (%.0f%%)", entry.Classes[class], 100*share)
				if len(entries) > 1 {
					words += " for subject " + entry.Subject
				}
				missed = append(missed, words)
			}
		}
	}
	if missed == nil {
		return nil
	}
	return []problem.Warning{problem.Warn("class-missed",
		"The mean hides a class that is recognised less often than by guessing: %s. The confusion matrix shows what it is taken for.", problem.List(missed, "and"))}
}

// ForSubjects opens a sentence that goes on with next, naming the subjects unless there is only one in all.
func ForSubjects(subjects []string, total int, next string) string {
	switch {
	case total == 1:
		return strings.ToUpper(next[:1]) + next[1:]
	case len(subjects) == total:
		return "For every subject, " + next
	case len(subjects) == 1:
		return "For subject " + subjects[0] + ", " + next
	}
	return "For subjects " + problem.List(subjects, "and") + ", " + next
}

// DroppedWords lists what was left out of a recording, or is empty.
func DroppedWords(d prepare.Dropped) string {
	var parts []string
	for _, part := range []struct {
		seconds float64
		what    string
	}{
		{d.FlatSeconds, "of flat padding"}, {d.MissingSeconds, "of missing values"},
		{d.GapSeconds, "not recorded"}, {d.LeftoverSeconds, "too short for a window"},
	} {
		if part.seconds > 0 {
			parts = append(parts, fmt.Sprintf("%s s %s", shortSeconds(part.seconds), part.what))
		}
	}
	if d.RejectedWindows > 0 {
		parts = append(parts, problem.Count(d.RejectedWindows, "window")+" over the amplitude limit")
	}
	if d.EmptyTrials > 0 {
		parts = append(parts, problem.Count(d.EmptyTrials, "trial")+" without a whole window")
	}
	return strings.Join(parts, ", ")
}

func shortSeconds(seconds float64) string {
	if seconds < 10 {
		return fmt.Sprintf("%.2g", seconds)
	}
	return fmt.Sprintf("%.0f", seconds)
}

// Title names the entry's own row in a table of its views.
func (e *Entry) Title() string {
	if len(e.Views) == 1 {
		return e.Views[0].Name
	}
	return "ensemble"
}

// SplitWords says how the entry was validated.
func (e *Entry) SplitWords() string {
	if e.Split == evaluate.Holdout {
		return "fixed test set"
	}
	words := fmt.Sprintf("%s split, %s", e.Split, problem.Count(e.Folds, "fold"))
	if len(e.Repeats) > 1 {
		words += fmt.Sprintf(", %d times over", len(e.Repeats))
	}
	return words
}
