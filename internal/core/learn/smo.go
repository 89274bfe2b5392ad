package learn

import "math"

const (
	// The gaps in the optimality conditions at which SMO stops. A search needs little more than signs.
	finalTolerance  = 1e-3
	searchTolerance = 1e-2
	// flattest stands in for a curvature of zero, as between equal rows.
	flattest = 1e-7
	// barred, added to a gradient, keeps a row out of a selection without a branch.
	barred = 1e18
)

// padded rounds up to the four rows that the solver's loops take at a time.
func padded(n int) int { return (n + 3) &^ 3 }

// solver is sequential minimal optimisation with second-order working-set selection (Fan, Chen and Lin 2005).
// It maximises Σ yᵢβᵢ − ½ βᵀKβ where Σ βᵢ = 0 and each βᵢ lies between zero and C × weightᵢ.
type solver struct {
	cache rowCache
	// weight has the sign of the row's side.
	weight, beta []float64
	c            float64
	// gradient is y − Kβ. Rise and fall are zero where β can move that way, and otherwise ∓barred.
	gradient, rise, fall, diagonal []float32
}

func newSolver() *solver { return &solver{cache: rowCache{budget: cacheCells}} }

// reset starts a problem at β = 0.
func (s *solver) reset(g *gram, task *task) {
	n := len(task.rows)
	width := padded(n)
	s.cache.reset(g, task.rows, width)
	s.weight, s.beta, s.c = task.weight, resize(s.beta, n), 0
	s.gradient, s.diagonal = resize(s.gradient, width), resize(s.diagonal, width)
	s.rise, s.fall = resize(s.rise, width), resize(s.fall, width)
	clear(s.beta)
	gather(s.diagonal, g.diagonal, task.rows)
	for i, w := range s.weight {
		s.gradient[i] = float32(math.Copysign(1, w))
	}
	for i := n; i < width; i++ {
		s.gradient[i], s.diagonal[i] = 0, 1
		s.rise[i], s.fall[i] = float32(math.Inf(-1)), float32(math.Inf(1))
	}
}

func (s *solver) bounds(i int) (low, high float64) {
	limit := s.c * s.weight[i]
	if limit < 0 {
		return limit, 0
	}
	return 0, limit
}

// set moves βᵢ and notes which ways it can still go.
func (s *solver) set(i int, beta float64) {
	low, high := s.bounds(i)
	slack := (high - low) * 1e-12
	s.rise[i], s.fall[i] = 0, 0
	if beta >= high-slack {
		beta, s.rise[i] = high, -barred
	} else if beta <= low+slack {
		beta, s.fall[i] = low, barred
	}
	s.beta[i] = beta
}

// limited reports whether C holds any β back. If it does not, a larger C has the same solution.
func (s *solver) limited() bool {
	for i, beta := range s.beta {
		if beta == s.c*s.weight[i] {
			return true
		}
	}
	return false
}

// widen moves to a larger C. The last solution stays feasible. Where the objective would still rise at half as much
// again, most of β is held back by C, and growing it with C is the better start.
func (s *solver) widen(c float64) {
	var linear, quadratic float64
	for i, beta := range s.beta {
		linear += math.Abs(beta)
		quadratic += math.Abs(beta) - float64(beta*float64(s.gradient[i]))
	}
	stretch := 1.0
	if linear > 0 && linear > 1.5*quadratic {
		stretch = c / s.c
	}
	s.c = c
	for i, beta := range s.beta {
		y := math.Copysign(1, s.weight[i])
		s.gradient[i] = float32(y - float64(stretch*(y-float64(s.gradient[i]))))
		s.set(i, beta*stretch)
	}
}

// solve continues from the last solution with a larger C. If the iterations run out, β is feasible but not optimal.
func (s *solver) solve(c float64, tolerance float32) {
	s.widen(c)
	i := s.descend(0, s.diagonal, s.diagonal)
	for range 10_000 + 50*len(s.beta) {
		rowI := s.cache.row(i)
		j := s.partner(i, rowI)
		if j < 0 {
			return
		}
		gap := s.gradient[i] - s.gradient[j]
		if gap < tolerance && s.gradient[i]-s.lowest() < tolerance {
			return
		}
		step := float64(gap / curvature(s.diagonal[i]+s.diagonal[j], rowI[j]))
		_, high := s.bounds(i)
		low, _ := s.bounds(j)
		if room := high - s.beta[i]; step > room {
			step = room
		}
		if room := s.beta[j] - low; step > room {
			step = room
		}
		s.set(i, s.beta[i]+step)
		s.set(j, s.beta[j]-step)
		i = s.descend(float32(step), rowI, s.cache.row(j))
	}
}

