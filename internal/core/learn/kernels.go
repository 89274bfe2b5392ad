package learn

import "math"

// The arithmetic that the learners spend their time in. In the float32 kernels each product is converted on its own,
// which forbids fused multiply-adds, so every processor and WebAssembly give the same bits.

// dots2x3 returns the dot products of a0, then of a1, with three rows. Six sums share five loads; eight would not
// stay in amd64's registers.
func dots2x3(a0, a1, b0, b1, b2 []float32) (s0, s1, s2, t0, t1, t2 float32) {
	n := len(a0)
	a1, b0, b1, b2 = a1[:n], b0[:n], b1[:n], b2[:n]
	for k, x := range a0 {
		y := a1[k]
		s0 += float32(x * b0[k])
		t0 += float32(y * b0[k])
		s1 += float32(x * b1[k])
		t1 += float32(y * b1[k])
		s2 += float32(x * b2[k])
		t2 += float32(y * b2[k])
	}
	return
}

// dots1x4 returns the dot products of one row with four.
func dots1x4(a, b0, b1, b2, b3 []float32) (s0, s1, s2, s3 float32) {
	n := len(a)
	b0, b1, b2, b3 = b0[:n], b1[:n], b2[:n], b3[:n]
	for k, x := range a {
		s0 += float32(x * b0[k])
		s1 += float32(x * b1[k])
		s2 += float32(x * b2[k])
		s3 += float32(x * b3[k])
	}
	return
}

// squaredNorm adds in the order of the dot products, so equal rows are at a distance of exactly zero.
func squaredNorm(a []float32) (s float32) {
	for _, x := range a {
		s += float32(x * x)
	}
	return s
}

// dotsToDistances turns one row's dot products into squared distances: |a|² + |b|² − 2a·b.
func dotsToDistances(row []float32, norm float32, norms []float32) {
	norms = norms[:len(row)]
	for j, dot := range row {
		d := norm + norms[j] - (dot + dot)
		if d < 0 {
			d = 0
		}
		row[j] = d
	}
}

// radialRow sets dst to exp(−gamma × distance), to about seven digits and never below 2⁻¹⁰⁰.
// The power of two is split into a whole part, which goes into the exponent's bits, and a rest within ±½.
func radialRow(dst, distances []float32, gamma float32) {
	const (
		c1 = math.Ln2
		c2 = c1 * math.Ln2 / 2
		c3 = c2 * math.Ln2 / 3
		c4 = c3 * math.Ln2 / 4
		c5 = c4 * math.Ln2 / 5
		c6 = c5 * math.Ln2 / 6
	)
	rate := gamma * math.Log2E
	dst = dst[:len(distances)]
	for j, d := range distances {
		halvings := float32(rate * d)
		if halvings > 100 {
			halvings = 100
		}
		whole := int32(halvings + 0.5)
		f := float32(whole) - halvings
		f2 := float32(f * f)
		high := c4 + float32(c5*f) + float32(c6*f2)
		mid := c2 + float32(c3*f) + float32(high*f2)
		dst[j] = (1 + float32(c1*f) + float32(mid*f2)) * math.Float32frombits(uint32(127-whole)<<23)
	}
}

// polynomialRow sets dst to (gamma × a·b + offset)^degree, taking the dot products back out of the distances.
func polynomialRow(dst, distances []float32, norm float32, norms []float32, gamma, offset float32, degree int) {
	dst, norms = dst[:len(distances)], norms[:len(distances)]
	half := gamma / 2
	for j, d := range distances {
		base := float32(half*(norm+norms[j]-d)) + offset
		power := base
		for range degree - 1 {
			power *= base
		}
		dst[j] = power
	}
}

// gather sets dst to the given elements of row.
func gather(dst, row []float32, at []int) {
	dst = dst[:len(at)]
	for to, from := range at {
		dst[to] = row[from]
	}
}

// addScaled adds factor × x to dst.
func addScaled[T float32 | float64](dst []T, factor T, x []T) {
	for len(dst) >= 4 && len(x) >= 4 {
		dst[0] += T(factor * x[0])
		dst[1] += T(factor * x[1])
		dst[2] += T(factor * x[2])
		dst[3] += T(factor * x[3])
		dst, x = dst[4:], x[4:]
	}
	for j, v := range x {
		dst[j] += T(factor * v)
	}
}
