package decompose

import (
	"math/rand/v2"

	"mindprism/internal/core/dsp"
)

// keptNoise is how many samples of noise a decomposer keeps (16 MB). Trials beyond it are made again when needed.
const keptNoise = 1 << 21

// noise gives each trial its white noise (stage 0) and that noise's IMFs (stages 1 up), all of unit variance.
// They follow from the seed alone, so they are sifted once. A signal's id chooses each trial's sign and
// direction in time, under which a mode of white noise is still one.
type noise struct {
	emd
	seed   uint64
	stages int
	kept   [][]float64 // by trial, the stages end to end
	// rest is what remains of the noise being sifted, and spare holds a trial that is not kept.
	rest, spare []float64
	source      rand.PCG
	random      *rand.Rand
}

func newNoise(e emd, trials, stages int, seed uint64) *noise {
	size := stages * len(e.mode)
	z := &noise{
		emd: e, seed: seed, stages: stages,
		kept: make([][]float64, min(trials, keptNoise/size)),
		rest: make([]float64, len(e.mode)),
	}
	if len(z.kept) < trials {
		z.spare = make([]float64, size)
	}
	z.random = rand.New(&z.source)
	return z
}

// add writes x plus noise of the given strength.
func (z *noise) add(dst, x []float64, strength float64, id uint64, trial, stage int) {
	values := z.stage(trial, stage)
	choice := scramble(scramble(z.seed^scramble(id)) + uint64(trial))
	if choice&1 == 1 {
		strength = -strength
	}
	at, step := 0, 1
	if choice&2 == 2 {
		at, step = len(x)-1, -1
	}
	for i, v := range x {
		dst[i] = v + strength*values[at]
		at += step
	}
}

func (z *noise) stage(trial, stage int) []float64 {
	n := len(z.rest)
	if trial >= len(z.kept) {
		z.generate(z.spare[:(stage+1)*n], trial)
		return z.spare[stage*n:][:n]
	}
	if z.kept[trial] == nil {
		z.kept[trial] = make([]float64, z.stages*n)
		z.generate(z.kept[trial], trial)
	}
	return z.kept[trial][stage*n:][:n]
}

func (z *noise) generate(stages []float64, trial int) {
	z.source.Seed(scramble(z.seed), scramble(uint64(trial)))
	for i := range z.rest {
		z.rest[i] = z.random.NormFloat64()
	}
	n := copy(stages, z.rest)
	clear(stages[n:])
	for at := n; at < len(stages) && z.firstMode(z.mode, z.rest); at += n {
		addScaled(z.rest, -1, z.mode)
		if level := dsp.Measure(z.mode); !level.Flat() {
			addScaled(stages[at:], 1/level.Spread, z.mode)
		}
	}
}

// scramble is SplitMix64 (Steele et al. 2014): neighbouring numbers give unrelated ones.
func scramble(v uint64) uint64 {
	v += 0x9e3779b97f4a7c15
	v = (v ^ v>>30) * 0xbf58476d1ce4e5b9
	v = (v ^ v>>27) * 0x94d049bb133111eb
	return v ^ v>>31
}
