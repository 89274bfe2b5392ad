package dsp

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// largestDirectFactor is about where gonum's transform, quadratic in a prime factor, loses to the chirp transform.
const largestDirectFactor = 100

// FFT transforms real signals of one length, whatever it is, in n·log(n) time. It owns its scratch space.
type FFT struct {
	n      int
	direct *fourier.FFT
	chirp  *chirp
}

// NewFFT plans transforms of n samples.
func NewFFT(n int) *FFT {
	if factorsAtMost(n, largestDirectFactor) {
		return &FFT{n: n, direct: fourier.NewFFT(n)}
	}
	return &FFT{n: n, chirp: newChirp(n)}
}

// Forward returns the n/2+1 coefficients of x from 0 Hz up. A nil dst allocates.
func (f *FFT) Forward(dst []complex128, x []float64) []complex128 {
	if dst == nil {
		dst = make([]complex128, f.n/2+1)
	}
	if f.direct != nil {
		return f.direct.Coefficients(dst, x)
	}
	for i, v := range x {
		f.chirp.work[i] = complex(v, 0)
	}
	copy(dst, f.chirp.transform())
	return dst
}

// Inverse writes n times the signal whose coefficients are given.
func (f *FFT) Inverse(dst []float64, spectrum []complex128) {
	if f.direct != nil {
		f.direct.Sequence(dst, spectrum)
		return
	}
	for k, v := range spectrum {
		f.chirp.work[k], f.chirp.work[(f.n-k)%f.n] = cmplx.Conj(v), v
	}
	for i, v := range f.chirp.transform() {
		dst[i] = real(v)
	}
}

// FastLength is the least length from n up that has only the factors 2, 3 and 5.
func FastLength(n int) int {
	for !factorsAtMost(n, 5) {
		n++
	}
	return n
}

func factorsAtMost(n, limit int) bool {
	for factor := 2; factor <= limit && n > 1; factor++ {
		for n%factor == 0 {
			n /= factor
		}
	}
	return n <= 1
}

// chirp turns a transform of any length into a convolution of a fast length (Bluestein 1970).
type chirp struct {
	fft                 *fourier.CmplxFFT
	sweep, kernel, work []complex128
}

func newChirp(n int) *chirp {
	size := FastLength(2*n - 1)
	c := &chirp{
		fft:   fourier.NewCmplxFFT(size),
		sweep: make([]complex128, n), kernel: make([]complex128, size), work: make([]complex128, size),
	}
	for k := range n {
		angle := math.Pi * float64(int64(k)*int64(k)%int64(2*n)) / float64(n)
		c.sweep[k] = cmplx.Rect(1, -angle)
		c.kernel[k] = cmplx.Rect(1/float64(size), angle)
		c.kernel[(size-k)%size] = c.kernel[k]
	}
	c.fft.Coefficients(c.kernel, c.kernel)
	return c
}

// transform replaces the first n values of work by their coefficients.
func (c *chirp) transform() []complex128 {
	head := c.work[:len(c.sweep)]
	multiply(head, c.sweep)
	clear(c.work[len(head):])
	c.fft.Coefficients(c.work, c.work)
	multiply(c.work, c.kernel)
	c.fft.Sequence(c.work, c.work)
	multiply(head, c.sweep)
	return head
}

func multiply(dst, by []complex128) {
	for i, v := range by {
		dst[i] *= v
	}
}

// Power is the squared magnitude of a coefficient.
func Power(c complex128) float64 {
	return real(c)*real(c) + imag(c)*imag(c)
}
