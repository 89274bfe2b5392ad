package app

import (
	g "maragu.dev/gomponents"

	"mindprism/internal/app/ui"
)

// teaching is the state of the Views and Learn screens.
type teaching struct{}

// refreshTeaching follows a change of screen, topic, workspace or plan.
func (a *App) refreshTeaching() {}

func (a *App) editViews(ui.Message) {}

func (a *App) editLesson(ui.Message) {}

func (a *App) viewsView() g.Node { return ui.Heading("Views", "") }

func (a *App) learnView() g.Node { return ui.Heading("Learn", "") }
