package app

import (
	"fmt"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"mindprism/internal/app/report"
	"mindprism/internal/app/ui"
	"mindprism/internal/core/result"
)

func (a *App) resultsView() g.Node {
	r := a.onShow()
	switch {
	case r == nil && a.running.active():
		return g.Group{ui.Heading("Results", "Working. Each result appears here as soon as it is ready."), a.exampleBanner(), ui.Div("pair waiting", ui.Div("card"), ui.Div("card"))}
	case r == nil && len(a.rows) > 0:
		return g.Group{ui.Heading("Results", "Nothing has finished yet. Your recordings and settings are as you left them."),
			ui.Div("actions", ui.Button("primary", "Run", "run.start", "", h.ID("run")), ui.Link("", "Data", "data"), ui.Link("", "Method", "method"))}
	case r == nil:
		return emptyView("Results", "Nothing has been run yet.")
	}
	page := report.Page{Result: r, Entry: max(0, min(a.history.entry, len(r.Results)-1)), Metric: a.history.metric, Partial: a.running.partial != nil}
	return g.Group{
		ui.Heading("Results", "", a.runPicker()),
		g.If(page.Partial && !a.running.active(), h.Div(h.Class("notice warning"), h.Data("code", "stopped"),
			h.P(g.Text("This run was stopped early, so these results are incomplete. Your recordings and settings are as you left them.")), ui.Button("", "Run again", "run.start", "", h.ID("run")))),
		page.View(),
		g.If(!page.Partial, a.downloadsView()),
	}
}

func (run *finished) name(position int) string {
	return fmt.Sprintf("%d. %s: %s, %.0f%%", position+1, run.Title, run.Result.Study.Recipe, 100*run.Result.Summary.BalancedAccuracy)
}

func (a *App) runPicker() g.Node {
	history := &a.history
	if a.running.active() || len(history.runs) == 0 || len(history.runs) == 1 && a.running.partial == nil {
		return nil
	}
	var choices []ui.Choice
	value := history.shown.key
	if a.running.partial != nil {
		choices, value = []ui.Choice{{Text: "The run that was stopped"}}, ""
	}
	for i, run := range history.runs {
		choices = append(choices, ui.Choice{Value: run.key, Text: run.name(i)})
	}
	return ui.Field("Run", "", ui.Select(value, choices, ui.On("results.run", ""), h.ID("pick-run")))
}

// isCurrent reports whether a result came from the study as it now stands, whose files are then at hand.
func (a *App) isCurrent(r *result.Result) bool {
	return a.planning.plan != nil && !a.planning.slot.Active() && differences(r.Study, a.planning.plan.Study) == "" &&
		fmt.Sprint(r.Study.Recordings) == fmt.Sprint(a.planning.plan.Study.Recordings)
}

func (a *App) downloadsView() g.Node {
	save := func(text, what string) g.Node { return ui.Button("", text, "save."+what, "", h.ID("save-"+what)) }
	return ui.Card("Downloads",
		ui.Div("actions", save("Result (JSON)", "result"), save("Scores (CSV)", "scores"), save("Study file (JSON)", "study"),
			g.If(a.example != nil && a.isCurrent(a.onShow()), h.Button(h.Type("button"), h.Class("button"), h.ID("copy-link"), h.Data("copy", ""), g.Text("Copy a link")))),
		ui.Note("A result file opens here again when you drop it. Saved beside the recordings, the study file gives the same result with “mindprism run study.json”."))
}
