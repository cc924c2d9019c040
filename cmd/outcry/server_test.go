package main_test

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// venueFile writes a small venue on free ports, with settings such as `venue.ack = "memory"`.
// Its users are those of testdata/venue.toml.
func venueFile(t *testing.T, settings ...string) (path string) {
	t.Helper()
	base, err := os.ReadFile("testdata/venue.toml")
	check(t, err)
	return writeFile(t, "venue.toml", strings.Join(append(settings, string(base)), "\n"))
}

// A server is `outcry serve` as a child process.
type server struct {
	// addr holds the fields of the "serving" log line, such as addr["http"].
	addr map[string]string
	// secrets, by user, take the place of those in testdata/venue.toml.
	secrets map[string]string

	cmd    *exec.Cmd
	client http.Client
	ended  chan struct{}
	mu     sync.Mutex
	stderr strings.Builder
}

// serve returns once the venue is listening. It is killed at the end of the test if it still runs.
func serve(t *testing.T, config, data string, env ...string) *server {
	t.Helper()
	cmd := command(t, "serve", "--config", config, "--data", data)
	cmd.Env = append(os.Environ(), env...)
	return launch(t, cmd)
}

func launch(t *testing.T, cmd *exec.Cmd) *server {
	t.Helper()
	s := &server{addr: map[string]string{}, cmd: cmd, ended: make(chan struct{})}
	s.client.Transport = &http.Transport{MaxIdleConnsPerHost: 16}
	stderr, err := s.cmd.StderrPipe()
	check(t, err)
	check(t, s.cmd.Start())
	t.Cleanup(s.kill)
	serving := make(chan string, 1)
	go s.follow(stderr, serving)
	select {
	case line := <-serving:
		for field := range strings.FieldsSeq(line) {
			key, value, _ := strings.Cut(field, "=")
			s.addr[key] = value
		}
	case <-s.ended:
		if len(serving) == 0 {
			t.Fatalf("serve ended before it listened:\n%s", s.log())
		}
	}
	return s
}

func (s *server) follow(stderr io.Reader, serving chan<- string) {
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		s.mu.Lock()
		s.stderr.WriteString(lines.Text() + "\n")
		s.mu.Unlock()
		if _, fields, found := strings.Cut(lines.Text(), " msg=serving "); found {
			serving <- fields
		}
	}
	_ = s.cmd.Wait() // wait reports the status
	s.client.CloseIdleConnections()
	close(s.ended)
}

// log returns standard error so far.
func (s *server) log() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.stderr.String()
}

// wait returns once the process has ended by itself.
func (s *server) wait() result {
	<-s.ended
	return result{stderr: s.log(), status: s.cmd.ProcessState.ExitCode()}
}

// kill is kill -9.
func (s *server) kill() {
	_ = s.cmd.Process.Kill() // it may have ended already
	<-s.ended
}

// stop sends SIGTERM and requires status 0.
func (s *server) stop(t *testing.T) {
	t.Helper()
	check(t, s.cmd.Process.Signal(syscall.SIGTERM))
	if r := s.wait(); r.status != 0 {
		t.Fatalf("serve ended with status %d:\n%s", r.status, r.stderr)
	}
}

// A request is one HTTP call. Its route is a method and a path, and its key an optional Idempotency-Key.
type request struct{ user, route, body, key string }

func (s *server) encode(ctx context.Context, r request) (*http.Request, error) {
	method, path, _ := strings.Cut(r.route, " ")
	out, err := http.NewRequestWithContext(ctx, method, "http://"+s.addr["http"]+path, strings.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	out.GetBody = nil // or net/http would resend a keyed request by itself
	out.Header.Set("Authorization", "Bearer "+cmp.Or(s.secrets[r.user], r.user+"-test-secret"))
	if r.key != "" {
		out.Header.Set("Idempotency-Key", r.key)
	}
	return out, nil
}

// try sends a request once. It is safe from any goroutine.
func (s *server) try(r request) (status int, answer string, _ error) {
	return s.tryWithin(context.Background(), r)
}

func (s *server) tryWithin(ctx context.Context, r request) (status int, answer string, _ error) {
	out, err := s.encode(ctx, r)
	if err != nil {
		return 0, "", err
	}
	return answerOf(s.client.Do(out)) //nolint:bodyclose // answerOf closes it
}

func answerOf(in *http.Response, err error) (status int, answer string, _ error) {
	if err != nil {
		return 0, "", err
	}
	defer func() { _ = in.Body.Close() }()
	body, err := io.ReadAll(in.Body)
	return in.StatusCode, strings.TrimSpace(string(body)), err
}

// call sends a request that must get status 200, and returns the answer.
func (s *server) call(t *testing.T, user, route, body string) string {
	t.Helper()
	status, answer, err := s.try(request{user: user, route: route, body: body})
	if err != nil || status != http.StatusOK {
		t.Fatalf("%s %s: status %d, %s, error %v\n%s", route, body, status, answer, err, s.log())
	}
	return answer
}
