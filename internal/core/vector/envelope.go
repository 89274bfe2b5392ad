package vector

import "math"

// envelope is half of a natural cubic spline through a signal's maxima or minima, with one more knot at each end.
// The two halves add up to the mean that a sift takes away.
type envelope struct {
	side    float64 // 1 above the signal, -1 below
	extrema int
	at      []int // the knots; at[0] is the first sample and at[1] the first extremum
	pieces  []cubic
}

// cubic is c0 + c1·t + c2·t² + c3·t³, t samples after the piece's end.
type cubic struct {
	end, c0, c1, c2, c3 float64
	// The solver keeps the length and its inverse between its two sweeps.
	length, inverse float64
}

func (c *cubic) at(time float64) float64 {
	t := time - c.end
	return c.c0 + float64(t*(c.c1+float64(t*(c.c2+float64(t*c.c3)))))
}

func newEnvelope(samples int, side float64) envelope {
	knots := samples/2 + 3
	return envelope{side: side, at: make([]int, knots), pieces: make([]cubic, knots)}
}

// fit solves the spline's tridiagonal system for a sixth of each knot's second derivative. On the way out,
// c1 holds a piece's chord slope, and c2 and c3 the eliminated right-hand side and off-diagonal.
func (e *envelope) fit(x []float64) {
	last := e.extrema + 1
	at, pieces := e.at[:last+1], e.pieces[:last]
	at[last] = len(x) - 1
	edge := func(end, near, far int) float64 {
		return halfEnd(e.side, end, near, far, x[end], x[near], x[far])
	}
	final := edge(at[last], at[last-1], at[max(1, last-2)])

	// An infinite diagonal leaves the first knot straight.
	start, value, diagonal, carried := 0.0, edge(0, at[1], at[min(2, e.extrema)]), math.Inf(1), 0.0
	for k, knot := range at[1:] {
		end, next := float64(knot), float64(0.5*x[knot])
		if k == e.extrema {
			next = final
		}
		length := end - start
		inverse, twice := 1/length, length+length
		slope, pivot := float64((next-value)*inverse), 1/(diagonal+twice)
		right, off := (slope-carried)*pivot, length*pivot
		p := &pieces[k]
		p.end, p.c0, p.c1, p.c2, p.c3, p.length, p.inverse = end, next, slope, right, off, length, inverse
		start, value, diagonal, carried = end, next, twice-float64(length*off), slope+float64(length*right)
	}

	var after float64
	for k := last - 1; k >= 0; k-- {
		p := &pieces[k]
		curve, twice := p.c2-float64(p.c3*after), after+after
		p.c1 += float64(p.length * (twice + curve))
		p.c2, p.c3 = twice+after, (after-curve)*p.inverse
		after = curve
	}
}

// halfEnd is half of an envelope's value at an end. It continues the line through the two nearest extrema
// (Wu and Huang 2009), but for no more than their own spacing, so that it cannot swing. It never cuts into the signal.
func halfEnd(side float64, end, near, far int, atEnd, atNear, atFar float64) float64 {
	value := atNear
	if near != far {
		reach := float64(end-near) / float64(near-far)
		if reach > 1 {
			reach = 1
		}
		value += float64(reach * (atNear - atFar))
	}
	if side*(atEnd-value) > 0 {
		value = atEnd
	}
	return float64(0.5 * value)
}
