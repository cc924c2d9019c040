package bench

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os/exec"
	"regexp"
	"strings"
	"syscall"

	"github.com/outcry/outcry/internal/gate"
)

// Echo is the wire suite's baseline: a plain Go TCP echo on loopback. It writes its
// address to log as `outcry serve` does, and runs until ctx ends.
func Echo(ctx context.Context, log io.Writer) error {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Fprintf(log, "binary=%s\n", l.Addr())
	gate.Serve(ctx, l, func(conn net.Conn) {
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		for buffer := make([]byte, 64<<10); ; {
			n, err := conn.Read(buffer)
			if err == nil {
				_, err = conn.Write(buffer[:n])
			}
			if err != nil {
				return
			}
		}
	})
	return nil
}

var binaryAddress = regexp.MustCompile(`\bbinary=(127\.0\.0\.1:\d+)`)

// startPeer runs the other process and returns its address, once it has logged that.
func (r *runner) startPeer(ctx context.Context, args ...string) (address string, stop func(), _ error) {
	ctx, cancel := context.WithCancel(ctx)
	peer := exec.CommandContext(ctx, r.Outcry, args...)
	peer.Cancel = func() error { return peer.Process.Signal(syscall.SIGTERM) }
	log, err := peer.StderrPipe()
	if err == nil {
		err = peer.Start()
	}
	if err != nil {
		cancel()
		return "", nil, err
	}
	stop = func() {
		cancel()
		_, _ = io.Copy(io.Discard, log)
		_ = peer.Wait() // it reports the cancellation; a failure has already shown on the connection
	}
	var said []string
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if found := binaryAddress.FindStringSubmatch(lines.Text()); found != nil {
			return found[1], stop, nil
		}
		said = append(said, lines.Text())
	}
	stop()
	return "", nil, fmt.Errorf("outcry %s did not start: %s", args[0], strings.Join(said, "; "))
}
