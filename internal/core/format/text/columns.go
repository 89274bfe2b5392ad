package text

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"mindprism/internal/core/eeg"
	"mindprism/internal/core/format/source"
	"mindprism/internal/core/problem"
)

// readColumns reads a table with a sample in each row. The notes are the text above the data.
func readColumns(t *table, notes []string, options source.Options) (*eeg.Recording, error) {
	columns, err := t.describeColumns(notes, options)
	if err != nil {
		return nil, err
	}
	g := newGatherer(t, columns)
	if err := t.each(g.add); err != nil {
		return nil, err
	}
	g.warnOfOddRows()
	signals := g.signals()
	if len(signals.Values) == 0 {
		return nil, problem.New("no-channels", "the table has no column of samples, only times, labels or text").
			Fix("Choose a file with a column of numbers for each channel.")
	}
	restarts := signals.SetClock(g.timestamps(), findRate(notes), options)
	if t.placeholderFirst {
		isolateFirstSample(&signals.Clock)
	}
	signals.Events = g.events(signals.Clock)
	g.setTrials(signals, restarts)
	if signals.Clock.Rate == 0 && len(signals.Events) > 0 {
		signals.Warnings = append(signals.Warnings, problem.Warn("no-rate", "Without a rate, the times of events are counted in samples."))
	}
	recording := signals.Recording(options)
	g.offerLabelColumns(recording, options)
	return recording, nil
}

func (t *table) describeColumns(notes []string, options source.Options) ([]column, error) {
	headings := emotivHeadings(notes)
	if headings == nil {
		headings = t.headings()
	}
	if count := max(t.width, len(headings)); count > source.MaxChannels && !options.Features {
		return nil, source.TooManyChannels(count)
	}
	if err := t.checkHeadings(headings); err != nil {
		return nil, err
	}
	columns := t.assignRoles(headings, options)
	for _, adjust := range devices {
		if options.Features || adjust(t, columns) {
			break
		}
	}
	return columns, chooseLabel(columns, options.LabelColumn)
}

// signals keeps the channels that hold anything.
func (g *gatherer) signals() *source.Signals {
	g.channels = slices.DeleteFunc(g.channels, func(c *column) bool {
		empty := !slices.ContainsFunc(c.values, func(value float64) bool { return !math.IsNaN(value) })
		if empty {
			g.warn("empty-column", "The column %q holds no numbers and was left out.", c.title())
		}
		return empty
	})
	signals := &source.Signals{Header: eeg.Header{Format: "text", Warnings: g.warnings}}
	for _, c := range g.channels {
		signals.Names, signals.Units = append(signals.Names, c.name), append(signals.Units, c.unit)
		signals.Values = append(signals.Values, c.values)
	}
	return signals
}

func (g *gatherer) timestamps() source.Timestamps {
	c := g.clock
	if c == nil {
		return source.Timestamps{}
	}
	if g.placeholderFirst {
		c.values[0] = math.NaN()
	}
	switch {
	case c.wall:
		unwrap(c.values, 24*3600)
		return source.Timestamps{Values: c.values, Unit: 1, Wall: true}
	case c.role == clock:
		unit := timeUnit(c.unit)
		if word := plain(c.name); unit == 0 && word != "times" {
			unit = timeUnit(strings.TrimPrefix(word, "time"))
		}
		return source.Timestamps{Values: c.values, Unit: unit}
	case g.isCounter(c.position) && slices.IsSorted(c.values):
		return source.Timestamps{Values: c.values, Counter: true}
	}
	return source.Timestamps{}
}

// unwrap keeps times of day rising past midnight.
func unwrap(times []float64, day float64) {
	var added float64
	previous := math.NaN()
	for i, time := range times {
		if time < day && previous-time > 0.9*day {
			added += day
		}
		if times[i] += added; !math.IsNaN(time) {
			previous = time
		}
	}
}

// isolateFirstSample makes a segment of the first sample alone, so that no window or filter takes it in.
func isolateFirstSample(clock *source.Clock) {
	if len(clock.Segments) > 0 && clock.Segments[0].Count > 1 {
		rest := eeg.Segment{Onset: clock.Seconds(1), First: 1, Count: clock.Segments[0].Count - 1}
		clock.Segments = slices.Replace(clock.Segments, 0, 1, eeg.Segment{Count: 1}, rest)
	}
}

