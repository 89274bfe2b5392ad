package result

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"mindprism/internal/core/document"
	"mindprism/internal/core/evaluate/rank"
	"mindprism/internal/core/problem"
)

// Source is something to compare: a result, or a ready table of scores.
type Source struct {
	Name   string
	Result *Result
	Scores *rank.Table
}

// ReadSource reads a result file or a CSV of scores.
func ReadSource(name string, data []byte) (Source, error) {
	if document.Looks(data[:min(len(data), 256)]) {
		r, err := Parse(name, data)
		return Source{Name: name, Result: r}, err
	}
	table, err := rank.ReadCSV(name, data)
	return Source{Name: name, Scores: &table}, err
}

// Table sets methods against cases, with notes on what the tests then cannot be trusted for.
func Table(sources []Source) (rank.Table, []string, error) {
	for _, source := range sources {
		if source.Scores != nil && len(sources) > 1 {
			return rank.Table{}, nil, problem.New("bad-table", "a table of scores cannot be mixed with other files").
				Fix("Compare one CSV alone, or result files only.").In(source.Name)
		}
	}
	switch {
	case sources[0].Scores != nil:
		return *sources[0].Scores, nil, nil
	case len(sources) == 1:
		table := sources[0].Result.OwnTable()
		if len(table.Methods) < 2 {
			return table, nil, problem.New("one-method", "this result holds one method only").Fix("Add the result of another method on the same recordings.").In(sources[0].Name)
		}
		return table, dependenceNote(len(table.Cases), len(sources[0].Result.Subjects())), nil
	}
	return acrossResults(sources)
}

// OwnTable sets a result's method, views and comparisons against its entries.
func (r *Result) OwnTable() rank.Table {
	var table rank.Table
	byCase := make([]map[string]float64, len(r.Results))
	for i, entry := range r.Results {
		var methods []string
		byCase[i] = map[string]float64{}
		add := func(name string, p Performance) {
			if !slices.Contains(methods, name) {
				methods, byCase[i][name] = append(methods, name), p.BalancedAccuracy
			}
		}
		if !r.comparesItself() {
			add(r.Study.Recipe, entry.Performance)
		}
		for _, v := range entry.Views {
			if len(entry.Views) > 1 && len(entry.Comparisons) == 0 {
				add(v.Name, v.Performance)
			}
		}
		for _, comparison := range entry.Comparisons {
			add(comparison.Name, comparison.Performance)
		}
		if i == 0 {
			table.Methods = methods
		}
		table.Methods = slices.DeleteFunc(table.Methods, func(name string) bool { return !slices.Contains(methods, name) })
		table.Cases = append(table.Cases, entry.caseName())
	}
	for _, scores := range byCase {
		row := make([]float64, len(table.Methods))
		for m, name := range table.Methods {
			row[m] = scores[name]
		}
		table.Scores = append(table.Scores, row)
	}
	return table
}

// comparesItself reports whether the study's own method is among its comparisons, under a name of its own.
func (r *Result) comparesItself() bool {
	for _, comparison := range r.Study.Comparisons {
		if comparison.Equal(r.Study.Method) {
			return true
		}
	}
	return false
}

func (e *Entry) caseName() string {
	return e.Subject + ": " + strings.Join(slices.Sorted(slices.Values(e.Classes)), " / ")
}

func acrossResults(sources []Source) (rank.Table, []string, error) {
	table := rank.Table{Methods: methodNames(sources)}
	var subjects, splits []string
	entries := 0
	for _, source := range sources {
		entries = max(entries, len(source.Result.Results))
	}
	for _, first := range sources[0].Result.Results {
		var row []float64
		for _, source := range sources {
			at := slices.IndexFunc(source.Result.Results, func(e Entry) bool { return e.caseName() == first.caseName() })
			if at >= 0 {
				row, splits = append(row, source.Result.Results[at].BalancedAccuracy), append(splits, source.Result.Results[at].Split)
			}
		}
		if len(row) == len(sources) {
			table.Cases, table.Scores, subjects = append(table.Cases, first.caseName()), append(table.Scores, row), append(subjects, first.Subject)
		}
	}
	if len(table.Cases) == 0 {
		return table, nil, problem.New("no-cases", "the results share no subject with the same classes").
			Fix("Compare runs on the same recordings.").In(problem.List(table.Methods, "and"))
	}
	notes := dependenceNote(len(table.Cases), len(slices.Compact(subjects)))
	if entries > len(table.Cases) {
		notes = append(notes, fmt.Sprintf("Only the %s that every result has could be compared.", problem.Count(len(table.Cases), "case")))
	}
	if len(slices.Compact(splits)) > 1 {
		notes = append(notes, "These results were validated under different splits, so a difference may come from the split and not the method.")
	}
	return table, notes, nil
}

// methodNames names results by recipe where that tells them apart, else by file name, else by whole path and place.
func methodNames(sources []Source) []string {
	namers := []func(int, Source) string{
		func(_ int, s Source) string { return s.Result.Study.Recipe },
		func(_ int, s Source) string { return strings.TrimSuffix(path.Base(s.Name), ".json") },
		func(_ int, s Source) string { return s.Name },
		func(i int, s Source) string { return fmt.Sprintf("%s (%d)", s.Name, i+1) },
	}
	names := make([]string, len(sources))
	for _, namer := range namers {
		for i, source := range sources {
			names[i] = namer(i, source)
		}
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			break
		}
	}
	return names
}

func dependenceNote(cases, subjects int) []string {
	if cases == subjects {
		return nil
	}
	return []string{fmt.Sprintf("The %d cases are sets of classes from %s and share windows, so they are not independent and the p-values are too small.",
		cases, problem.Count(subjects, "subject"))}
}

// Verdict says in a sentence what a comparison found.
func Verdict(report rank.Report) string {
	best := fmt.Sprintf("Over %s, %s has the best mean rank (%.2f)", problem.Count(report.Cases, "case"), report.Methods[0].Name, report.Methods[0].Rank)
	name, test := "Friedman", report.Friedman
	if len(report.Pairs) == 1 {
		name, test = "Wilcoxon", report.Pairs[0].Wilcoxon
	}
	switch {
	case report.Methods[0].Rank == report.Methods[len(report.Methods)-1].Rank:
		return fmt.Sprintf("Over %s, the methods rank alike.", problem.Count(report.Cases, "case"))
	case test == nil:
		return best + ", but that is too little to test."
	case test.P < 0.05:
		return fmt.Sprintf("%s, and the methods differ by more than luck (%s p = %s).", best, name, PValue(test))
	}
	return fmt.Sprintf("%s, but the differences could be luck (%s p = %s).", best, name, PValue(test))
}

// PValue writes a test's p-value, or a dash for a test that was not run.
func PValue(test *rank.Test) string {
	if test == nil {
		return "–"
	}
	return fmt.Sprintf("%.3g", test.P)
}

// PValues writes the raw, Bonferroni-Dunn, Holm, Hochberg and Hommel p-values.
func PValues(v rank.Versus) []string {
	var cells []string
	for _, p := range []float64{v.P, v.Bonferroni, v.Holm, v.Hochberg, v.Hommel} {
		cells = append(cells, PValue(&rank.Test{P: p}))
	}
	return cells
}
