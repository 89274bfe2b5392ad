//go:build go1.27 && goexperiment.simd && (amd64 || arm64 || wasm)

package vector

import "simd"

// row holds one value for each lane. As an array, it is loaded without a bounds check.
type row [maxLanes]float64

// Lanes is the number of float64 values that one instruction works on: 1 without vector kernels.
func Lanes() int {
	lanes := simd.VectorBitSize() / 64
	if simd.Emulated() || lanes > maxLanes || !supported() {
		return 1
	}
	return lanes
}

// filled lets a kernel load a constant from memory: on amd64, broadcasting one stalls the vector unit.
func filled(v float64) (r row) {
	for i := range r {
		r[i] = v
	}
	return r
}
