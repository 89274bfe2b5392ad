//go:build go1.27 && goexperiment.simd && (amd64 || arm64 || wasm)

package vector

import "simd"

// splines is envelope.fit across lanes, without gathers. Two neighbouring samples hold at most one maximum and
// one minimum, so each sweep steps over pairs of samples, and keeps a step's result only in lanes with a knot there.
type splines struct {
	// x[j] is samples 2j and 2j+1.
	x [][2]row
	// knots[2j] is the maximum among samples 2j+1 and 2j+2, and knots[2j+1] the minimum. The last two are the signal's end.
	knots  []knot
	sweeps [2]sweep
	// steep is 0 in lanes that have a plateau.
	steep row

	half, one, rise, fall, lastPair row
}

// knot ends a piece, as cubic does. Its time is 0 in lanes that have no knot here.
type knot struct{ time, value, length, inverse, slope, right, off row }

// sweep is the state of one envelope's elimination.
type sweep struct {
	time, value, diagonal, carried row
	// mark leaves the first two extrema's times in near and far; eliminate leaves the last but one in far.
	near, far row
}

func newSplines(samples int) splines {
	pairs := (samples + 1) / 2
	s := splines{
		x: make([][2]row, pairs), knots: make([]knot, 2*pairs),
		half: filled(0.5), one: filled(1), rise: filled(plateauStep), fall: filled(-plateauStep), lastPair: filled(float64(2*pairs - 2)),
	}
	s.knots[2*pairs-2].time = filled(float64(samples - 1))
	s.knots[2*pairs-1].time = filled(float64(samples - 1))
	return s
}

func (s *splines) mark()                  { markExtrema(s) }
func (s *splines) eliminate(knots []knot) { eliminateKnots(s, knots) }
func (s *splines) subtract(e int)         { subtractEnvelope(s, e) }

// markExtrema writes the knots' times and values.
func markExtrema(s *splines) {
	x := s.x
	half, one := simd.LoadFloat64s(s.half[:]), simd.LoadFloat64s(s.one[:])
	rise, fall := simd.LoadFloat64s(s.rise[:]), simd.LoadFloat64s(s.fall[:])
	var nearHigh, farHigh, nearLow, farLow simd.Float64s
	timeB, b := simd.LoadFloat64s(s.lastPair[:]), simd.LoadFloat64s(x[len(x)-1][0][:])
	out := simd.LoadFloat64s(x[len(x)-1][1][:]).Sub(b)
	risesOut, fallsOut := out.Greater(rise), out.Less(fall)
	steep := risesOut.Or(fallsOut)
	for j := len(x) - 2; j >= 0; j-- {
		pair, knots := &x[j], (*[2]knot)(s.knots[2*j:])
		before, a := simd.LoadFloat64s(pair[0][:]), simd.LoadFloat64s(pair[1][:])
		in, between := a.Sub(before), b.Sub(a)
		risesIn, fallsIn, rises, falls := in.Greater(rise), in.Less(fall), between.Greater(rise), between.Less(fall)
		steep = steep.And(risesIn.Or(fallsIn)).And(rises.Or(falls))
		high, low := risesIn.And(falls).Or(rises.And(fallsOut)), fallsIn.And(rises).Or(falls.And(risesOut))

		timeA, later := timeB.Sub(one), one.Masked(rises)
		timeHigh, timeLow := timeA.Add(later).Masked(high), timeB.Sub(later).Masked(low)
		timeHigh.Store(knots[0].time[:])
		timeLow.Store(knots[1].time[:])
		b.IfElse(rises, a).Mul(half).Store(knots[0].value[:])
		a.IfElse(rises, b).Mul(half).Store(knots[1].value[:])
		nearHigh, farHigh = timeHigh.IfElse(high, nearHigh), nearHigh.IfElse(high, farHigh)
		nearLow, farLow = timeLow.IfElse(low, nearLow), nearLow.IfElse(low, farLow)
		b, timeB, risesOut, fallsOut = before, timeA.Sub(one), risesIn, fallsIn
	}
	one.Masked(steep).Store(s.steep[:])
	nearHigh.Store(s.sweeps[0].near[:])
	farHigh.Store(s.sweeps[0].far[:])
	nearLow.Store(s.sweeps[1].near[:])
	farLow.Store(s.sweeps[1].far[:])
	leave()
}

