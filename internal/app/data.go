package app

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"mindprism/internal/app/chart"
	"mindprism/internal/app/ui"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/result"
	"mindprism/internal/core/study"
)

func (a *App) dataView() g.Node {
	if len(a.rows) == 0 && !a.reading() {
		return emptyView("Data", "No recordings yet.")
	}
	classes := a.classes()
	return g.Group{
		ui.Heading("Data", "Check what was understood from each file, and name the [classes|class] to tell apart.",
			ui.FileButton("", "Add files", "pick-files"), ui.Button("quiet", "Remove all", "row.clear", "", g.Attr("data-confirm", "Remove all recordings from the list?"))),
		a.exampleBanner(),
		a.tableOffer(),
		h.Div(h.ID("recordings"), h.Class("card list"), g.Map(a.rows, func(r *row) g.Node { return a.rowView(r, classes) }),
			g.If(len(a.rows) == 0, ui.Note("Reading…"))),
		a.labelsView(classes),
		g.Iff(len(a.readable()) > 0, func() g.Node { return ui.Div("beside", a.viewerView(classes), a.channelsView()) }),
	}
}

func (a *App) tableOffer() g.Node {
	if !slices.ContainsFunc(a.readable(), func(r *row) bool { return r.described.Format == "keirn-aunon" }) {
		return nil
	}
	return h.Div(h.Class("notice"), h.P(g.Text("This is Keirn and Aunon's data set, which Gupta et al. (2020) used. Their Table 2 can be set beside figures computed here. This replaces your settings with theirs.")),
		ui.Button("primary", "Reproduce Table 2", "run.table2", "", h.ID("table2-run")))
}

func (r *row) on(action string) g.Node {
	id := strconv.Itoa(r.id)
	return g.Group{ui.On("row."+action, id), h.ID(action + "-" + id)}
}

func swatch(classes []string, class string) g.Node {
	colour := chart.Muted
	if at := slices.Index(classes, class); at >= 0 {
		colour = chart.Colour(at)
	}
	return h.Span(h.Class("dot " + colour.Class()))
}

func (a *App) rowView(r *row, classes []string) g.Node {
	id := strconv.Itoa(r.id)
	body := g.Group{}
	switch {
	case r.absent:
		body = append(body, ui.Warning(problem.Warn("absent-file", "Drop this file on the page. Its settings are waiting for it.")))
	case r.fault != nil:
		fault := *r.fault
		fault.Remedy += " Until then it is left out."
		if fault.File == r.File {
			fault.File = ""
		}
		body = append(body, ui.Fault(&fault), g.If(fault.Field != "" || r.recording().ReadOptions() != study.Recording{}.ReadOptions(), a.readingView(r, true)))
	case r.described != nil:
		body = append(body, a.rateQuestion(r), g.Map(r.described.Warnings, func(w problem.Warning) g.Node {
			return g.If(w.Code != "simulated" || a.example == nil, ui.Warning(w))
		}), a.readingView(r, false))
	}
	return h.Div(h.ID("row-"+id), h.Class("recording"), h.Role("group"), h.Aria("labelledby", "name-"+id),
		ui.Div("recording-head",
			ui.Div("about", h.H2(h.ID("name-"+id), g.Text(r.File)), h.P(h.Class("note"), g.Text(r.summary())), a.yieldView(r)),
			ui.Div("fields", g.If(r.described != nil, a.rowFields(r, classes))),
			h.Button(h.Type("button"), h.Class("button quiet"), r.on("remove"), h.Aria("label", "Remove "+r.File), g.Text("Remove"))),
		body)
}

