// Package cli is the command line. Results go to standard output; progress and warnings go to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/alecthomas/kong"

	"mindprism/internal/core/decompose"
	"mindprism/internal/core/document"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/study"
	"mindprism/internal/core/view"
)

const (
	exitInput       = 1
	exitCall        = 2
	exitInterrupted = 130
)

type commands struct {
	Serve     serveCommand     `cmd:"" help:"Serve the app on this machine."`
	Inspect   inspectCommand   `cmd:"" help:"Say what a recording holds."`
	Decompose decomposeCommand `cmd:"" help:"Take one channel apart, and print its components as CSV."`
	Features  featuresCommand  `cmd:"" help:"Print a study's features as CSV, one row for each window."`
	Run       runCommand       `cmd:"" help:"Run a study, and say how well its classes can be told apart."`
	Train     trainCommand     `cmd:"" help:"Train on all of a study's windows, and save the model."`
	Predict   predictCommand   `cmd:"" help:"Label a recording with a model, window by window."`
	Merge     mergeCommand     `cmd:"" help:"Join the results of single subjects into the whole study's."`
	Compare   compareCommand   `cmd:"" help:"Rank methods over subjects or cases, and test the differences."`
}

const description = `Mindprism tells mental tasks apart from EEG, and says how well that really works.

Examples:

  mindprism serve
  mindprism inspect rest.edf
  mindprism run rest=rest.edf arithmetic=sums.edf
  mindprism run study.json --json`

// console is what a command talks to.
type console struct {
	ctx      context.Context
	out, err io.Writer
}

// wrongCall is a fault in the arguments themselves.
type wrongCall struct{ error }

// helpShown ends parsing early, in place of kong's own exit.
type helpShown struct{}

// Main runs a command and returns its exit status.
func Main(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &console{ctx, stdout, stderr}
	if len(args) == 0 {
		c.out = stderr
		_ = c.dispatch([]string{"--help"})
		return exitCall
	}
	err := c.dispatch(args)
	if call, ok := errors.AsType[wrongCall](err); ok {
		c.say("mindprism: %s\nRun it with --help for its flags and examples.", plain(call.Error()))
		return exitCall
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		c.say("mindprism: stopped.")
		return exitInterrupted
	}
	fault := problem.From(err)
	c.say("mindprism: %s%s", plain(fault.Error()), hint(args[0], fault.Field))
	return exitInput
}

func (c *console) dispatch(args []string) (err error) {
	defer func() {
		if fault := recover(); fault != nil && fault != (helpShown{}) {
			panic(fault)
		}
	}()
	parser := kong.Must(&commands{}, kong.Name("mindprism"), kong.Description(description), kong.Writers(c.out, c.err),
		kong.Exit(func(int) { panic(helpShown{}) }), kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}), choices())
	call, err := parser.Parse(args)
	if err != nil {
		return wrongCall{err}
	}
	return call.Run(c)
}

// choices lets flags and help read the same tables as the app.
func choices() kong.Vars {
	var recipes, views []string
	for _, recipe := range study.Recipes() {
		recipes = append(recipes, recipe.Name)
	}
	for _, v := range view.All() {
		views = append(views, v.Name)
	}
	return kong.Vars{
		"recipes": strings.Join(recipes, ", "), "views": strings.Join(views, ", "), "learners": strings.Join(learnerNames(), ", "),
		"splits": strings.Join(study.Splits(), ", "), "methods": strings.Join(decompose.Methods(), ", "),
	}
}

// hint names the flag or study field that mends a fault.
func hint(command, field string) string {
	readsOneFile := command == "inspect" || command == "decompose" || command == "predict"
	flag := "--" + strings.ReplaceAll(field[strings.LastIndex(field, ".")+1:], "_", "-")
	switch field {
	case "":
		return ""
	case "rate", "label_column", "layout", "trial_channels", "variable", "unit", "from", "to":
		if readsOneFile {
			return fmt.Sprintf(" (See %s.)", flag)
		}
		fallthrough
	case "channels", "resample", "window", "views", "validation.split", "validation.folds":
		if !readsOneFile {
			return fmt.Sprintf(" (See %s, or %q in a study file.)", flag, field)
		}
	}
	if readsOneFile {
		return ""
	}
	return fmt.Sprintf(" (See %q in a study file.)", field)
}

// say writes a line to standard error, where a failure has nowhere to be reported.
func (c *console) say(format string, args ...any) {
	_, _ = fmt.Fprintf(c.err, format+"\n", args...)
}

func (c *console) warn(warnings []problem.Warning) {
	for _, warning := range warnings {
		c.say("warning (%s): %s", warning.Code, plain(warning.Message))
	}
}

func (c *console) printJSON(value any) error {
	encoded, err := document.Write(value)
	if err == nil {
		_, err = c.out.Write(encoded)
	}
	return err
}

// plain keeps a user's text from steering the terminal.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
