//go:build go1.27 && goexperiment.simd && (amd64 || arm64 || wasm)

package vector

import "simd"

// addScaledLanes does all but the last few values, and returns how many it did.
func addScaledLanes(dst []float64, factor float64, x []float64) int {
	if Lanes() == 1 {
		return 0
	}
	factors := filled(factor)
	return addScaledKernel(dst[:len(x)], &factors, x)
}

func addScaledKernel(dst []float64, factors *row, x []float64) (done int) {
	factor := simd.LoadFloat64s(factors[:])
	for ; done+maxLanes <= len(x); done += factor.Len() {
		to, from := (*row)(dst[done:done+maxLanes]), (*row)(x[done:done+maxLanes])
		simd.LoadFloat64s(from[:]).Mul(factor).Add(simd.LoadFloat64s(to[:])).Store(to[:])
	}
	leave()
	return done
}
