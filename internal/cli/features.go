package cli

import (
	"mindprism/internal/core/result"
	"mindprism/internal/core/sheet"
)

type featuresCommand struct {
	Study studyFlags `embed:""`
}

func (*featuresCommand) Help() string {
	return `The columns are file, subject, label, trial and start (seconds), then features named like emd.C3.imf2.rms.

Examples:

  mindprism features study.json > features.csv
  mindprism features rest=rest.edf --views dwt,emd --channels C3,C4`
}

func (f *featuresCommand) Run(c *console) error {
	s, folder, err := f.Study.load()
	if err != nil {
		return err
	}
	engine, survey, err := f.Study.survey(c, &s, folder)
	if err != nil {
		return err
	}
	c.warn(survey.Warnings)
	for _, data := range survey.Data() {
		if dropped := result.DroppedWords(data.Dropped); dropped != "" {
			c.say("%s: left out %s.", sheet.Plain(data.File), dropped)
		}
	}
	clearProgress := c.showProgress(engine)
	table, err := engine.Features(c.ctx, survey)
	clearProgress()
	if err != nil {
		return err
	}
	return table.WriteCSV(c.out)
}
