//go:build go1.27 && goexperiment.simd

package vector

import "simd/archsimd"

const maxLanes = 8

// supported asks for AVX2 because the simd package uses some of it even at 128 bits.
func supported() bool { return archsimd.X86.AVX2() }

// leave ends a kernel. Scalar float code is slow while the upper halves of the registers are in use.
func leave() { archsimd.ClearAVXUpperBits() }
