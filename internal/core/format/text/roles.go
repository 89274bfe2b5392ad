package text

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"mindprism/internal/core/eeg"
	"mindprism/internal/core/format/source"
	"mindprism/internal/core/problem"
)

// role is what a column is for.
type role int

const (
	channel role = iota
	ignored
	index
	clock
	label
	marker
	subject
	session
	trial
	// remark is any other text. It could hold labels.
	remark
)

var roleNames = []struct {
	role  role
	names string
}{
	{clock, "time times timestamp timestamps t s sec secs second seconds ms msec millis milliseconds datetime date elapsed " +
		"timems timesec unixtime zeit temps tiempo tempo tijd"},
	{index, "index idx sample samples sampleindex samplenumber sampleno sampleid samplecount n no nr row id counter count packet frame unnamed"},
	{label, "label labels class classes classlabel classid task condition target state mentalstate mentaltask category activity stage eyedetection"},
	{marker, "marker markers markerchannel markervalueint trigger triggers trig event events eventid eventcode eventtype " +
		"stim stimulus sti status annotation annotations elements"},
	{subject, "subject subjectid subj participant participantid"},
	{session, "session sessionid"},
	{trial, "trial trialid trialnumber epoch run block"},
	{ignored, "markerindex markertype eventdate eventduration notused"},
}

// plain reduces a name to its lower-case letters.
func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' || !isAlphanumeric(r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func roleOfName(name string) role {
	word := plain(name)
	// Digits are part of short names: T3 and S1 are channels.
	if len(word) < 3 && len(word) != len(name) && strings.ContainsAny(name, "0123456789") || word == "" {
		return channel
	}
	for _, entry := range roleNames {
		if strings.Contains(" "+entry.names+" ", " "+word+" ") {
			return entry.role
		}
	}
	return channel
}

// column gathers one column of a table.
type column struct {
	heading
	position int
	role     role
	// wall says that a clock is written as times of day.
	wall   bool
	values []float64
	runs   source.Runs
	// lastCell spares decoding a text that has not changed.
	lastCell []byte
}

// title names a column in the way that the option for the label column takes.
func (c *column) title() string {
	if c.name == "" {
		return strconv.Itoa(c.position + 1)
	}
	return c.name
}

