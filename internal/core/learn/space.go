package learn

import "mindprism/internal/core/matrix"

const (
	// denseCells is the most float32 cells of distances kept at once: 3,000 rows, or 36 MB.
	// An SVM adds a kernel matrix and a row cache, each no larger.
	denseCells = 3000 * 3000
	// cacheCells bounds the row cache where it stands alone: 96 MB.
	cacheCells = 24_000_000
)

// points is rows in single precision, with their squared lengths.
type points struct {
	Cols        int
	Data, Norms []float32
}

func newPoints(z matrix.Matrix) points {
	p := points{Cols: z.Cols, Data: make([]float32, len(z.Data)), Norms: make([]float32, z.Rows)}
	for i, v := range z.Data {
		p.Data[i] = float32(v)
	}
	for i := range p.Norms {
		p.Norms[i] = squaredNorm(p.row(i))
	}
	return p
}

func (p *points) len() int { return len(p.Norms) }

func (p *points) row(i int) []float32 { return p.Data[i*p.Cols : (i+1)*p.Cols] }

func (p *points) pick(rows []int) points {
	picked := points{Cols: p.Cols, Data: make([]float32, 0, len(rows)*p.Cols), Norms: matrix.Pick(p.Norms, rows)}
	for _, i := range rows {
		picked.Data = append(picked.Data, p.row(i)...)
	}
	return picked
}

// distancePair sets first and second to the squared distances from rows i and k of a to the leading rows of b.
func distancePair(first, second []float32, a *points, i, k int, b *points) {
	last := len(first) - 1
	a0, a1 := a.row(i), a.row(k)
	for j := 0; j <= last; j += 3 {
		// A short last block repeats its last row.
		j1, j2 := min(j+1, last), min(j+2, last)
		first[j], first[j1], first[j2], second[j], second[j1], second[j2] = dots2x3(a0, a1, b.row(j), b.row(j1), b.row(j2))
	}
	dotsToDistances(first, a.Norms[i], b.Norms)
	dotsToDistances(second, a.Norms[k], b.Norms)
}

// eachDistanceRow hands visit the squared distances from each row of a to all of b. It may overwrite them.
func eachDistanceRow(a, b *points, visit func(i int, distances []float32)) {
	first, second := make([]float32, b.len()), make([]float32, b.len())
	for i := 0; i < a.len(); i += 2 {
		k := min(i+1, a.len()-1)
		distancePair(first, second, a, i, k, b)
		visit(i, first)
		if k > i {
			visit(k, second)
		}
	}
}

// space is standardised rows with their distances, worked out on first use.
type space struct {
	z matrix.Matrix
	// dense says that the whole distance matrix may be kept.
	dense  bool
	single *points
	matrix []float32
}

// newSpace makes one of several spaces that share the memory for distances.
func newSpace(z matrix.Matrix, sharers int) *space {
	return &space{z: z, dense: z.Rows*z.Rows*sharers <= denseCells}
}

func (s *space) points() *points {
	if s.single == nil {
		s.single = new(newPoints(s.z))
	}
	return s.single
}

// allDistances returns the square matrix of a dense space.
func (s *space) allDistances() []float32 {
	if s.matrix != nil {
		return s.matrix
	}
	p, n := s.points(), s.z.Rows
	s.matrix = make([]float32, n*n)
	spare := make([]float32, n)
	for i := 0; i < n; i += 2 {
		if i+1 < n {
			distancePair(s.matrix[i*n:][:i+1], s.matrix[(i+1)*n:][:i+1], p, i, i+1, p)
		} else {
			distancePair(s.matrix[i*n:], spare, p, i, i, p)
		}
	}
	mirror(s.matrix, n)
	return s.matrix
}

// distances sets dst to the squared distances from row i to the given rows, whose squared lengths are norms.
func (s *space) distances(dst []float32, i int, rows []int, norms []float32) {
	if s.dense {
		gather(dst, s.allDistances()[i*s.z.Rows:], rows)
		return
	}
	p, last := s.points(), len(rows)-1
	for j := 0; j <= last; j += 4 {
		j1, j2, j3 := min(j+1, last), min(j+2, last), min(j+3, last)
		dst[j], dst[j1], dst[j2], dst[j3] = dots1x4(p.row(i), p.row(rows[j]), p.row(rows[j1]), p.row(rows[j2]), p.row(rows[j3]))
	}
	dotsToDistances(dst[:len(rows)], p.Norms[i], norms)
}

// mirror copies the lower triangle of a square matrix to the upper, in strips that stay in the processor's cache.
func mirror(square []float32, n int) {
	const strip = 64
	for top := 0; top < n; top += strip {
		bottom := min(top+strip, n)
		for j := range bottom - 1 {
			from := max(top, j+1)
			at := from*n + j
			upper := square[j*n+from : j*n+bottom]
			for i := range upper {
				upper[i] = square[at]
				at += n
			}
		}
	}
}
