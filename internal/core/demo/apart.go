package demo

import (
	"math"
	"slices"

	"mindprism/internal/core/decompose"
	"mindprism/internal/core/dsp"
	"mindprism/internal/core/vector"
)

// takeApart decomposes one window by each method. Beside "signal" and its "amplitudes", a method m has "wave.m.*",
// "peaks.m", "shares.m" and "edges.m", and what the figure adds.
func (r Request) takeApart(window []float64) (t Traces, err error) {
	n, o := len(window), r.Options.Decomposition
	fft, x := dsp.NewFFT(n), make([]float64, n)
	vector.Standardise(x, window, dsp.Measure(window).Mean, 1)
	t.add("signal", x...)
	t.add("amplitudes", amplitudes(fft, x)...)
	t.addTruth(r.Knobs)
	for _, method := range r.Methods {
		d, err := decompose.New(method, n, o, r.Options.Seed)
		if err != nil {
			return nil, err
		}
		all := d.Decompose(nil, window, []uint64{r.ID})
		var peaks, powers []float64
		for i, name := range d.Components() {
			wave, path := all[i*n:][:n], method+"."+name
			spectrum, spread := amplitudes(fft, wave), dsp.Measure(wave).Spread
			peaks = append(peaks, float64(slices.Index(spectrum, slices.Max(spectrum)))*r.Rate/float64(n))
			powers = append(powers, spread*spread)
			t.add("wave."+path, wave...)
			if r.Figure == "spectra" {
				t.add("spectrum."+path, spectrum...)
			}
			if r.Figure == "hilbert" && name != decompose.Residue {
				hz, size := instantaneous(fft, wave, r.Rate)
				t.add("hz."+path, hz...)
				t.add("size."+path, size...)
			}
		}
		edges := decompose.Edges(method, window, o)
		vector.Standardise(edges, edges, 0, r.Rate)
		t.add("peaks."+method, peaks...)
		t.add("shares."+method, shares(powers)...)
		t.add("edges."+method, edges...)
	}
	if r.Figure == "sifting" {
		t.addSift(window, int(r.Knobs["step"]), o)
	}
	return t, nil
}

// instantaneous returns a wave's frequency and amplitude at each sample, from its analytic signal (Gabor 1946).
func instantaneous(fft *dsp.FFT, wave []float64, rate float64) (hz, size []float64) {
	n := len(wave)
	spectrum, turned := fft.Forward(nil, wave), make([]float64, n)
	for k := range spectrum {
		spectrum[k] *= complex(0, -1/float64(n))
		if k == 0 || 2*k == n {
			spectrum[k] = 0
		}
	}
	fft.Inverse(turned, spectrum)
	// advance is the analytic signal's turn from one sample to the next.
	advance := func(i int) complex128 {
		i = max(0, min(i, n-2))
		return complex(wave[i+1], turned[i+1]) * complex(wave[i], -turned[i])
	}
	hz, size = make([]float64, n), make([]float64, n)
	for i := range wave {
		turn := advance(i-1) + advance(i)
		hz[i], size[i] = math.Atan2(imag(turn), real(turn))*rate/(2*math.Pi), math.Hypot(wave[i], turned[i])
	}
	return hz, size
}

// addSift adds one sift, counted from 0 through all the modes. "place" is the step shown, the number of steps, and then
// the mode, the sift within it and that mode's number of sifts. A signal that does not oscillate has no place.
func (t *Traces) addSift(window []float64, step int, o decompose.Options) {
	var all []decompose.Sift
	var places [][3]float64
	for mode := range o.IMFs {
		sifts := decompose.Sifts(window, mode, o)
		for i := range sifts {
			places = append(places, [3]float64{float64(mode), float64(i), float64(len(sifts))})
		}
		all = append(all, sifts...)
	}
	if len(all) == 0 {
		return
	}
	step = max(0, min(step, len(all)-1))
	s := all[step]
	t.add("place", append([]float64{float64(step), float64(len(all))}, places[step][:]...)...)
	t.add("before", s.Before...)
	t.add("upper", s.Upper...)
	t.add("lower", s.Lower...)
	t.add("mean", s.Mean...)
	t.add("after", s.After...)
	t.add("maxima", floats(s.Maxima)...)
	t.add("minima", floats(s.Minima)...)
}

func floats(whole []int) []float64 {
	values := make([]float64, len(whole))
	for i, v := range whole {
		values[i] = float64(v)
	}
	return values
}