func (r *row) summary() string {
	d := r.described
	if d == nil {
		if r.reading.Active() {
			return "Reading…"
		}
		return ""
	}
	parts := []string{strings.ToUpper(d.Format), problem.Count(len(d.Channels), "channel")}
	low, high := d.Channels[0].Rate, d.Channels[0].Rate
	for _, channel := range d.Channels {
		low, high = min(low, channel.Rate), max(high, channel.Rate)
	}
	switch {
	case high == 0:
		parts = append(parts, problem.Count(d.Channels[0].Samples, "sample"))
	case low < high:
		parts = append(parts, fmt.Sprintf("%.5g to %.5g Hz", low, high))
	case d.RateEstimated:
		parts = append(parts, fmt.Sprintf("%.5g Hz by its timestamps", low))
	default:
		parts = append(parts, fmt.Sprintf("%.5g Hz", low))
	}
	if d.Seconds > 0 {
		parts = append(parts, chart.Short(d.Seconds)+" s")
	}
	for i, count := range []int{d.Epochs, len(d.Events), d.Gaps} {
		if count > 0 {
			parts = append(parts, problem.Count(count, []string{"epoch", "event", "gap"}[i]))
		}
	}
	return strings.Join(parts, " · ")
}

// yieldView says how many windows a recording gives, and what is left out of it.
func (a *App) yieldView(r *row) g.Node {
	usable := slices.DeleteFunc(slices.Clone(a.rows), func(other *row) bool { return other.fault != nil })
	at, survey := slices.Index(usable, r), a.planning.survey
	if survey == nil || at < 0 || at >= len(survey.Recordings) || survey.Recordings[at].Spec.Recording.File != r.File {
		return nil
	}
	index := survey.Recordings[at].Index
	words := problem.Count(len(index.Windows), "window") + " in " + problem.Count(len(index.Trials), "trial")
	if dropped := result.DroppedWords(index.Dropped); dropped != "" {
		words += ". Left out: " + dropped
	}
	return h.P(h.Class("note yield"), g.Text(words+"."))
}

func (a *App) rowFields(r *row, classes []string) g.Node {
	subject := "1"
	if r.namesSubjects() {
		subject = "from the file"
	}
	return g.Group{
		ui.Field("Subject", "", ui.TextInput(string(r.Subject), subject, r.on("subject"))),
		ui.Field("Classes from", "", ui.Select(r.sourceChoice(), a.sourceChoices(r), r.on("source"))),
		g.If(r.source == fromWholeFile, ui.Field("Class", "", h.Span(h.Class("with-dot"), swatch(classes, string(r.Label)), ui.TextInput(string(r.Label), "such as rest", r.on("label"))))),
	}
}

func (r *row) sourceChoice() string {
	switch {
	case r.source != fromOwnLabels:
		return r.source
	case r.Labels != "":
		return labelsFilePrefix + r.Labels
	case r.described != nil && r.described.LabelColumn != "":
		return columnPrefix + r.described.LabelColumn
	}
	return fromOwnLabels
}

func (a *App) sourceChoices(r *row) []ui.Choice {
	choices := []ui.Choice{{Value: fromWholeFile, Text: "Whole file"}}
	d := r.described
	if d == nil {
		return choices
	}
	if len(d.Events) > 0 {
		choices = append(choices, ui.Choice{Value: fromEvents, Text: "Events"})
	}
	if len(d.Trials) > 0 && d.LabelColumn == "" && r.Labels == "" {
		choices = append(choices, ui.Choice{Value: fromOwnLabels, Text: "Its own labels"})
	}
	columns := slices.Clone(d.LabelColumns)
	if d.LabelColumn != "" && !slices.Contains(columns, d.LabelColumn) {
		columns = append(columns, d.LabelColumn)
	}
	for _, column := range columns {
		choices = append(choices, ui.Choice{Value: columnPrefix + column, Text: "Column " + column})
	}
	if r.Labels != "" {
		choices = append(choices, ui.Choice{Value: labelsFilePrefix + r.Labels, Text: "File " + r.Labels})
	}
	for _, other := range a.rows {
		if other != r && !other.absent && (other.described == nil || len(other.described.Channels) == 1) {
			choices = append(choices, ui.Choice{Value: labelsFilePrefix + other.File, Text: "File " + other.File})
		}
	}
	return choices
}

