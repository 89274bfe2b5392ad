package learn

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mindprism/internal/core/matrix"
)

// minimise moves x until the gradient's length is under tolerance, by L-BFGS (Nocedal 1980) with backtracking, which
// is enough for a convex function. gonum's optimiser works through goroutines, which core packages do without.
func minimise(x []float64, tolerance float64, steps int, f func(gradient, x []float64) float64) {
	const remembered, mostHalvings = 8, 40
	n := len(x)
	scratch := matrix.New(4, n)
	gradient, direction, next, nextGradient := scratch.Row(0), scratch.Row(1), scratch.Row(2), scratch.Row(3)
	value := f(gradient, x)
	var history []secant
	for ; steps > 0 && floats.Dot(gradient, gradient) > tolerance*tolerance; steps-- {
		descend(direction, gradient, history)
		slope, length, nextValue := floats.Dot(direction, gradient), 1.0, 0.0
		for halvings := 0; ; halvings++ {
			if halvings == mostHalvings {
				return
			}
			floats.AddScaledTo(next, x, length, direction)
			if nextValue = f(nextGradient, next); nextValue <= value+1e-4*length*slope {
				break
			}
			length /= 3
		}
		var latest secant
		if len(history) == remembered {
			latest = history[0]
			history = slices.Delete(history, 0, 1)
		}
		latest.step, latest.change = floats.SubTo(resize(latest.step, n), next, x), floats.SubTo(resize(latest.change, n), nextGradient, gradient)
		if latest.product = floats.Dot(latest.step, latest.change); latest.product > 0 {
			history = append(history, latest)
		}
		copy(x, next)
		value, gradient, nextGradient = nextValue, nextGradient, gradient
	}
}

// secant is a step, the change of gradient over it, and their dot product.
type secant struct {
	step, change   []float64
	product, share float64
}

func descend(direction, gradient []float64, history []secant) {
	floats.ScaleTo(direction, -1, gradient)
	if len(history) == 0 {
		floats.Scale(0.2/max(1, math.Sqrt(floats.Dot(gradient, gradient))), direction)
		return
	}
	for i := len(history) - 1; i >= 0; i-- {
		h := &history[i]
		h.share = floats.Dot(h.step, direction) / h.product
		floats.AddScaled(direction, -h.share, h.change)
	}
	last := history[len(history)-1]
	floats.Scale(last.product/floats.Dot(last.change, last.change), direction)
	for _, h := range history {
		floats.AddScaled(direction, h.share-floats.Dot(h.change, direction)/h.product, h.step)
	}
}
