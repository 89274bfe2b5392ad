package dsp

import "math"

// Level is where a signal lies and how much it moves.
type Level struct {
	Mean float64
	// Spread is the population standard deviation.
	Spread float64
}

// Measure returns the level of x, which is not empty.
func Measure(x []float64) Level {
	// Summing differences from the first sample keeps a large offset out of the rounding.
	first := x[0]
	var sum, squares float64
	for _, v := range x {
		sum += v - first
	}
	mean := first + sum/float64(len(x))
	for _, v := range x {
		squares += float64((v - mean) * (v - mean))
	}
	return Level{Mean: mean, Spread: math.Sqrt(squares / float64(len(x)))}
}

// Floor is the size up to which anything computed from the signal may be mere rounding.
func (l Level) Floor() float64 {
	return 1e-9*l.Spread + 1e-13*math.Abs(l.Mean)
}

// Flat says that the signal holds nothing but rounding, or is not finite.
func (l Level) Flat() bool {
	return !(l.Spread > l.Floor())
}