// numbers returns the sampled numbers of a column.
func (t *table) numbers(position int) []float64 {
	var values []float64
	for _, r := range t.sample {
		if value, ok := t.notation.parse(r.cell(position)); ok && !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

// shareOfSteps is the share of a column's steps that pass a test, or 0 if there are too few to tell.
func (t *table) shareOfSteps(position int, test func(from, to float64) bool) float64 {
	values, passed := t.numbers(position), 0
	for i := 1; i < len(values); i++ {
		if test(values[i-1], values[i]) {
			passed++
		}
	}
	if len(values) < 3 {
		return 0
	}
	return float64(passed) / float64(len(values)-1)
}

func (t *table) isCounter(position int) bool {
	return t.shareOfSteps(position, func(from, to float64) bool { return to == from+1 && to == math.Trunc(to) }) >= 0.9
}

// isRising is true of a column that advances and hardly ever goes back.
func (t *table) isRising(position int) bool {
	return t.shareOfSteps(position, func(from, to float64) bool { return to >= from }) >= 0.9 &&
		t.shareOfSteps(position, func(from, to float64) bool { return to > from }) > 0
}

// looksLikeTime is stricter, for a column with no name to go by: even steps in the first column, or Unix time in any.
func (t *table) looksLikeTime(position int) bool {
	values := t.numbers(position)
	if len(values) < 4 {
		return false
	}
	if last := values[len(values)-1]; (last > 9e8 && last < 4e9 || last > 9e11 && last < 4e12) && t.isRising(position) {
		return true
	}
	steps := make([]float64, len(values)-1)
	for i := range steps {
		steps[i] = values[i+1] - values[i]
	}
	slices.Sort(steps)
	usual := steps[len(steps)/2]
	even := steps[len(steps)/20] > 0.45*usual && steps[len(steps)-1-len(steps)/20] < 2.1*usual
	return usual > 0 && (even || len(steps) >= 500 && steps[len(steps)/100] > 0)
}

// contentRole says what the sampled cells of a column are: numbers, times of day, other text or nothing.
func (t *table) contentRole(position int) role {
	numbers, clocks, words := 0, 0, 0
	for _, r := range t.sample {
		cell := r.cell(position)
		if isNumber(cell) {
			numbers++
		} else if _, ok := parseClock(cell); ok {
			clocks++
		} else if !isMissing(cell) {
			words++
		}
	}
	switch {
	case clocks > numbers+words:
		return clock
	case words+clocks > numbers:
		return remark
	case numbers == 0:
		return ignored
	}
	return channel
}

// assignRoles decides what each column is from its name and its sampled cells.
func (t *table) assignRoles(headings []heading, options source.Options) []column {
	columns := make([]column, len(headings))
	if headings == nil {
		columns = make([]column, t.width)
	}
	for i := range columns {
		c := &columns[i]
		if c.position = i; headings != nil {
			c.heading = headings[i]
		}
		content := t.contentRole(i)
		c.role, c.wall = t.roleOf(c, content, columns[:i], options), content == clock
	}
	// pandas numbers unnamed columns from 0, which would clash with positions.
	if first := slices.IndexFunc(columns, func(c column) bool { return c.role == channel }); first >= 0 && columns[first].name == "0" {
		for i := range columns {
			if leadingDigits(columns[i].name) == len(columns[i].name) {
				columns[i].name = ""
			}
		}
	}
	return columns
}

func (t *table) roleOf(c *column, content role, before []column, options source.Options) role {
	named, word := roleOfName(c.name), plain(c.name)
	switch {
	case content == clock:
		return clock
	case word == "y" && !slices.ContainsFunc(before, func(c column) bool { return strings.EqualFold(c.name, "x") }) && isCodes(t.numbers(c.position)) && len(c.name) == 1:
		return label
	case named == clock && content == channel && len(word) < 3 && len(t.sample) > 2 && !t.isRising(c.position):
		return channel
	case named == index && content == channel && !isWhole(t.numbers(c.position)):
		return channel
	case (named == clock || named == index) && content != channel:
		return ignored
	case named != channel:
		return named
	case content == ignored && c.name != "":
		// A named channel may be missing at first. If it stays so it is dropped later.
		return channel
	case content != channel:
		return content
	case (strings.Contains(word, "time") || timeUnit(c.unit) > 0) && t.isRising(c.position):
		return clock
	}
	return t.roleOfNumbers(c, before, options)
}

// roleOfNumbers finds counters and times by their values, among the leading columns or as Unix time.
func (t *table) roleOfNumbers(c *column, before []column, options source.Options) role {
	leading := !slices.ContainsFunc(before, func(c column) bool { return c.role != index && c.role != ignored })
	_, _, electrode := eeg.Position(c.name)
	_, voltage := eeg.ToMicrovolts(c.unit)
	switch {
	case electrode || voltage || c.position == t.width-1 && leading:
		return channel
	case leading && t.isCounter(c.position) && (c.name == "" || c.name == "#" || len(t.sample) >= 50 && !options.Features):
		return index
	case options.Features:
		return channel
	case (leading && (c.name == "" || len(t.sample) >= 50) || c.name == "" && t.numbers(c.position)[0] > 9e8) && t.looksLikeTime(c.position):
		return clock
	}
	return channel
}

func isWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) })
}

// isCodes is true of a few whole numbers that mostly repeat, as labels do and signals do not.
func isCodes(values []float64) bool {
	var seen []float64
	changes := 0
	for i, value := range values {
		if i > 0 && value == values[i-1] {
			continue
		}
		if changes++; !slices.Contains(seen, value) {
			seen = append(seen, value)
		}
		if value != math.Trunc(value) || len(seen) > 32 || changes > len(values)/8+1 {
			return false
		}
	}
	return true
}

// chooseLabel gives the label role to the column that was asked for, or else to the first one named like a label.
func chooseLabel(columns []column, wanted string) error {
	chosen := slices.IndexFunc(columns, func(c column) bool { return c.role == label })
	if wanted = strings.TrimSpace(wanted); wanted != "" {
		chosen = slices.IndexFunc(columns, func(c column) bool { return strings.EqualFold(c.name, wanted) })
		if position, err := strconv.Atoi(wanted); chosen < 0 && err == nil && position >= 1 && position <= len(columns) {
			chosen = position - 1
		}
		if chosen < 0 {
			return problem.New("no-such-column", "there is no column %q among the %d in the file", wanted, len(columns)).
				Fix("Give the label column's name as in the header, or its position from 1 to %d.", len(columns)).Set("label_column")
		}
	}
	for i := range columns {
		if i == chosen {
			columns[i].role = label
		} else if columns[i].role == label {
			columns[i].role = remark
		}
	}
	return nil
}
