package bench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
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

var loggedAddress = regexp.MustCompile(`\b(binary|http|fix)=(127\.0\.0\.1:\d+)`)

// A peer is another process, with the addresses that it has logged.
type peer struct {
	address   string // of the binary protocol
	http, fix string
	process   *os.Process
	stop      func() // may be called again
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
		if _, cause, refused := strings.Cut(lines.Text(), "tuning refused; carrying on without it\" cause="); refused {
			r.refused(errors.New(strings.Trim(cause, `"`)))
		}
		logged := map[string]string{}
		for _, found := range loggedAddress.FindAllStringSubmatch(lines.Text(), -1) {
			logged[found[1]] = found[2]
		}
		p.address, p.http, p.fix = logged["binary"], logged["http"], logged["fix"]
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

// A server is `outcry serve` on a fresh journal, with its trader logged in.
type server struct {
	*peer
	*link
	file       venueFile
	path, data string
}

func (r *runner) serve(ctx context.Context, file venueFile, packets *script) (*server, error) {
	dir, err := os.MkdirTemp(r.scratch, "venue-")
	if err != nil {
		return nil, err
	}
	s := &server{file: file, path: filepath.Join(dir, "venue.toml"), data: filepath.Join(dir, "data")}
	if err := os.WriteFile(s.path, []byte(file.text), 0o600); err != nil {
		return nil, err
	}
	if s.peer, err = r.startPeer(ctx, "serve", "--config", s.path, "--data", s.data); err != nil {
		return nil, err
	}
	if s.link, err = logIn(s.address, file.password, packets); err != nil {
		s.stop()
		return nil, err
	}
	return s, nil
}
