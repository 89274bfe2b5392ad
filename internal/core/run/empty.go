package run

import (
	"cmp"
	"slices"

	"mindprism/internal/core/eeg"
	"mindprism/internal/core/prepare"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/result"
)

// whyEmpty returns nil for a recording that has windows.
func (s *Survey) whyEmpty(r *Surveyed) *problem.Error {
	if len(r.Windows) > 0 || r.Missed != nil {
		return r.Missed
	}
	return problem.New("too-few-windows", "it gives no window of %g s (%s)", s.Study.Window, cmp.Or(result.DroppedWords(r.Dropped), "no trial lies inside its span")).
		Fix("Use a shorter window, a longer span or a higher amplitude limit, or remove the file.").Set("window").In(r.Spec.Recording.File)
}

func (s *Survey) emptyWarning(r *Surveyed) []problem.Warning {
	fault := s.whyEmpty(r)
	if fault == nil {
		return nil
	}
	return []problem.Warning{problem.Warn("no-windows", "It was left out, since %s. %s", fault.Cause, fault.Remedy)}
}

// setAsideEmpty goes on without the recordings that gave no window. It refuses where that would leave nothing
// to report on, or would score a subject on fewer classes than the study names.
func (s *Survey) setAsideEmpty(only string) error {
	all := s.Recordings
	s.Recordings = nil
	for _, r := range all {
		if len(r.Windows) == 0 {
			s.empty = append(s.empty, r)
		} else {
			s.Recordings = append(s.Recordings, r)
		}
	}
	for _, r := range s.empty {
		subject, class := cmp.Or(string(r.Spec.Recording.Subject), prepare.OnlySubject), string(r.Spec.Recording.Label)
		remains := s.hasTrial(subject, "")
		if len(s.Recordings) == 0 || subject == only && !remains || remains && !s.hasTrial(subject, class) {
			return s.whyEmpty(&r)
		}
	}
	return nil
}

// hasTrial looks for a subject's trial of a class, or of any class if that is empty.
func (s *Survey) hasTrial(subject, class string) bool {
	return slices.ContainsFunc(s.Recordings, func(r Surveyed) bool {
		return slices.ContainsFunc(r.Trials, func(t eeg.Trial) bool { return t.Subject == subject && (class == "" || t.Label == class) })
	})
}
