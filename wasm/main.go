//go:build js && wasm

// The browser's side of Mindprism. One module serves both the page and its workers.
package main

import "syscall/js"

func main() {
	if bridge := js.Global().Get("mindprismPage"); bridge.Truthy() {
		startPage(bridge)
	} else {
		startWorker(js.Global().Get("mindprismWorker"))
	}
	select {}
}
