package cli

import (
	"fmt"
	"math"
	"strconv"

	"mindprism/internal/core/eeg"
	"mindprism/internal/core/prepare"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/study"
)

type inspectCommand struct {
	File    string    `arg:"" help:"A recording."`
	JSON    bool      `help:"Print JSON in place of the tables."`
	Reading readFlags `embed:""`
}

func (*inspectCommand) Help() string {
	return `Examples:

  mindprism inspect rest.edf
  mindprism inspect signals.csv --rate 256 --json`
}

type inspection struct {
	Format   string            `json:"format"`
	Epochs   int               `json:"epochs"`
	Channels []channelSummary  `json:"channels"`
	Events   []eeg.Event       `json:"events"`
	Labels   map[string]int    `json:"labels,omitempty"`
	Warnings []problem.Warning `json:"warnings"`
}

type channelSummary struct {
	Name    string         `json:"name"`
	Kind    eeg.Kind       `json:"kind"`
	Unit    string         `json:"unit"`
	Rate    study.Optional `json:"rate"`
	Samples int            `json:"samples"`
	Missing int            `json:"missing,omitempty"`
	Mean    float64        `json:"mean"`
	Std     float64        `json:"std"`
	prepare.Quality
}

func (i *inspectCommand) Run(c *console) error {
	return i.Reading.withRecording(i.File, func(recording *eeg.Recording) error {
		channels, err := summarise(recording)
		if err != nil {
			return err
		}
		found := inspection{
			Format: recording.Format, Epochs: recording.Epochs, Channels: channels, Labels: map[string]int{},
			Events: append([]eeg.Event{}, recording.Events...), Warnings: append([]problem.Warning{}, recording.Warnings...),
		}
		for _, trial := range recording.Trials {
			if trial.Label != "" {
				found.Labels[trial.Label]++
			}
		}
		defer c.warn(found.Warnings)
		if i.JSON {
			return c.printJSON(found)
		}
		return found.page(i.File, recording).print(c.out)
	})
}

// summarise reads the recording a slice at a time, so that a long one is never in memory whole.
func summarise(recording *eeg.Recording) ([]channelSummary, error) {
	const sliceValues = 4 << 20
	total := 0
	for _, channel := range recording.Channels {
		total += channel.Samples
	}
	parts := total/sliceValues + 1
	sums := make([]moments, len(recording.Channels))
	ranges := make([]eeg.Range, len(recording.Channels))
	for part := range parts {
		for c, channel := range recording.Channels {
			first := channel.Samples * part / parts
			ranges[c] = eeg.Range{Channel: c, First: first, Count: channel.Samples*(part+1)/parts - first}
		}
		samples, err := recording.Read(ranges)
		if err != nil {
			return nil, err
		}
		for c := range samples {
			sums[c].add(samples[c])
		}
	}
	marks, err := prepare.Judge(recording)
	if err != nil {
		return nil, err
	}
	channels := make([]channelSummary, len(sums))
	for c, channel := range recording.Channels {
		mean, std := sums[c].meanAndStd()
		channels[c] = channelSummary{channel.Name, channel.Kind, channel.Unit, study.Optional(channel.Rate), channel.Samples, channel.Samples - sums[c].count, mean, std, marks[c]}
	}
	return channels, nil
}

// moments sums about the first value, so that a large offset costs no precision.
type moments struct {
	count                int
	origin, sum, squares float64
}

func (m *moments) add(samples []float64) {
	const largest = 1e140 // Its square still sums.
	for _, value := range samples {
		if !(math.Abs(value) < largest) {
			continue
		}
		if m.count == 0 {
			m.origin = value
		}
		m.count++
		m.sum += value - m.origin
		m.squares += (value - m.origin) * (value - m.origin)
	}
}

func (m *moments) meanAndStd() (mean, std float64) {
	n := float64(max(m.count, 1))
	shift := m.sum / n
	return m.origin + shift, math.Sqrt(max(m.squares/n-shift*shift, 0))
}

func (found inspection) page(file string, recording *eeg.Recording) *page {
	var p page
	length := "length unknown without --rate"
	if seconds := recording.Duration(); seconds > 0 || len(found.Channels) == 0 {
		length = fmt.Sprintf("%.6g s", seconds)
	}
	if found.Epochs > 0 {
		length += " in " + problem.Count(found.Epochs, "epoch")
	}
	p.line("%s: %s, %s, %s", file, found.Format, problem.Count(len(found.Channels), "channel"), length)
	if len(found.Channels) > 0 {
		p.header("", "channel", "kind", "Hz", "samples", "missing", "mean", "std", "unit", "mark")
	}
	for i, channel := range found.Channels {
		rate := "?"
		if channel.Rate > 0 {
			rate = fmt.Sprintf("%.6g", channel.Rate)
		}
		p.row(strconv.Itoa(i+1), channel.Name, string(channel.Kind), rate, strconv.Itoa(channel.Samples), strconv.Itoa(channel.Missing),
			fmt.Sprintf("%.6g", channel.Mean), fmt.Sprintf("%.6g", channel.Std), channel.Unit, channel.Mark)
	}
	for _, channel := range found.Channels {
		if channel.Mark != "" {
			p.line("%s is %s. %s", channel.Name, channel.Mark, channel.Reason)
		}
	}
	events := map[string]int{}
	for _, event := range found.Events {
		events[event.Label]++
	}
	p.counts("event", "count", events)
	p.counts("label", "trials", found.Labels)
	return &p
}

func (p *page) counts(what, unit string, counts map[string]int) {
	var labels []string
	for label := range counts {
		labels = append(labels, label)
	}
	if len(labels) > 0 {
		p.header(what, unit)
	}
	for _, label := range prepare.SortedSet(labels) {
		p.row(label, strconv.Itoa(counts[label]))
	}
}