// rateQuestion stays once it is answered, so that the field does not vanish under the user's hand.
func (a *App) rateQuestion(r *row) g.Node {
	if !r.lacksRate() && r.Rate == 0 {
		return nil
	}
	others := r.Rate > 0 && slices.ContainsFunc(a.readable(), (*row).lacksRate)
	return h.Div(h.ID("ask-"+strconv.Itoa(r.id)), h.Class("question"),
		g.If(r.lacksRate(), ui.Warning(problem.Warn("missing-rate", "The file does not say how many samples a second it holds. Give its sampling rate."))),
		ui.Field("Sampling rate (Hz)", "", ui.NumberInput(r.Rate, "such as 256", r.on("rate"))),
		g.If(others, ui.Button("", "Use it for the other files too", "row.rate-for-all", strconv.Itoa(r.id))))
}

// readingView holds the settings that few files need.
func (a *App) readingView(r *row, open bool) g.Node {
	fields := g.Group{
		ui.Field("From (s)", "", ui.NumberInput(r.From, "the start", r.on("from"))),
		ui.Field("To (s)", "", ui.NumberInput(r.To, "the end", r.on("to"))),
		ui.Field("Session", "", ui.TextInput(string(r.Session), "none", r.on("session"))),
		ui.Field("Role", "Roles make a fixed [test set] in place of folds.",
			ui.Select(r.Role, []ui.Choice{{Text: "None"}, {Value: study.Train, Text: "Train"}, {Value: study.Test, Text: "Test"}}, r.on("role"))),
	}
	d := r.described
	if d != nil && d.RateEstimated && r.Rate == 0 {
		fields = append(fields, ui.Field("Sampling rate (Hz)", "", ui.NumberInput(0, chart.Short(d.Channels[0].Rate), r.on("rate"))))
	}
	if d != nil && len(d.Variables) > 1 {
		fields = append(fields, ui.Field("Variable or stream", "", ui.Select(d.Variable, ui.Choices(d.Variables...), r.on("variable"))))
		open = open || slices.ContainsFunc(d.Warnings, isGuess)
	} else if d == nil {
		fields = append(fields, ui.Field("Variable or stream", "", ui.TextInput(r.Variable, "best guess", r.on("variable"))))
	}
	if d == nil || !selfDescribing(d.Format) {
		fields = append(fields, r.tableFields())
		open = open || d != nil && slices.ContainsFunc(d.Warnings, isGuess)
	}
	return h.Details(h.ID("more-"+strconv.Itoa(r.id)), g.If(open, g.Attr("open")), h.Summary(g.Text("Span, session and reading")), ui.Div("form", fields))
}

func isGuess(w problem.Warning) bool {
	return strings.HasSuffix(w.Code, "-assumed")
}

// selfDescribing formats state their layout and units, so that there is nothing to ask.
func selfDescribing(format string) bool {
	return slices.Contains([]string{"edf", "bdf", "gdf", "brainvision", "fif", "eeglab"}, format)
}

func (r *row) tableFields() g.Node {
	kind := r.Kind
	if kind == study.Signal {
		kind = ""
	}
	return g.Group{
		ui.Field("Channels are in", "", ui.Select(r.Layout, []ui.Choice{
			{Text: "Best guess"}, {Value: "columns", Text: "Columns"}, {Value: "rows", Text: "Rows"}, {Value: "trials", Text: "One trial a row"},
		}, r.on("layout"))),
		g.If(r.Layout == "trials", ui.Field("Channels in each row", "", ui.NumberInput(float64(r.TrialChannels), "such as 6", r.on("trial_channels")))),
		ui.Field("Unit", "", ui.Select(r.Unit, []ui.Choice{{Text: "As stated, or µV"}, {Value: "uV", Text: "µV"}, {Value: "mV", Text: "mV"}, {Value: "V", Text: "V"}}, r.on("unit"))),
		ui.Field("Label column", "", h.Input(h.Type("text"), h.Value(r.LabelColumn.String()), h.Placeholder("name or position"), r.on("label_column"))),
		ui.Field("It holds", "", ui.Select(kind, []ui.Choice{{Text: "Signals"}, {Value: study.FeatureTable, Text: "Precomputed features"}}, r.on("kind"))),
	}
}
