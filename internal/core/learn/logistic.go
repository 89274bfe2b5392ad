package learn

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mindprism/internal/core/matrix"
)

const (
	// The search only ranks settings, so it stops earlier than the last fit.
	searchGradient, finalGradient = 1e-2, 1e-4
	mostLogisticSteps             = 300
)

// searchLogistic walks up C, each fit starting from the last, until the tempered held-out log loss rises. That is
// far steadier than accuracy on small folds, and it leaves features that know nothing with probabilities near even.
// C is in units of 1/dimensions, so it is the prior variance of the log odds.
func searchLogistic(p *Problem) choice {
	inner, data := p.validation(), p.training()
	grid, unit := p.candidates("c", p.Options.C), 1/float64(max(data.z.Cols, 1))
	fits, tests := make([]*logistic, len(inner.folds)), make([]matrix.Matrix, len(inner.folds))
	var z matrix.Matrix
	for f, fold := range inner.folds {
		if f == 0 || fold.space != inner.folds[f-1].space {
			z = narrowest(fold.z)
		}
		fits[f], tests[f] = newLogistic(z.PickRows(fold.train), fold.y, fold.sizes), z.PickRows(fold.test)
	}
	best, least, sharpness := grid[0], math.Inf(1), 1.0
	var heldOut Prediction
	for _, c := range grid {
		answers := newPrediction(len(inner.truth), data.classes())
		for f, fit := range fits {
			answers.place(inner.folds[f].first, fit.solve(c*unit, searchGradient).Predict(tests[f]))
		}
		factor, loss := temper(answers, inner.truth)
		if loss >= least {
			break
		}
		best, least, heldOut, sharpness = c, loss, answers, factor
	}
	p.searched = &heldOut
	return choice{map[string]float64{"c": best}, inner.score(heldOut.Labels), func() Model {
		model := newLogistic(data.z, data.y, data.sizes).solve(best*unit, finalGradient)
		floats.Scale(sharpness, model.Weights.Data)
		floats.Scale(sharpness, model.Bias)
		return model
	}}
}

// place copies answers in from a row on.
func (p Prediction) place(first int, answers Prediction) {
	copy(p.Labels[first:], answers.Labels)
	copy(p.Probabilities.Data[first*p.Probabilities.Cols:], answers.Probabilities.Data)
}

// narrowest turns very wide rows into as many columns as there are rows, with the same dot products: the Cholesky
// factor of their Gram matrix. A model with a ridge penalty answers alike on both.
func narrowest(z matrix.Matrix) matrix.Matrix {
	if z.Cols <= 2*z.Rows {
		return z
	}
	factor := matrix.New(z.Rows, z.Rows)
	for i := range z.Rows {
		row := factor.Row(i)
		for j := range i {
			if pivot := factor.Row(j)[j]; pivot > 0 {
				row[j] = (floats.Dot(z.Row(i), z.Row(j)) - floats.Dot(row[:j], factor.Row(j)[:j])) / pivot
			}
		}
		length := floats.Dot(z.Row(i), z.Row(i))
		if rest := length - floats.Dot(row[:i], row[:i]); rest > 1e-10*length {
			row[i] = math.Sqrt(rest)
		}
	}
	return factor
}

// logistic is multinomial logistic regression with a ridge on the weights. With two classes the first scores zero.
type logistic struct {
	z        matrix.Matrix
	y, sizes []int
	// fixed is the number of leading classes without weights. Each other has a row of theta that ends in its bias.
	fixed  int
	theta  []float64
	scores []float64
}

func newLogistic(z matrix.Matrix, y, sizes []int) *logistic {
	l := &logistic{z: z, y: y, sizes: sizes, scores: make([]float64, len(sizes))}
	if len(sizes) == 2 {
		l.fixed = 1
	}
	l.theta = make([]float64, (len(sizes)-l.fixed)*(z.Cols+1))
	return l
}

// solve minimises C × the class-balanced log loss + ½‖w‖², going on from its last answer.
func (l *logistic) solve(c, tolerance float64) linear {
	cols := l.z.Cols
	// A bias moves in steps that suit the weights' curvature, which speeds the search and leaves its end alone.
	biasUnit := math.Sqrt(1 + 4/(c*float64(len(l.y))))
	l.scaleBiases(1 / biasUnit)
	minimise(l.theta, tolerance*math.Sqrt(c*float64(len(l.y))), mostLogisticSteps, func(gradient, theta []float64) float64 {
		return l.objective(gradient, theta, c, biasUnit)
	})
	l.scaleBiases(biasUnit)
	model := linear{Weights: matrix.New(len(l.sizes), cols), Bias: make([]float64, len(l.sizes))}
	for class := l.fixed; class < len(l.sizes); class++ {
		own := l.theta[(class-l.fixed)*(cols+1):]
		copy(model.Weights.Row(class), own)
		model.Bias[class] = own[cols]
	}
	return model
}

func (l *logistic) scaleBiases(factor float64) {
	for at := l.z.Cols; at < len(l.theta); at += l.z.Cols + 1 {
		l.theta[at] *= factor
	}
}

func (l *logistic) objective(gradient, theta []float64, c, biasUnit float64) float64 {
	cols, free := l.z.Cols, l.scores[l.fixed:]
	copy(gradient, theta)
	for k := range free {
		gradient[k*(cols+1)+cols] = 0
	}
	loss := floats.Dot(gradient, gradient) / 2
	perClass := c * float64(len(l.y)) / float64(countPresent(l.sizes))
	for i, class := range l.y {
		row := l.z.Row(i)
		l.scores[0] = 0
		for k := range free {
			free[k] = floats.Dot(theta[k*(cols+1):][:cols], row) + biasUnit*theta[k*(cols+1)+cols]
		}
		weight := perClass / float64(l.sizes[class])
		loss += weight * surprise(l.scores, class)
		l.scores[class]--
		for k, miss := range free {
			floats.AddScaled(gradient[k*(cols+1):][:cols], weight*miss, row)
			gradient[k*(cols+1)+cols] += biasUnit * weight * miss
		}
	}
	return loss
}

// surprise turns scores into probabilities, and returns minus the logarithm of one class's.
func surprise(scores []float64, class int) float64 {
	top := argmax(scores)
	highest, total := scores[top], 1.0
	behind := highest - scores[class]
	for k, score := range scores {
		if scores[k] = 1; k != top {
			scores[k] = math.Exp(score - highest)
			total += scores[k]
		}
	}
	for k := range scores {
		scores[k] /= total
	}
	return behind + math.Log(total)
}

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

func logisticCost(rows, cols, classes int, o Options) float64 {
	if classes == 2 {
		classes = 1
	}
	return bayesCost(rows, cols, classes, o)/4 + 2e-8*float64(rows)*float64(min(cols, 2*rows)+60)*float64(classes*len(o.C))
}
