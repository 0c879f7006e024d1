// Package parallel spreads independent work over all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Map applies work to each input. If ctx is cancelled, the results that were not reached are zero.
// A panic in work goes on in the caller's goroutine, where it can be recovered.
func Map[In, Out any](ctx context.Context, inputs []In, work func(In) Out) ([]Out, error) {
	results := make([]Out, len(inputs))
	var next atomic.Int64
	var fault atomic.Pointer[string]
	drain := func() {
		defer func() {
			if cause := recover(); cause != nil {
				fault.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		for i := next.Add(1) - 1; i < int64(len(inputs)) && ctx.Err() == nil; i = next.Add(1) - 1 {
			results[i] = work(inputs[i])
		}
	}
	var helpers sync.WaitGroup
	// The server runs more threads than there are cores, and keeps those for its requests.
	for range min(runtime.GOMAXPROCS(0), runtime.NumCPU(), len(inputs)) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
	if cause := fault.Load(); cause != nil {
		panic(*cause)
	}
	return results, ctx.Err()
}
