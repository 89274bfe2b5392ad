//go:build go1.27 && goexperiment.simd && (arm64 || wasm)

package vector

const maxLanes = 2

func supported() bool { return true }

func leave() {}
