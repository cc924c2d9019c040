package gate

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"
)

// Serve runs handle on its own goroutine for each connection, and closes the
// connection afterwards. Once ctx ends it closes the listener, and returns when
// every handler has. Handlers must watch ctx themselves.
func Serve(ctx context.Context, l net.Listener, handle func(net.Conn)) {
	var handlers sync.WaitGroup
	defer handlers.Wait()
	defer context.AfterFunc(ctx, func() { _ = l.Close() })()
	Accept(l, func(c net.Conn) {
		handlers.Go(func() {
			defer func() { _ = c.Close() }()
			handle(c)
		})
	})
}

// Accept passes on each connection until the listener is closed.
func Accept(l net.Listener, take func(net.Conn)) {
	for {
		switch c, err := l.Accept(); {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of descriptors, most likely; those connected carry on
			time.Sleep(50 * time.Millisecond)
		default:
			take(c)
		}
	}
}
