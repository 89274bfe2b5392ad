package vector

// AddScaled adds factor times x to the start of dst.
func AddScaled(dst []float64, factor float64, x []float64) {
	done := addScaledLanes(dst, factor, x)
	addScaled(dst[done:], factor, x[done:])
}

func addScaled(dst []float64, factor float64, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] += float64(factor * v)
	}
}

// Scale multiplies x by factor.
func Scale(x []float64, factor float64) {
	for i := range x {
		x[i] *= factor
	}
}
