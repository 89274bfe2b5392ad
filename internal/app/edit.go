package app

import (
	"slices"
	"strconv"
	"strings"

	"mindprism/internal/app/ui"
	"mindprism/internal/core/prepare"
	"mindprism/internal/core/study"
)

// Choices of where classes come from that carry a name after them.
const (
	columnPrefix     = "column:"
	labelsFilePrefix = "labels:"
)

func (a *App) editRow(m ui.Message) {
	if m.Action == "clear" {
		a.clearRows()
		return
	}
	at := slices.IndexFunc(a.rows, func(r *row) bool { return strconv.Itoa(r.id) == m.Arg })
	if at < 0 {
		return
	}
	r := a.rows[at]
	switch m.Action {
	case "remove":
		a.removeRow(r)
	case "rate-for-all":
		for _, other := range a.readable() {
			if other.lacksRate() {
				other.Rate = r.Rate
				a.describe(other)
			}
		}
	default:
		before := r.recording().ReadOptions()
		r.edit(m)
		if r.Labels != "" {
			a.rows = slices.DeleteFunc(a.rows, func(other *row) bool { return other.File == r.Labels && other != r })
		}
		if r.recording().ReadOptions() != before && !r.absent {
			a.describe(r)
		}
	}
	a.changed()
}

func (r *row) lacksRate() bool { return r.described != nil && r.described.Channels[0].Rate == 0 }

func (r *row) edit(m ui.Message) {
	text := strings.TrimSpace(m.Value)
	switch m.Action {
	case "subject":
		r.Subject, r.settled = study.Text(text), true
	case "session":
		r.Session, r.settled = study.Text(text), true
	case "label":
		r.Label, r.settled = study.Text(text), true
	case "source":
		r.setSource(m.Value)
	case "from":
		r.From = m.Number()
	case "to":
		r.To = m.Number()
	case "rate":
		r.Rate = m.Number()
	case "role":
		r.Role = text
	case "kind":
		r.Kind = text
	case "layout":
		r.Layout = text
	case "trial_channels":
		r.TrialChannels = int(m.Number())
	case "variable":
		r.Variable = m.Value
	case "unit":
		r.Unit = text
	case "label_column":
		if r.setSource(fromWholeFile); text != "" {
			r.setSource(columnPrefix + text)
		}
	}
}

func (r *row) setSource(choice string) {
	r.source = fromOwnLabels
	if column, found := strings.CutPrefix(choice, columnPrefix); found {
		r.LabelColumn, r.Labels, r.Classes = study.Ref{Name: column}, "", nil
		return
	}
	if file, found := strings.CutPrefix(choice, labelsFilePrefix); found {
		r.LabelColumn, r.Labels, r.Classes = study.Ref{}, file, nil
		return
	}
	r.source, r.LabelColumn, r.Labels = choice, study.Ref{}, ""
	if choice == fromEvents && len(r.Events) == 0 && r.described != nil {
		r.useEvents(prepare.EventLabels(r.described.Events))
	}
}

func (a *App) removeRow(r *row) {
	r.reading.Stop()
	r.judging.Stop()
	a.rows = slices.DeleteFunc(a.rows, func(other *row) bool { return other == r })
	a.removed[r.File] = true
	if !slices.ContainsFunc(a.rows, func(other *row) bool { return other.File == r.File }) {
		delete(a.files, r.File)
		a.recordings = slices.DeleteFunc(slices.Clone(a.recordings), func(name string) bool { return name == r.File })
	}
	if len(a.rows) == 0 {
		a.clearRows()
	}
	a.guessNames()
	a.keepFiles()
}

func (a *App) clearRows() {
	if a.example != nil {
		a.useOwn()
		return
	}
	a.stopRun()
	a.rows, a.settings.Channels = nil, nil
	clear(a.files)
	clear(a.removed)
	a.filesChanged()
	a.keepFiles()
}

// editLabels changes every recording that has the event or label, since one study's files share their codes.
func (a *App) editLabels(m ui.Message) {
	class := study.Text(strings.TrimSpace(m.Value))
	for _, r := range a.readable() {
		switch {
		case m.Action == "event" && r.source == fromEvents && slices.Contains(prepare.EventLabels(r.described.Events), m.Arg):
			r.Events = withClass(r.Events, m.Arg, class)
		case m.Action == "own" && r.source == fromOwnLabels:
			if r.Classes == nil {
				for _, trial := range r.described.Trials {
					r.Classes = withClass(r.Classes, trial.Label, study.Text(trial.Label))
				}
			}
			r.Classes = withClass(r.Classes, m.Arg, class)
		case m.Action == "epoch" && r.source == fromEvents:
			r.Epoch = editedEpoch(r.Epoch, m)
		}
	}
	a.changed()
}

func withClass(classes map[string]study.Text, label string, class study.Text) map[string]study.Text {
	if classes == nil {
		classes = map[string]study.Text{}
	}
	classes[label] = class
	if class == "" {
		delete(classes, label)
	}
	return classes
}

func editedEpoch(epoch []float64, m ui.Message) []float64 {
	edited := []float64{0, 0}
	copy(edited, epoch)
	if m.Arg == "end" {
		edited[1] = m.Number()
	} else {
		edited[0] = m.Number()
	}
	if edited[0] == 0 && edited[1] == 0 {
		return nil
	}
	return edited
}
