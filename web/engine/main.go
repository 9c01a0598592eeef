//go:build js && wasm

// Engine is the playground's program in WebAssembly. It carries out the request in the
// global gfverifyRequest, hands each event to the global gfverifyEmit, and exits. Both are JSON.
package main

import (
	"context"
	"encoding/json"
	"runtime/debug"
	"syscall/js"

	"github.com/gfverify/gfverify/internal/output/playground"
)

// comfortableHeap makes the collector work harder before a browser's 4 GB run out.
const comfortableHeap = 1500 << 20

func main() {
	debug.SetMemoryLimit(comfortableHeap)
	var request playground.Request
	if err := json.Unmarshal([]byte(js.Global().Get("gfverifyRequest").String()), &request); err != nil {
		panic(err)
	}
	playground.Run(context.Background(), request, func(event playground.Event) {
		text, err := json.Marshal(event)
		if err != nil {
			panic(err)
		}
		js.Global().Call("gfverifyEmit", string(text))
	})
}
