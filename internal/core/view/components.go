package view

import (
	"mindprism/internal/core/decompose"
	"mindprism/internal/core/dsp"
	"mindprism/internal/core/feature"
)

// componentView codes each component of a decomposition, but for the residue.
// Its cost is in nanoseconds for each sample of a channel.
func componentView(method, title, about string, cost func(decompose.Options) float64) View {
	return View{
		Name: method, Title: title, About: about,
		New:  func(shape Shape, o Options) (Coder, error) { return newComponentCoder(method, shape, o) },
		Cost: func(shape Shape, o Options) float64 { return 1e-9 * cost(o.Decomposition) * float64(shape.size()) },
	}
}

const (
	featureCost = 18
	siftCost    = 7
)

func dwtCost(o decompose.Options) float64  { return float64(o.Levels+1) * (6 + featureCost) }
func ewtCost(o decompose.Options) float64  { return float64(o.Bands) * (12 + featureCost) }
func fewtCost(o decompose.Options) float64 { return float64(o.Bands) * (42 + featureCost) }

func emdCost(o decompose.Options) float64 {
	o.Trials = 1
	return ensembleCost(o)
}

func ensembleCost(o decompose.Options) float64 {
	if o.Stop == decompose.StopSD {
		o.Sifts = 3
	}
	return float64(o.IMFs) * (float64(o.Trials*o.Sifts)*siftCost + featureCost)
}

func newComponentCoder(method string, shape Shape, o Options) (Coder, error) {
	if err := shape.needs(method, decompose.MinSamples); err != nil {
		return nil, err
	}
	decomposer, err := decompose.New(method, shape.Samples, o.Decomposition, o.Seed)
	if err != nil {
		return nil, err
	}
	features := o.Features
	if len(features) == 0 {
		features = feature.Defaults()
	}
	extractor, err := feature.New(features, shape.Samples, shape.Rate)
	if err != nil {
		return nil, err
	}
	var perChannel []string
	for _, component := range decomposer.Components() {
		if component != decompose.Residue {
			for _, f := range features {
				perChannel = append(perChannel, component+"."+f)
			}
		}
	}

	var components []float64
	signalID := make([]uint64, 1)
	return coder{shape, shape.columns(method, perChannel), func(row, window []float64, id uint64) {
		for c := range shape.Channels {
			x := shape.channel(window, c)
			signalID[0] = id*uint64(2*len(shape.Channels)+1) + uint64(c)
			components = decomposer.Decompose(components, x, signalID)
			floor := dsp.Measure(x).Floor()
			for k := range len(perChannel) / len(features) {
				extractor.Extract(row, shape.channel(components, k), floor)
				row = row[len(features):]
			}
		}
	}}, nil
}