// isSparse is true of a column whose texts stand alone in otherwise empty rows: they mark moments, not stretches.
func (g *gatherer) isSparse(c *column) bool {
	filled := 0
	for i, run := range c.runs {
		if run.Text != "" {
			if filled++; c.runs.End(i, g.rows) > run.First+1 {
				return false
			}
		}
	}
	return filled*4 < g.rows
}

// events gives each marker the time of its sample, which stays right however the timestamps jitter or drift.
func (g *gatherer) events(clock source.Clock) []eeg.Event {
	var events []eeg.Event
	for _, c := range g.texts {
		if c.role != marker && (c.role != label || !g.isSparse(c)) {
			continue
		}
		for i, run := range c.runs {
			if !isEvent(run.Text) && (c.role == marker || run.Text == "") {
				continue
			}
			event := eeg.Event{Onset: clock.Time(run.First), Label: run.Text}
			if end := c.runs.End(i, g.rows); end > run.First+1 {
				event.Duration = clock.Trial(run.First, end, "").Duration
			}
			events = append(events, event)
		}
	}
	for _, run := range g.between {
		events = append(events, eeg.Event{Onset: clock.Time(run.First), Label: run.Text})
	}
	slices.SortStableFunc(events, func(a, b eeg.Event) int { return cmp.Compare(a.Onset, b.Onset) })
	return events
}

// couldLabel is true of a column of text that changes, but seldom.
func (g *gatherer) couldLabel(c *column) bool {
	return len(c.runs) > 1 && len(c.runs) <= g.rows/4+1
}

// labelColumn is the column with that role, or else the only column of text that looks like one.
func (g *gatherer) labelColumn() *column {
	var candidates []*column
	for _, c := range g.texts {
		if c.role == label {
			return c
		}
		if c.role == remark && g.couldLabel(c) && !slices.ContainsFunc(c.runs, func(run source.Run) bool { return run.Text == "" }) {
			candidates = append(candidates, c)
		}
	}
	if len(candidates) == 1 {
		return candidates[0]
	}
	return nil
}

// setTrials starts a trial wherever the label, the subject, the session or the trial's number changes, or time restarts.
func (g *gatherer) setTrials(signals *source.Signals, restarts []int) {
	labels := g.labelColumn()
	if labels == nil {
		return
	}
	if signals.LabelColumn = labels.title(); g.isSparse(labels) {
		return
	}
	edges := append(restarts, g.rows)
	var subjects, sessions source.Runs
	for _, c := range g.texts {
		if c == labels || c.role == subject || c.role == session || c.role == trial && g.couldLabel(c) {
			for _, run := range c.runs {
				edges = append(edges, run.First)
			}
		}
		switch c.role {
		case subject:
			subjects = c.runs
		case session:
			sessions = c.runs
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, first := range edges[:len(edges)-1] {
		if trial := signals.Clock.Trial(first, edges[i+1], labels.runs.At(first)); trial.Label != "" {
			trial.Subject, trial.Session = subjects.At(first), sessions.At(first)
			signals.Trials = append(signals.Trials, trial)
		}
	}
}

// offerLabelColumns lists the columns that could hold labels. Such a column of numbers must not pass for EEG,
// since a learner would read the answer from it.
func (g *gatherer) offerLabelColumns(recording *eeg.Recording, options source.Options) {
	for i := range g.columns {
		c := &g.columns[i]
		if c.role == label || c.role != channel && g.couldLabel(c) {
			recording.LabelColumns = append(recording.LabelColumns, c.title())
		}
		if c.role != channel || len(c.values) < 32 || !isCodes(c.values) || slices.Min(c.values) == slices.Max(c.values) {
			continue
		}
		if _, _, electrode := eeg.Position(c.name); electrode || c.unit != "" {
			continue
		}
		recording.LabelColumns = append(recording.LabelColumns, c.title())
		outcome := "It is used as a feature unless it is chosen as the label column."
		if !options.Features {
			recording.Channels[slices.Index(g.channels, c)].Kind = eeg.Aux
			outcome = "It is not taken for EEG, and can be chosen as the label column."
		}
		recording.Warnings = append(recording.Warnings, problem.Warn("code-column",
			"Column %s holds a few whole numbers in long runs, as labels or triggers do. %s", c.title(), outcome))
	}
}
