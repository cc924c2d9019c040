package bench

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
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

// A peer is another process, with the address that it has logged.
type peer struct {
	address string
	process *os.Process
	stop    func() // may be called again
}

func (r *runner) startPeer(ctx context.Context, args ...string) (*peer, error) {
	ctx, cancel := context.WithCancel(ctx)
	cmd := exec.CommandContext(ctx, r.Outcry, args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		cancel()
		return nil, err
	}
	p := &peer{process: cmd.Process}
	var said []string
	for lines := bufio.NewScanner(log); p.address == "" && lines.Scan(); said = append(said, lines.Text()) {
		if found := binaryAddress.FindStringSubmatch(lines.Text()); found != nil {
			p.address = found[1]
		}
	}
	var ended sync.WaitGroup
	ended.Go(func() {
		_, _ = io.Copy(io.Discard, log)
		_ = cmd.Wait() // it reports the cancellation; a failure has already shown on the connection
	})
	p.stop = func() { cancel(); ended.Wait() }
	if p.address == "" {
		p.stop()
		return nil, fmt.Errorf("outcry %s did not start: %s", args[0], strings.Join(said, "; "))
	}
	return p, nil
}
