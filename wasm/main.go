//go:build js && wasm

// The browser's side of Mindprism. One module serves both the page and its workers.
package main

import (
	"runtime"
	"runtime/debug"
	"syscall/js"
)

func main() {
	// WebAssembly's memory never shrinks, so a large heap is collected early. The ballast, whose pages are never
	// touched, keeps a small one from being collected all the time.
	ballast := make([]byte, 32<<20)
	defer runtime.KeepAlive(ballast)
	debug.SetGCPercent(50)
	if bridge := js.Global().Get("mindprismPage"); bridge.Truthy() {
		startPage(bridge)
	} else {
		startWorker(js.Global().Get("mindprismWorker"))
	}
	select {}
}
