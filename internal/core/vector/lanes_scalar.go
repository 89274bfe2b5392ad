//go:build !(go1.27 && goexperiment.simd && (amd64 || arm64 || wasm))

package vector

// Lanes is the number of float64 values that one instruction works on: 1 without vector kernels.
func Lanes() int { return 1 }

func newLaneSifter(*Sifter) groupSifter { return nil }

func addScaledLanes([]float64, float64, []float64) int { return 0 }
