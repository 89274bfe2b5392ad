package decompose

// envelope is a natural cubic spline through a signal's maxima or minima, with one more knot at each end.
type envelope struct {
	side    float64 // 1 above the signal, -1 below
	extrema int
	at      []int // the knots; at[0] is the first sample and at[1] the first extremum
	pieces  []cubic
}

// cubic is c0 + c1·t + c2·t² + c3·t³, t samples after start.
type cubic struct {
	start, c0, c1, c2, c3 float64
	// The solver keeps the length and its inverse between its two sweeps.
	length, inverse float64
}

func newEnvelope(samples int, side float64) envelope {
	knots := samples/2 + 3
	return envelope{side: side, at: make([]int, knots), pieces: make([]cubic, knots)}
}

// fit solves the spline's tridiagonal system. On the way out, c1 holds a piece's chord slope, and c2 and c3
// the eliminated right-hand side and off-diagonal.
func (e *envelope) fit(x []float64) {
	last := e.extrema + 1
	at, pieces := e.at[:last+1], e.pieces[:last]
	at[last] = len(x) - 1
	first := e.endValue(x, 0, at[1], at[min(2, e.extrema)])
	final := e.endValue(x, at[last], at[last-1], at[max(1, last-2)])

	start, value := float64(at[1]), x[at[1]]
	length, slope := start, (value-first)/start
	pieces[0] = cubic{c0: first, c1: slope, length: length, inverse: 1 / length}
	var right, off float64
	for k := 1; k < last; k++ {
		next, nextValue := float64(at[k+1]), x[at[k+1]]
		if k+1 == last {
			nextValue = final
		}
		nextLength := next - start
		inverse := 1 / nextLength
		nextSlope := (nextValue - value) * inverse
		pivot := 1 / (2*(length+nextLength) - length*off)
		right, off = (3*(nextSlope-slope)-length*right)*pivot, nextLength*pivot
		p := &pieces[k]
		p.start, p.c0, p.c1, p.c2, p.c3, p.length, p.inverse = start, value, nextSlope, right, off, nextLength, inverse
		start, value, length, slope = next, nextValue, nextLength, nextSlope
	}

	var after float64
	for k := last - 1; k >= 0; k-- {
		p := &pieces[k]
		curve := p.c2 - p.c3*after
		p.c1 -= p.length * (2*curve + after) * (1.0 / 3)
		p.c2, p.c3 = curve, (after-curve)*p.inverse*(1.0/3)
		after = curve
	}
}

// endValue continues the line through the two extrema nearest an end (Wu and Huang 2009), but for no more
// than their own spacing, so that it cannot swing. It never cuts into the signal.
func (e *envelope) endValue(x []float64, end, near, far int) float64 {
	value := x[near]
	if near != far {
		reach := float64(end-near) / float64(near-far)
		if reach > 1 {
			reach = 1
		}
		value += reach * (value - x[far])
	}
	if e.side*(x[end]-value) > 0 {
		return x[end]
	}
	return value
}
