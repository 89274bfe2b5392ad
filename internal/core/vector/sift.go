package vector

import "math"

// plateauStep is the largest step that counts as level in a signal of unit variance, so rounding makes no extrema.
const plateauStep = 1e-10

// Sifter draws intrinsic mode functions out of signals of one length and about unit variance (Huang et al. 1998).
// It owns its scratch space.
type Sifter struct {
	samples, sifts int
	limit          float64
	upper, lower   envelope
	// places counts the extrema before each sample.
	places []place
	before []float64
	lanes  groupSifter
}

type place struct{ upper, lower int32 }

// groupSifter is FirstModes for up to Lanes signals.
type groupSifter interface {
	firstModes(modes, signals []float64)
}

// NewSifter plans for at least 3 samples. It sifts each mode the given number of times, or until a sift
// changes it by less than limit times its energy.
func NewSifter(samples, sifts int, limit float64) *Sifter {
	s := &Sifter{
		samples: samples, sifts: sifts, limit: limit, upper: newEnvelope(samples, 1), lower: newEnvelope(samples, -1),
		places: make([]place, samples+1), before: make([]float64, samples),
	}
	s.lanes = newLaneSifter(s)
	return s
}

// Width is how many signals FirstModes sifts at once.
func (s *Sifter) Width() int {
	if s.lanes == nil {
		return 1
	}
	return Lanes()
}

// FirstModes writes the fastest oscillation in each of the signals, which lie end to end, or zeros where there is none.
func (s *Sifter) FirstModes(modes, signals []float64) {
	n, width := s.samples, s.Width()
	for len(signals) > 0 {
		size := min(len(signals), width*n)
		if size > n {
			s.lanes.firstModes(modes[:size], signals[:size])
		} else {
			s.firstMode(modes[:n], signals[:n])
		}
		modes, signals = modes[size:], signals[size:]
	}
}

func (s *Sifter) firstMode(mode, x []float64) {
	copy(mode, x)
	for sift := range s.sifts {
		if !s.sift(mode, sift) {
			return
		}
	}
}

// sift takes the mean of the envelopes from mode, and reports whether to go on.
func (s *Sifter) sift(mode []float64, done int) bool {
	if !s.Oscillates(mode) {
		if done == 0 {
			clear(mode)
		}
		return false
	}
	s.upper.fit(mode)
	s.lower.fit(mode)
	if s.limit > 0 {
		copy(s.before, mode)
	}
	s.subtractEnvelopes(mode)
	return s.limit == 0 || !s.settled(s.before, mode)
}

func (s *Sifter) settled(before, after []float64) bool {
	var energy, change float64
	for i, v := range before {
		energy += float64(v * v)
		change += float64((v - after[i]) * (v - after[i]))
	}
	return change < s.limit*energy
}

// Oscillates reports whether x has both a maximum and a minimum between its ends.
func (s *Sifter) Oscillates(x []float64) bool {
	if !s.findSharpExtrema(x) {
		s.findPlateaus(x)
	}
	s.places[len(x)] = s.places[len(x)-1]
	return s.upper.extrema > 0 && s.lower.extrema > 0
}

// findSharpExtrema has no branch on the data. It returns false if x has a plateau, and is then wrong.
func (s *Sifter) findSharpExtrema(x []float64) bool {
	maxima, minima, places := s.upper.at[1:], s.lower.at[1:], s.places[:len(x)]
	var highs, lows int
	previous := x[1]
	step := previous - x[0]
	rose, steep := bit(step > 0), bit(math.Abs(step) > plateauStep)
	for i := 2; i < len(x); i++ {
		step, previous = x[i]-previous, x[i]
		rises := bit(step > 0)
		steep &= bit(math.Abs(step) > plateauStep)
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
func (s *Sifter) findPlateaus(x []float64) {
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

// subtractEnvelopes lets samples 2j and 2j+1 share their pieces, as they do in the lanes. That is exact,
// because a sample under a knot lies on the pieces at both sides.
func (s *Sifter) subtractEnvelopes(x []float64) {
	upper, lower := s.upper.pieces, s.lower.pieces
	var time float64
	for i := 0; i < len(x); i += 2 {
		p := s.places[i+1]
		u, l := &upper[p.upper], &lower[p.lower]
		x[i] = x[i] - u.at(time) - l.at(time)
		if i+1 < len(x) {
			x[i+1] = x[i+1] - u.at(time+1) - l.at(time+1)
		}
		time += 2
	}
}
