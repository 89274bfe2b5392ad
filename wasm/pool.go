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

// pool runs jobs on Web Workers.
type pool struct {
	bridge js.Value
	size   int
	// idle holds a place for each worker, which starts when it is first needed.
	idle   chan *worker
	files  js.Value
	lastID int
	// isFull is set once new workers get the full program.
	isFull bool
}

type worker struct {
	handle    js.Value
	onMessage js.Func
	replies   chan js.Value
	holdings  holdings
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

func (p *pool) Numbers(output run.Block) []float64 { return numbersFromJS(output.(block).bytes) }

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
		p.release(w, isSpent(reply))
		return p.outputOf(reply)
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
	message := map[string]any{"kind": j.Kind, "spec": toJS(j.Spec)}
	transfer := w.holdings.pack(message, j, inputs)
	if !w.files.Equal(p.files) {
		message["files"], w.files = p.files, p.files
	}
	_, err := try(w.handle, "post", message, transfer)
	return err
}

func (p *pool) abandon(w *worker) {
	select {
	case reply := <-w.replies:
		p.release(w, isSpent(reply))
	case <-time.After(grace):
		p.release(w, true)
	}
}

// isSpent is true of a worker that died, or whose memory has grown large: only ending it gives that back.
func isSpent(reply js.Value) bool {
	const mostIdleBytes = 280 << 20
	return reply.Get("died").Truthy() || reply.Get("memory").Float() > mostIdleBytes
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

func (p *pool) outputOf(reply js.Value) (run.Output, error) {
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
		p.lastID++
		bytes := blocks.Index(i)
		b := block{p.lastID, bytes.Length(), bytes}
		output.Blocks, output.Bytes = append(output.Blocks, b), output.Bytes+b.size
	}
	return output, nil
}

func lostWorker(reason string) error {
	return problem.New("worker-died", "a worker stopped before it had finished (%s)", reason).
		Fix("Your files and settings are kept. Try again; if memory ran out, choose fewer channels, a shorter span or a lower rate, or save the study file and run it on the command line.")
}
