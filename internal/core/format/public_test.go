package format

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"mindprism/internal/core/eeg"
	"mindprism/internal/testkit"
)

// expected is a public file's .expected.json. Its lists stop after their first entries.
type expected struct {
	Channels []struct {
		Name            string
		Rate, Mean, Std float64
		Samples         int
	}
	ChannelCount  int `json:"channel_count"`
	Events        []eeg.Event
	EventCount    int       `json:"event_count"`
	EventRows     []int     `json:"event_rows"`
	RecordStarts  []float64 `json:"record_starts"`
	EstimatedRate float64   `json:"rate_from_timestamps"`
	Epochs        int
	Labels        []string
}

func load(t testing.TB, path string) File {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file := FromBytes(filepath.Base(path), data)
	file.Open = func(name string) (File, error) { return load(t, filepath.Join(filepath.Dir(path), name)), nil }
	return file
}

func mustOpen(t testing.TB, file File, options Options) *eeg.Recording {
	t.Helper()
	recording, err := Open(file, options)
	if err != nil {
		t.Fatal(err)
	}
	return recording
}

func readAll(t testing.TB, recording *eeg.Recording) [][]float64 {
	t.Helper()
	var ranges []eeg.Range
	for i, channel := range recording.Channels {
		ranges = append(ranges, eeg.Range{Channel: i, Count: channel.Samples})
	}
	signals, err := recording.Read(ranges)
	if err != nil {
		t.Fatal(err)
	}
	return signals
}

func TestPublicFilesMatchTheirExpectedValues(t *testing.T) {
	for _, pattern := range []string{"edf/*", "bdf/*", "text/*", "ts/*.ts", "mat/*E*G-1.mat", "mat/fieldtrip*_v7.mat", "mat/test_bdf*"} {
		paths, _ := filepath.Glob(testkit.Shared(t, "formats", pattern+".expected.json"))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			file := load(t, strings.TrimSuffix(path, ".expected.json"))
			t.Run(file.Name, func(t *testing.T) {
				want := readExpected(t, path)
				recording := mustOpen(t, file, Options{})
				checkChannels(t, recording, want)
				checkEvents(t, recording, want)
			})
		}
	}
}

func readExpected(t *testing.T, path string) (want expected) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(path, "chtypes_edf") {
		// A text such as "+0.000000" is the onset of an annotation list, which the reference reader took for a label.
		want.Events = slices.DeleteFunc(want.Events, func(event eeg.Event) bool { return event.Label[0] == '+' })
		want.EventCount = len(want.Events)
	}
	return want
}

func checkChannels(t *testing.T, recording *eeg.Recording, want expected) {
	t.Helper()
	if count := max(want.ChannelCount, len(want.Channels)); len(recording.Channels) != count {
		t.Fatalf("%d channels, want %d", len(recording.Channels), count)
	}
	signals := readAll(t, recording)
	for i, wanted := range want.Channels {
		channel := recording.Channels[i]
		if wanted.Name != "" && channel.Name != wanted.Name || channel.Samples != wanted.Samples {
			t.Errorf("channel %d is %q with %d samples, want %+v", i, channel.Name, channel.Samples, wanted)
		}
		if wanted.Rate > 0 {
			testkit.Near(t, "rate", channel.Rate, wanted.Rate, 1e-9)
		} else if want.EstimatedRate > 0 {
			testkit.Near(t, "estimated rate", channel.Rate, want.EstimatedRate, want.EstimatedRate*0.003)
		}
		mean, std := stat.PopMeanStdDev(signals[i], nil)
		tolerance := 1e-9 * (math.Abs(wanted.Mean) + wanted.Std)
		testkit.Near(t, channel.Name+" mean", mean, wanted.Mean, tolerance)
		testkit.Near(t, channel.Name+" std", std, wanted.Std, tolerance)
	}
	if want.RecordStarts != nil {
		var starts []float64
		for _, segment := range recording.Channels[0].Segments {
			for second := range segment.Count / int(recording.Channels[0].Rate) {
				starts = append(starts, segment.Onset+float64(second))
			}
		}
		testkit.AllNear(t, "record starts", starts, want.RecordStarts, 1e-9)
	}
}

func checkEvents(t *testing.T, recording *eeg.Recording, want expected) {
	t.Helper()
	if len(recording.Events) != want.EventCount || recording.Epochs != want.Epochs {
		t.Fatalf("%d events and %d epochs, want %d and %d", len(recording.Events), recording.Epochs, want.EventCount, want.Epochs)
	}
	for i, wanted := range want.Events {
		event := recording.Events[i]
		if event.Label != wanted.Label {
			t.Errorf("event %d is %q, want %q", i, event.Label, wanted.Label)
		}
		if want.EventRows != nil {
			// The expected onset is the row's jittered timestamp; the recording's clock has the row's sample.
			wanted.Onset = float64(want.EventRows[i]) / recording.Channels[0].Rate
		}
		testkit.Near(t, "onset", event.Onset, wanted.Onset, 1e-6)
		testkit.Near(t, "duration", event.Duration, wanted.Duration, 1e-6)
	}
	for i, label := range want.Labels {
		if recording.Trials[i].Label != label {
			t.Errorf("trial %d is %q, want %q", i, recording.Trials[i].Label, label)
		}
	}
}
