//go:build js && wasm

package main

import (
	"context"
	"encoding/json"
	"syscall/js"
	"time"

	"mindprism/internal/core/job"
	"mindprism/internal/core/problem"
	"mindprism/internal/core/run"
)

// grace is how long a cancelled job may go on unseen. Most end within it, which saves starting a new worker.
const grace = 150 * time.Millisecond

// pool runs jobs on Web Workers. Blocks stay in JavaScript's memory between jobs, so the page never copies them into Go's.
type pool struct {
	bridge js.Value
	size   int
	// idle holds a place for each worker, which starts when it is first needed.
	idle  chan *worker
	files js.Value
	// isFull is set once new workers get the full program.
	isFull bool
}

type worker struct {
	handle    js.Value
	onMessage js.Func
	replies   chan js.Value
	// files is the table that it was last sent.
	files  js.Value
	isFull bool
}

func newPool(bridge js.Value, size int) *pool {
	p := &pool{bridge: bridge, size: size, idle: make(chan *worker, size), files: js.Global().Get("Map").New()}
	for range size {
		p.idle <- &worker{}
	}
	return p
}

func (p *pool) Size() int { return p.size }

func (p *pool) Numbers(block run.Block) []float64 {
	if numbers, isLocal := block.([]float64); isLocal {
		return numbers
	}
	return numbersFromJS(block.(js.Value))
}

// Do loads the full program when a job first needs a part that the slim one lacks, and then tries again.
func (p *pool) Do(ctx context.Context, j job.Job, inputs []run.Block) (run.Output, error) {
	output, err := p.attempt(ctx, j, inputs)
	if err == nil || problem.From(err).Code != problem.NotLoaded {
		return output, err
	}
	if _, failure := await(p.bridge, "loadFullProgram"); failure != nil {
		return output, err
	}
	p.isFull = true
	return p.attempt(ctx, j, inputs)
}

func (p *pool) attempt(ctx context.Context, j job.Job, inputs []run.Block) (run.Output, error) {
	var w *worker
	select {
	case w = <-p.idle:
	case <-ctx.Done():
		return run.Output{}, ctx.Err()
	}
	if err := p.send(w, j, inputs); err != nil {
		p.release(w, true)
		return run.Output{}, lostWorker(err.Error())
	}
	select {
	case reply := <-w.replies:
		p.release(w, reply.Get("died").Truthy())
		return outputOf(reply)
	case <-ctx.Done():
		go p.abandon(w)
		return run.Output{}, ctx.Err()
	}
}

func (p *pool) send(w *worker, j job.Job, inputs []run.Block) error {
	if diedWhileIdle := len(w.replies) > 0; diedWhileIdle || w.isFull != p.isFull {
		w.stop()
	}
	if !w.handle.Truthy() {
		if err := w.start(p.bridge); err != nil {
			return err
		}
		w.isFull = p.isFull
	}
	blocks, transfer := array.New(), array.New()
	for _, input := range inputs {
		if numbers, isLocal := input.([]float64); isLocal {
			bytes := toJS(rawBytes(numbers))
			transfer.Call("push", bytes.Get("buffer"))
			input = bytes
		}
		blocks.Call("push", input)
	}
	message := map[string]any{"kind": j.Kind, "spec": toJS(j.Spec), "inputs": blocks}
	if !w.files.Equal(p.files) {
		message["files"], w.files = p.files, p.files
	}
	_, err := try(w.handle, "post", message, transfer)
	return err
}

func (p *pool) abandon(w *worker) {
	select {
	case reply := <-w.replies:
		p.release(w, reply.Get("died").Truthy())
	case <-time.After(grace):
		p.release(w, true)
	}
}

func (p *pool) release(w *worker, stop bool) {
	if stop {
		w.stop()
	}
	p.idle <- w
}

func (w *worker) start(bridge js.Value) (err error) {
	replies := make(chan js.Value, 2) // One answer, and then word of its death.
	w.replies, w.onMessage = replies, callback(func(args []js.Value) { replies <- args[0] })
	w.handle, err = try(bridge, "spawn", w.onMessage)
	return err
}

func (w *worker) stop() {
	if w.handle.Truthy() {
		w.handle.Call("stop")
	}
	w.onMessage.Release()
	*w = worker{}
}

func outputOf(reply js.Value) (run.Output, error) {
	if died := reply.Get("died"); died.Truthy() {
		return run.Output{}, lostWorker(died.String())
	}
	if fault := reply.Get("fault"); fault.Truthy() {
		known := &problem.Error{}
		if err := json.Unmarshal([]byte(fault.String()), known); err != nil {
			return run.Output{}, err
		}
		return run.Output{}, known
	}
	output, blocks := run.Output{Note: fromJS(reply.Get("note"))}, reply.Get("blocks")
	for i := range blocks.Length() {
		block := blocks.Index(i)
		output.Blocks, output.Bytes = append(output.Blocks, block), output.Bytes+block.Length()
	}
	return output, nil
}

func lostWorker(reason string) error {
	return problem.New("worker-died", "a worker stopped before it had finished (%s)", reason).
		Fix("Your files and settings are kept. Try again; if memory ran out, choose fewer channels, a shorter span or a lower rate, or save the study file and run it on the command line.")
}
