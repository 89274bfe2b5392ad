package decompose

import (
	"math"
	"slices"
)

const (
	// Clustering ends when no centre moves by more than clusterTolerance of the spectrum's width.
	clusterTolerance  = 1e-4
	clusterIterations = 100
	// nearest, in bins, stands in for a distance of zero, and decides a bin that lies exactly between two centres.
	nearest = 1e-6
)

// fewt moves the empirical wavelets' bands by fuzzy c-means (Bezdek 1981, m = 2) over frequency bins
// weighted by magnitude, and cuts them sharply (after Gupta and Kumar 2016).
type fewt struct {
	*ewt
	shares   []float64
	centres  []float64
	clusters []cluster
}

type cluster struct{ centre, closeness, weight, moment float64 }

func newFEWT(samples int, o Options, _ uint64) splitter {
	e := planEWT(samples, o)
	return &fewt{e, make([]float64, o.Bands*len(e.magnitude)), make([]float64, o.Bands), make([]cluster, o.Bands)}
}

func (f *fewt) split(dst, x []float64, _ uint64) {
	f.findEdges(x)
	f.startAtCentroids(float64(len(x)) / 2)
	for range clusterIterations {
		if f.moveCentres() < clusterTolerance*float64(len(f.magnitude)) {
			break
		}
	}
	// A bin's strongest cluster is its nearest, so the cuts lie halfway between centres.
	for j, c := range f.clusters {
		f.centres[j] = c.centre
	}
	slices.Sort(f.centres)
	for j := range f.edges {
		f.edges[j] = (f.centres[j]+f.centres[j+1])/2 + nearest
	}
	f.blend = 0
	f.filter(dst, x)
}

// startAtCentroids puts each centre at a band's spectral centroid, or at the upper edge of an empty band.
func (f *fewt) startAtCentroids(nyquist float64) {
	bins := len(f.magnitude)
	clear(f.shares)
	f.share(f.shares, f.magnitude, 1)
	for j := range f.clusters {
		var weight, moment float64
		for k, m := range f.shares[j*bins:][:bins] {
			weight += m
			moment += m * float64(k)
		}
		switch {
		case weight >= 1:
			f.clusters[j].centre = moment / weight
		case j < len(f.edges):
			f.clusters[j].centre = f.edges[j]
		default:
			f.clusters[j].centre = nyquist
		}
	}
}

// moveCentres makes one step and returns the longest move.
func (f *fewt) moveCentres() float64 {
	clusters := f.clusters
	for k, magnitude := range f.magnitude {
		bin := float64(k)
		var total float64
		for j := range clusters {
			c := &clusters[j]
			distance := bin - c.centre
			c.closeness = 1 / (distance*distance + nearest*nearest)
			total += c.closeness
		}
		scale := magnitude / (total * total)
		for j := range clusters {
			c := &clusters[j]
			weight := c.closeness * c.closeness * scale
			c.weight += weight
			c.moment += weight * bin
		}
	}
	var longest float64
	for j, c := range clusters {
		// A cluster that holds less than one step of magnitude has nothing to move towards.
		if c.weight >= 1 {
			clusters[j].centre = c.moment / c.weight
			longest = max(longest, math.Abs(clusters[j].centre-c.centre))
		}
		clusters[j].weight, clusters[j].moment = 0, 0
	}
	return longest
}