// eliminateKnots is the forward sweep. The two envelopes take turns, so that one works while the other waits for its division.
func eliminateKnots(s *splines, knots []knot) {
	u, l := &s.sweeps[0], &s.sweeps[1]
	var zero, far, otherFar simd.Float64s
	one := simd.LoadFloat64s(s.one[:])
	start, otherStart := simd.LoadFloat64s(u.time[:]), simd.LoadFloat64s(l.time[:])
	value, otherValue := simd.LoadFloat64s(u.value[:]), simd.LoadFloat64s(l.value[:])
	diagonal, otherDiagonal := simd.LoadFloat64s(u.diagonal[:]), simd.LoadFloat64s(l.diagonal[:])
	carried, otherCarried := simd.LoadFloat64s(u.carried[:]), simd.LoadFloat64s(l.carried[:])
	for i := range knots {
		k := &knots[i]
		end, next := simd.LoadFloat64s(k.time[:]), simd.LoadFloat64s(k.value[:])
		length := end.Sub(start)
		inverse, twice := one.Div(length), length.Add(length)
		slope, pivot := next.Sub(value).Mul(inverse), one.Div(diagonal.Add(twice))
		right, off := slope.Sub(carried).Mul(pivot), length.Mul(pivot)
		length.Store(k.length[:])
		inverse.Store(k.inverse[:])
		slope.Store(k.slope[:])
		right.Store(k.right[:])
		off.Store(k.off[:])

		here := end.Greater(zero)
		far, otherFar = otherFar, start.IfElse(here, far)
		start, otherStart = otherStart, end.IfElse(here, start)
		value, otherValue = otherValue, next.IfElse(here, value)
		diagonal, otherDiagonal = otherDiagonal, twice.Sub(length.Mul(off)).IfElse(here, diagonal)
		carried, otherCarried = otherCarried, slope.Add(length.Mul(right)).IfElse(here, carried)
	}
	far.Store(u.far[:])
	start.Store(u.time[:])
	value.Store(u.value[:])
	diagonal.Store(u.diagonal[:])
	carried.Store(u.carried[:])
	otherFar.Store(l.far[:])
	otherStart.Store(l.time[:])
	otherValue.Store(l.value[:])
	otherDiagonal.Store(l.diagonal[:])
	otherCarried.Store(l.carried[:])
	leave()
}

// subtractEnvelope is the backward sweep of the upper (0) or lower (1) envelope, which it takes from x as it goes.
func subtractEnvelope(s *splines, e int) {
	x, knots := s.x, s.knots[e:]
	one, time := simd.LoadFloat64s(s.one[:]), simd.LoadFloat64s(s.lastPair[:])
	two := one.Add(one)
	var zero, end, c0, c1, c2, c3, after simd.Float64s
	for j := len(x) - 1; j >= 0; j-- {
		k, pair := &knots[2*j], &x[j]
		at := simd.LoadFloat64s(k.time[:])
		here := at.Greater(zero)
		curve, twice := simd.LoadFloat64s(k.right[:]).Sub(simd.LoadFloat64s(k.off[:]).Mul(after)), after.Add(after)
		end = at.IfElse(here, end)
		c0 = simd.LoadFloat64s(k.value[:]).IfElse(here, c0)
		c1 = simd.LoadFloat64s(k.slope[:]).Add(simd.LoadFloat64s(k.length[:]).Mul(twice.Add(curve))).IfElse(here, c1)
		c2 = twice.Add(after).IfElse(here, c2)
		c3 = after.Sub(curve).Mul(simd.LoadFloat64s(k.inverse[:])).IfElse(here, c3)
		after = curve.IfElse(here, after)

		t := time.Sub(end)
		simd.LoadFloat64s(pair[0][:]).Sub(c3.Mul(t).Add(c2).Mul(t).Add(c1).Mul(t).Add(c0)).Store(pair[0][:])
		t = t.Add(one)
		simd.LoadFloat64s(pair[1][:]).Sub(c3.Mul(t).Add(c2).Mul(t).Add(c1).Mul(t).Add(c0)).Store(pair[1][:])
		time = time.Sub(two)
	}
	leave()
}