// curvature is Kᵢᵢ + Kⱼⱼ − 2Kᵢⱼ.
func curvature(diagonals, cross float32) float32 {
	if c := diagonals - (cross + cross); c > flattest {
		return c
	}
	return flattest
}

// descend updates the gradient for a step and, in the same pass, finds the steepest row that can rise.
func (s *solver) descend(step float32, rowI, rowJ []float32) (steepest int) {
	n := len(s.gradient)
	gradient, rise, rowI, rowJ := s.gradient[:n:n], s.rise[:n:n], rowI[:n:n], rowJ[:n:n]
	best := float32(math.Inf(-1))
	for k := 0; k < n; k += 4 {
		g, r, a, b := four(gradient, k), four(rise, k), four(rowI, k), four(rowJ, k)
		g0, g1 := g[0]-float32(step*(a[0]-b[0])), g[1]-float32(step*(a[1]-b[1]))
		g2, g3 := g[2]-float32(step*(a[2]-b[2])), g[3]-float32(step*(a[3]-b[3]))
		g[0], g[1], g[2], g[3] = g0, g1, g2, g3
		g0, g1, g2, g3 = g0+r[0], g1+r[1], g2+r[2], g3+r[3]
		if g0 <= best && g1 <= best && g2 <= best && g3 <= best {
			continue
		}
		for m := range g {
			if v := g[m] + r[m]; v > best {
				best, steepest = v, k+m
			}
		}
	}
	return steepest
}

func four(values []float32, from int) *[4]float32 { return (*[4]float32)(values[from : from+4]) }

// partner finds the row that can fall with the largest gain, gap² / curvature, or -1.
func (s *solver) partner(i int, rowI []float32) int {
	n := len(s.gradient)
	gradient, fall, diagonal, rowI := s.gradient[:n:n], s.fall[:n:n], s.diagonal[:n:n], rowI[:n:n]
	top, own := gradient[i]+s.rise[i], diagonal[i]
	partner, best := -1, float32(0)
	for k := 0; k < n; k += 4 {
		g, f, d, a := four(gradient, k), four(fall, k), four(diagonal, k), four(rowI, k)
		if lead(top-g[0]-f[0], own+d[0], a[0], best) <= 0 && lead(top-g[1]-f[1], own+d[1], a[1], best) <= 0 &&
			lead(top-g[2]-f[2], own+d[2], a[2], best) <= 0 && lead(top-g[3]-f[3], own+d[3], a[3], best) <= 0 {
			continue
		}
		for m := range g {
			if gap := top - g[m] - f[m]; lead(gap, own+d[m], a[m], best) > 0 && gap > 0 {
				partner, best = k+m, gap*gap/curvature(own+d[m], a[m])
			}
		}
	}
	return partner
}

// lead is positive where a positive gap gains more than best, and negative for nearly every other row.
// That makes one test, which is seldom passed, and needs no division.
func lead(gap, diagonals, cross, best float32) float32 {
	return gap * (float32(gap*gap) - float32(best*(diagonals-(cross+cross))))
}

// lowest is the smallest gradient among the rows that can fall.
func (s *solver) lowest() float32 {
	lowest := float32(barred)
	for k, g := range s.gradient {
		if v := g + s.fall[k]; v < lowest {
			lowest = v
		}
	}
	return lowest
}

// bias is the mean gradient of the rows strictly inside their bounds or, without any, the middle of its possible range.
func (s *solver) bias() float64 {
	var total, free float64
	highest := float32(-barred)
	for k, g := range s.gradient[:len(s.beta)] {
		if s.rise[k] == 0 && s.fall[k] == 0 {
			total += float64(g)
			free++
		}
		if v := g + s.rise[k]; v > highest {
			highest = v
		}
	}
	if free > 0 {
		return total / free
	}
	return float64(highest+s.lowest()) / 2
}
