package main

// #include "ring.h"
import "C"

import (
	"log"
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/tuning"
)

const (
	restingOrders = 1 << 21
	// reportsPerPublish trades the drainer's delay against writes to the line that it polls.
	reportsPerPublish = 256
)

var engine *bare.Engine

// publishTo returns the producer's end of the ring in ring.h.
func publishTo(ring *C.report_ring) bare.Outlet {
	capacity := uint64(ring.capacity)
	reports := unsafe.Slice((*bare.Report)(unsafe.Pointer(ring.reports)), capacity)
	written, drained := (*atomic.Uint64)(unsafe.Pointer(&ring.written)), (*atomic.Uint64)(unsafe.Pointer(&ring.drained))
	return func(done []bare.Report) []bare.Report {
		head := written.Add(uint64(len(done)))
		at := head % capacity
		want := min(reportsPerPublish, capacity-at)
		for head+want > drained.Load()+capacity {
			tuning.Relax()
		}
		return reports[at : at+want]
	}
}

// engine_init needs neither the seed nor the transport table, which is its own.
//
//export engine_init
func engine_init(seed C.uint64_t, transport, ring unsafe.Pointer) { //nolint:revive // cgo needs every parameter named
	var err error
	if engine, err = bare.Open(restingOrders, publishTo((*C.report_ring)(ring))); err != nil {
		log.Fatal(err)
	}
	if err := tuning.Prefault(engine.Memory()); err != nil {
		log.Print(err)
	}
}

//export engine_shutdown
func engine_shutdown() {
	if err := engine.Close(); err != nil {
		log.Print(err)
	}
}

//export engine_on_batch
func engine_on_batch(messages unsafe.Pointer, count C.uint32_t) {
	engine.Run(unsafe.Slice((*bare.Message)(messages), count))
}

// runOne serves the one-message entry points, whose argument is a Message from ID onwards.
func runOne(action bare.Action, body unsafe.Pointer, size uintptr) {
	one := []bare.Message{{Action: action}}
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&one[0].ID)), size), unsafe.Slice((*byte)(body), size))
	engine.Run(one)
}

const orderBytes, cancelBytes = 32, 16

//export engine_on_new_order
func engine_on_new_order(order unsafe.Pointer) { runOne(bare.New, order, orderBytes) }

//export engine_on_cancel
func engine_on_cancel(cancel unsafe.Pointer) { runOne(bare.Cancel, cancel, cancelBytes) }

//export engine_on_modify
func engine_on_modify(modify unsafe.Pointer) { runOne(bare.Replace, modify, orderBytes) }

// engine_flush has nothing to wait for: matching is done on the calling thread.
//
//export engine_flush
func engine_flush() {}

func best(side book.Side, none C.int64_t) C.int64_t {
	if price, ok := engine.Book.Best(0, side); ok {
		return C.int64_t(price)
	}
	return none
}

//export engine_query_best_bid
func engine_query_best_bid() C.int64_t { return best(book.Buy, math.MinInt64) }

//export engine_query_best_ask
func engine_query_best_ask() C.int64_t { return best(book.Sell, math.MaxInt64) }

//export engine_query_depth_at
func engine_query_depth_at(price C.int64_t, side C.uint8_t) C.uint64_t {
	return C.uint64_t(engine.Book.ShownAt(0, book.Side(side), book.Price(price)))
}
