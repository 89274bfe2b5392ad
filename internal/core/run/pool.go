package run

import (
	"context"
	"encoding/json"

	"mindprism/internal/core/format"
	"mindprism/internal/core/job"
)

// Block is bulk numbers: a []float64, or a pool's own handle on numbers that it keeps out of the scheduler's memory.
type Block any

// Output is what a job gave.
type Output struct {
	Note   []byte
	Blocks []Block
	// Bytes is the size of the blocks.
	Bytes int
}

// Pool runs jobs, some at once. Do waits for a free worker, and returns as soon as ctx is done.
type Pool interface {
	Size() int
	Do(ctx context.Context, j job.Job, inputs []Block) (Output, error)
	// Numbers opens a block that one of its jobs gave.
	Numbers(Block) []float64
}

// Ask runs one job that has no inputs, and decodes its note.
func Ask[Note any](ctx context.Context, pool Pool, spec job.Spec) (Note, error) {
	var note Note
	j, err := job.New(spec)
	if err != nil {
		return note, err
	}
	output, err := pool.Do(ctx, j, nil)
	if err != nil {
		return note, err
	}
	err = json.Unmarshal(output.Note, &note)
	return note, err
}

// Local is a pool of goroutines.
type Local struct{ idle chan *job.Runner }

// NewLocal returns a pool whose jobs find their files through open.
func NewLocal(workers int, open func(name string) (format.File, func(), error)) *Local {
	pool := &Local{idle: make(chan *job.Runner, workers)}
	for range workers {
		pool.idle <- &job.Runner{Open: open}
	}
	return pool
}

// Size is the number of workers.
func (p *Local) Size() int { return cap(p.idle) }

// Numbers opens a block.
func (*Local) Numbers(block Block) []float64 { return block.([]float64) }

// Do runs a job. A cancelled one is left to finish unseen.
func (p *Local) Do(ctx context.Context, j job.Job, inputs []Block) (Output, error) {
	var runner *job.Runner
	select {
	case runner = <-p.idle:
	case <-ctx.Done():
		return Output{}, ctx.Err()
	}
	numbers := make([][]float64, len(inputs))
	for i, input := range inputs {
		numbers[i] = p.Numbers(input)
	}
	var output Output
	done := make(chan error, 1)
	go func() {
		note, blocks, err := runner.Run(j, numbers)
		runner.Close()
		output.Note = note
		for _, block := range blocks {
			output.Blocks = append(output.Blocks, block)
			output.Bytes += 8 * cap(block)
		}
		p.idle <- runner
		done <- err
	}()
	select {
	case err := <-done:
		return output, err
	case <-ctx.Done():
		return Output{}, ctx.Err()
	}
}
