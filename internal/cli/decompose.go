package cli

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mindprism/internal/core/decompose"
	"mindprism/internal/core/eeg"
	"mindprism/internal/core/prepare"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/sheet"
	"mindprism/internal/core/study"
)

type decomposeCommand struct {
	File    string    `arg:"" help:"A recording."`
	Method  string    `required:"" placeholder:"M" enum:"${methods}" help:"One of ${methods}."`
	Channel string    `placeholder:"C" help:"A name, or a position from 1. Default: the first EEG channel."`
	From    float64   `placeholder:"S" help:"Start, in seconds."`
	To      float64   `placeholder:"S" help:"End, in seconds. Default: the end, or the first gap."`
	Seed    uint64    `default:"1" placeholder:"N" help:"Seed of the noise in eemd and ceemdan."`
	Reading readFlags `embed:""`
}

func (*decomposeCommand) Help() string {
	return `There is one column for each component, in microvolts, and the residue is last. With the mean, which goes to standard error, they add up to the signal; under eemd, only up to a trace of its noise.

Examples:

  mindprism decompose rest.edf --method emd --channel O1 --from 10 --to 12
  mindprism decompose signals.csv --method dwt --rate 256 > bands.csv`
}

func (d *decomposeCommand) Validate() error {
	return cmp.Or(checkSpan(d.From, d.To), d.Reading.Validate())
}

func (d *decomposeCommand) Run(c *console) error {
	return d.Reading.withRecording(study.Recording{File: d.File}, func(recording *eeg.Recording) error {
		c.warn(recording.Warnings)
		channel, err := d.channel(recording.Channels)
		if err != nil {
			return err
		}
		signal, whole, err := prepare.Unbroken(recording, channel, d.From, d.To)
		if err != nil {
			return err
		}
		if !whole && d.To > 0 {
			return problem.New("broken-span", "the span has a gap or a missing value after %s", problem.Count(len(signal), "sample")).
				Fix("Choose a span that ends before it.").Set("to")
		}
		if !whole {
			c.warn([]problem.Warning{problem.Warn("broken-span", "Only the %d samples up to the first gap, epoch edge or missing value are used.", len(signal))})
		}
		decomposer, err := decompose.New(d.Method, len(signal), decompose.Defaults(), d.Seed)
		if err != nil {
			return problem.From(err).Set("to")
		}
		c.say("%s: %d samples, with their mean of %g %s taken out.", sheet.Plain(recording.Channels[channel].Name), len(signal),
			stat.Mean(signal, nil), sheet.Plain(recording.Channels[channel].Unit))
		components := decomposer.Decompose(nil, signal, []uint64{0})
		out := sheet.NewWriter(c.out)
		out.Text(decomposer.Components()...)
		out.EndRow()
		for i := range signal {
			for at := i; at < len(components); at += len(signal) {
				out.Numbers(components[at])
			}
			out.EndRow()
		}
		return out.Flush()
	})
}

func (d *decomposeCommand) channel(channels []eeg.Channel) (int, error) {
	ref := refOf(d.Channel)
	if d.Channel == "" {
		ref = study.Ref{Position: 1 + max(0, slices.IndexFunc(channels, func(c eeg.Channel) bool { return c.Kind == eeg.EEG }))}
	}
	found, err := prepare.Find(channels, []study.Ref{ref})
	if err != nil {
		return 0, problem.From(err).Fix("Choose one of %s.", problem.List(prepare.Names(channels), "or"))
	}
	return found[0], nil
}
