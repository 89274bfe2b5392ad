package decompose

const (
	// plateauStep is the largest step that counts as level in a signal of unit variance, so rounding makes no extrema.
	plateauStep = 1e-10
	// sdLimit ends sifting under StopSD (Huang et al. 1998 suggest 0.2 to 0.3), and sdSifts bounds it.
	sdLimit = 0.2
	sdSifts = 100
)

// sifter draws one intrinsic mode function at a time out of a signal (Huang et al. 1998).
type sifter struct {
	sifts        int
	bySD         bool
	upper, lower envelope
	// places says, for each sample, which piece of each envelope lies over it.
	places []place
}

type place struct{ upper, lower int32 }

func newSifter(samples int, o Options) *sifter {
	s := &sifter{sifts: o.Sifts, upper: newEnvelope(samples, 1), lower: newEnvelope(samples, -1), places: make([]place, samples)}
	if o.Stop == StopSD {
		s.sifts, s.bySD = sdSifts, true
	}
	return s
}

// firstMode writes the fastest oscillation in x. Where x has none, it writes zeros and returns false.
func (s *sifter) firstMode(mode, x []float64) bool {
	if !s.findExtrema(x) {
		clear(mode)
		return false
	}
	copy(mode, x)
	for sift := 1; ; sift++ {
		s.upper.fit(mode)
		s.lower.fit(mode)
		var before float64
		if s.bySD {
			before = energy(mode)
		}
		change := s.subtractMean(mode)
		if sift == s.sifts || change < sdLimit*before || !s.findExtrema(mode) {
			return true
		}
	}
}

func energy(x []float64) float64 {
	var sum float64
	for _, v := range x {
		sum += v * v
	}
	return sum
}

// findExtrema reports whether x has both a maximum and a minimum between its ends.
func (s *sifter) findExtrema(x []float64) bool {
	if !s.findSharpExtrema(x) {
		s.findPlateaus(x)
	}
	return s.upper.extrema > 0 && s.lower.extrema > 0
}

// findSharpExtrema has no branch on the data. It returns false if x has a plateau, and is then wrong.
func (s *sifter) findSharpExtrema(x []float64) bool {
	maxima, minima, places := s.upper.at[1:], s.lower.at[1:], s.places[:len(x)]
	var highs, lows int
	previous := x[1]
	step := previous - x[0]
	rose, steep := bit(step > 0), bit(step*step > plateauStep*plateauStep)
	for i := 2; i < len(x); i++ {
		step, previous = x[i]-previous, x[i]
		rises := bit(step > 0)
		steep &= bit(step*step > plateauStep*plateauStep)
		maxima[highs], minima[lows] = i-1, i-1
		highs += rose &^ rises
		lows += rises &^ rose
		places[i] = place{int32(highs), int32(lows)}
		rose = rises
	}
	s.upper.extrema, s.lower.extrema = highs, lows
	return steep == 1
}

// findPlateaus counts a level run as one extremum, at its middle.
func (s *sifter) findPlateaus(x []float64) {
	s.upper.extrema, s.lower.extrema = 0, 0
	var heading, start int
	for i := 1; i < len(x); i++ {
		step := x[i] - x[i-1]
		direction := bit(step > plateauStep) - bit(step < -plateauStep)
		if direction == 0 {
			continue
		}
		if direction == -heading {
			e := &s.upper
			if heading < 0 {
				e = &s.lower
			}
			e.extrema++
			e.at[e.extrema] = (start + i - 1) / 2
		}
		heading, start = direction, i
	}
	var p place
	for i := range x {
		if int(p.upper) < s.upper.extrema && i > s.upper.at[p.upper+1] {
			p.upper++
		}
		if int(p.lower) < s.lower.extrema && i > s.lower.at[p.lower+1] {
			p.lower++
		}
		s.places[i] = p
	}
}

// subtractMean takes the mean of the two envelopes from x, and returns that mean's energy.
func (s *sifter) subtractMean(x []float64) float64 {
	upper, lower, places := s.upper.pieces, s.lower.pieces, s.places[:len(x)]
	var time, change float64
	for i, p := range places {
		u, l := &upper[p.upper], &lower[p.lower]
		a, b := time-u.start, time-l.start
		mean := 0.5 * (u.c0 + a*(u.c1+a*(u.c2+a*u.c3)) + l.c0 + b*(l.c1+b*(l.c2+b*l.c3)))
		x[i] -= mean
		change += mean * mean
		time++
	}
	return change
}

// bit compiles to a flag, not a branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
