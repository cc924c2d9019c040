package cluster

import (
	"bytes"
	"encoding/binary"
	"io"
	"log/slog"
	"maps"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// A warned log remembers whether an operator was told what to check.
type warned struct{ atomic.Bool }

func (w *warned) Write(line []byte) (int, error) {
	if strings.Contains(string(line), "check cluster_secret") {
		w.Store(true)
	}
	return len(line), nil
}

func TestAMisconfiguredPeerGetsNothingAndIsReported(t *testing.T) {
	for name, spoil := range map[string]func(caller, callee *Config){
		"another secret":          func(caller, _ *Config) { caller.Secret = []byte("other") },
		"TLS on the caller alone": func(caller, _ *Config) { caller.Certificate = certificate(t) },
		"TLS on the callee alone": func(_, callee *Config) { callee.Certificate = certificate(t) },
		"another secret under TLS": func(caller, callee *Config) {
			caller.Secret, caller.Certificate, callee.Certificate = []byte("other"), certificate(t), certificate(t)
		},
		"a number that is not listed": func(caller, _ *Config) { caller.Self = 4 },
		"the callee's own number":     func(caller, _ *Config) { caller.Self = 2 },
		"another node at the address": func(_, callee *Config) { callee.Self = 3 },
		"a caller taken off the list": func(_, callee *Config) { delete(callee.Peers, 1) },
	} {
		t.Run(name, func(t *testing.T) {
			nodes, log := configs(t), new(warned)
			caller, callee := nodes[0], nodes[1]
			callee.Peers, callee.Log = maps.Clone(callee.Peers), slog.New(slog.NewTextHandler(log, nil))
			callee.Supply = func(io.Writer) error { t.Error("it was supplied"); return nil }
			spoil(&caller, &callee)
			startMembers(t, callee)
			until(func() bool {
				if newTransport(&caller, nil, nil).fetch(t.Context(), 2, func(io.Reader) error { return nil }) == nil {
					t.Fatal("the handshake succeeded")
				}
				return log.Load()
			})
		})
	}
}

// A script is a connection whose other end says fixed bytes.
type script struct {
	net.Conn
	says  io.Reader
	heard bytes.Buffer
}

func (s *script) Read(p []byte) (int, error)  { return s.says.Read(p) }
func (s *script) Write(p []byte) (int, error) { return s.heard.Write(p) }
func (s *script) SetDeadline(time.Time) error { return nil }

// recordHandshake returns what each end said in a good handshake from node 2 to node 1.
func recordHandshake(t testing.TB, caller, callee *Config) (fromCaller, fromCallee []byte) {
	var sentByCaller, sentByCallee bytes.Buffer
	near, far := net.Pipe()
	admitted := make(chan error)
	go func() {
		_, _, _, err := callee.admit(tap{far, &sentByCallee})
		admitted <- err
	}()
	_, err := caller.introduce(tap{near, &sentByCaller}, callee.Self, forFrames)
	must(t, err)
	must(t, <-admitted)
	return sentByCaller.Bytes(), sentByCallee.Bytes()
}

type tap struct {
	net.Conn
	sent *bytes.Buffer
}

func (tap) SetDeadline(time.Time) error { return nil }

func (c tap) Write(p []byte) (int, error) {
	c.sent.Write(p)
	return c.Conn.Write(p)
}

func FuzzNoFixedBytesPassTheHandshake(f *testing.F) {
	peers := map[Number]string{1: "one", 2: "two", 3: "three"}
	caller, callee := &Config{Self: 2, Peers: peers, Secret: []byte("shared")}, &Config{Self: 1, Peers: peers, Secret: []byte("shared")}
	fromCaller, fromCallee := recordHandshake(f, caller, callee)
	for _, seed := range [][]byte{nil, fromCaller, fromCallee, fromCaller[:len(protocol)+3], []byte("GET / HTTP/1.1\r\nHost: venue\r\n\r\n")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, said []byte) {
		conn := &script{says: bytes.NewReader(said)}
		if _, _, _, err := callee.admit(conn); err == nil || conn.heard.Len() > nonceBytes {
			t.Errorf("the callee said %d bytes, and ended with %v", conn.heard.Len(), err)
		}
		if _, err := caller.introduce(&script{says: bytes.NewReader(said)}, 1, forFrames); err == nil {
			t.Error("the caller was satisfied")
		}
	})
}

func FuzzFramesAreReadWholeOrNotAtAll(f *testing.F) {
	for _, seed := range []string{"", "\x00\x00\x00\x00", "\xff\xff\xff\xff", "\x02\x00\x00\x00\x01", "\x03\x00\x00\x00\x01{}\x01\x00\x00\x00\x02"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		var again []byte
		r := bytes.NewReader(stream)
		for got, err := readFrame(r); err == nil; got, err = readFrame(r) {
			if len(got) == 0 || len(got) > maxFrameBytes {
				t.Fatalf("a frame of %d bytes", len(got))
			}
			again = append(binary.LittleEndian.AppendUint32(again, uint32(len(got))), got...)
		}
		if !bytes.HasPrefix(stream, again) {
			t.Errorf("read %x", again)
		}
	})
}

func TestFramesThatMakeNoSenseAreIgnored(t *testing.T) {
	w := tradingWorld(t, 3)
	for _, n := range w.nodes[:2] {
		for _, text := range []string{"\x00", "\x09later", "\x01", "\x01{", "\x01null", "\x01" + `{"id":1,"cluster":5}`, "\x02", "\x02\xff\xff"} {
			must(t, n.turn(func(r *replica) error { return r.receive(3, frame(text)) }))
		}
	}
	must(t, w.conclude())
}
