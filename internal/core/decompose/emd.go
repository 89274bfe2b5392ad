package decompose

import "mindprism/internal/core/dsp"

func modeNames(o Options) []string {
	return append(numbered("imf", o.IMFs), Residue)
}

// emd is empirical mode decomposition (Huang et al. 1998).
type emd struct {
	*sifter
	mode []float64
}

func planEMD(samples int, o Options) emd {
	return emd{newSifter(samples, o), make([]float64, samples)}
}

func newEMD(samples int, o Options, _ uint64) splitter { return planEMD(samples, o) }

func (e emd) split(dst, x []float64, _ uint64) { e.addModes(dst, 1, x) }

// addModes adds the weighted IMFs and residue of x to dst, leaving the residue in x.
func (e emd) addModes(dst []float64, weight float64, x []float64) {
	n := len(x)
	residue := len(dst) - n
	for at := 0; at < residue && e.firstMode(e.mode, x); at += n {
		addScaled(dst[at:], weight, e.mode)
		addScaled(x, -1, e.mode)
	}
	addScaled(dst[residue:], weight, x)
}

// ensemble is what EEMD and CEEMDAN share.
type ensemble struct {
	emd
	trials   int
	strength float64
	noise    *noise
	noisy    []float64
}

func newEnsemble(samples int, o Options, seed uint64, stages int) ensemble {
	e := planEMD(samples, o)
	return ensemble{e, o.Trials, o.Noise, newNoise(e, o.Trials, stages, seed), make([]float64, samples)}
}

// eemd averages the decompositions of noisy copies (Wu and Huang 2009).
type eemd struct{ ensemble }

func newEEMD(samples int, o Options, seed uint64) splitter {
	return eemd{newEnsemble(samples, o, seed, 1)}
}

func (e eemd) split(dst, x []float64, id uint64) {
	for trial := range e.trials {
		e.noise.add(e.noisy, x, e.strength, id, trial, 0)
		e.addModes(dst, 1/float64(e.trials), e.noisy)
	}
}

// ceemdan averages one mode at a time and takes it out before the next, so nothing is lost (Torres et al. 2011).
type ceemdan struct{ ensemble }

func newCEEMDAN(samples int, o Options, seed uint64) splitter {
	return ceemdan{newEnsemble(samples, o, seed, o.IMFs)}
}

func (c ceemdan) split(dst, x []float64, id uint64) {
	n := len(x)
	imfs := len(dst)/n - 1
	for stage := 0; stage < imfs && c.findExtrema(x); stage++ {
		imf, strength := dst[stage*n:][:n], c.strength*dsp.Measure(x).Spread
		for trial := range c.trials {
			c.noise.add(c.noisy, x, strength, id, trial, stage)
			c.firstMode(c.mode, c.noisy)
			addScaled(imf, 1/float64(c.trials), c.mode)
		}
		addScaled(x, -1, imf)
	}
	copy(dst[imfs*n:], x)
}
