// Package app is the page's state, the messages that change it, and the HTML that shows it.
// It knows the browser only through Host, so it runs natively too.
package app

import (
	"strings"

	"mindprism/internal/app/example"
	"mindprism/internal/app/ui"
	"mindprism/internal/app/work"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/run"
)

// Host is what the app needs of the place where it runs. Methods that wait are never called with the state locked.
type Host interface {
	run.Pool
	// Redraw asks for Regions to be called soon.
	Redraw()
	// SetAddress changes the part after "#", as a new step in the history or in place.
	SetAddress(address string, push bool)
	Download(name string, data []byte)

	// SetFiles replaces the files that jobs can open.
	SetFiles(files map[string]File)
	NewFile(name string, data []byte) File
	// ReadFile waits for up to limit bytes of a file.
	ReadFile(file File, limit int) ([]byte, error)
	// Fetch waits for one of the site's own files.
	Fetch(path string) ([]byte, error)

	// Stored returns all that Store has kept. Storing nothing under a key removes it.
	Stored() (map[string]string, error)
	Store(key, value string) error
	// KeptFiles, KeepFiles and Forget wait.
	KeptFiles() ([]File, error)
	KeepFiles(files []File) error
	Forget() error
}

// File is a dropped file. Only the host can open its handle.
type File struct {
	Name           string
	Size, Modified int64
	Handle         any
}

// App is the whole state of the page.
type App struct {
	host     Host
	loop     work.Loop
	examples []example.Example
	// mainIsStale is false while only the progress has moved, which happens many times a second.
	mainIsStale bool

	screen, topic string
	notices       []*problem.Error
	// workspace is the one on show: own, or an example's.
	*workspace
	own *workspace

	planning  planning
	running   running
	viewer    viewer
	history   history
	compare   comparing
	storage   storage
	teaching  teaching
	labelling labelling
}

// New returns the app on its first screen. It offers the simulated examples and the bundled ones.
func New(host Host, bundled []string) *App {
	a := &App{host: host, examples: example.Offered(bundled), screen: "start", own: newWorkspace(), mainIsStale: true}
	a.workspace = a.own
	a.loop.Changed = func() {
		a.mainIsStale = true
		a.host.Redraw()
	}
	return a
}

// Start restores what the browser kept, and opens an address.
func (a *App) Start(address string) {
	a.loop.Update(func() {
		a.restore()
		a.open(address)
	})
}

// Send handles a message from a control.
func (a *App) Send(m ui.Message) {
	a.loop.Update(func() {
		group, action, _ := strings.Cut(m.Action, ".")
		m.Action = action
		if handle := a.handlers()[group]; handle != nil {
			handle(m)
		}
	})
}

// handlers is the table of messages, by the part of their action before the dot.
func (a *App) handlers() map[string]func(ui.Message) {
	return map[string]func(ui.Message){
		"address":  func(m ui.Message) { a.open(m.Value) },
		"dismiss":  func(ui.Message) { a.notices, a.storage.message = nil, "" },
		"example":  func(m ui.Message) { a.openExample(m.Arg) },
		"own":      func(ui.Message) { a.useOwn(); a.show("data") },
		"row":      a.editRow,
		"labels":   a.editLabels,
		"channels": a.editChannels,
		"viewer":   a.moveViewer,
		"setting":  a.editSetting,
		"run":      a.controlRun,
		"results":  a.browseResults,
		"save":     a.save,
		"compare":  a.editComparison,
		"storage":  a.editStorage,
		"label":    a.editLabelling,
		"views":    a.editViews,
		"learn":    a.editLesson,
	}
}

// Regions returns the HTML of each part of the page that may have changed, by its id.
func (a *App) Regions() map[string]string {
	regions := map[string]string{}
	a.loop.Read(func() {
		regions["status"] = ui.Render(a.statusView())
		if a.mainIsStale {
			regions["steps"] = ui.Render(a.stepsView())
			regions["screen"] = ui.Render(a.screenView())
			regions["keeping"] = ui.Render(a.storageView())
		}
		a.mainIsStale = false
	})
	return regions
}

// Busy reports whether the app is waiting for anything.
func (a *App) Busy() (busy bool) {
	a.loop.Read(func() { busy = a.loop.Busy() })
	return busy
}

func (a *App) notify(err error) {
	fault := problem.From(err)
	for _, shown := range a.notices {
		if *shown == *fault {
			return
		}
	}
	a.notices = append(a.notices, fault)
}

func (a *App) engine() *run.Engine { return &run.Engine{Pool: a.host, Cache: a.cache} }
