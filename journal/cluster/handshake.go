package cluster

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
)

// Each end proves that it holds the secret without showing it:
//
//	caller:   "OUTCRYP1", its number, the callee's number, purpose, 16 random bytes
//	callee:   16 random bytes
//	caller:   HMAC-SHA256(secret, "caller" + all of the above + binding)
//	callee:   the same with "callee"
//
// Under TLS, binding is keying material exported from the session, so a proof
// cannot be relayed by someone in the middle. The caller goes first, so that
// merely connecting yields nothing to guess the secret against.

const (
	protocol   = "OUTCRYP1"
	nonceBytes = 16
)

type purpose byte

const (
	forFrames purpose = iota + 1
	forFetch
)

var errStranger = errors.New("the peer did not prove that it is a node of this cluster; check cluster_secret, the [[nodes]] and that all or none use TLS")

func (c *Config) proof(conn net.Conn, role string, transcript []byte) []byte {
	mac := hmac.New(sha256.New, c.Secret)
	mac.Write([]byte(role))
	mac.Write(transcript)
	if secured, ok := conn.(*tls.Conn); ok {
		state := secured.ConnectionState()
		binding, _ := state.ExportKeyingMaterial("EXPORTER-outcry-peer", nil, sha256.Size) // TLS 1.3 always can
		mac.Write(binding)
	}
	return mac.Sum(nil)
}

func expect(conn net.Conn, proof []byte) error {
	got := make([]byte, len(proof))
	if _, err := io.ReadFull(conn, got); err != nil || !hmac.Equal(got, proof) {
		return errStranger
	}
	return nil
}

func nonce() []byte {
	b := make([]byte, nonceBytes)
	_, _ = rand.Read(b) // it cannot fail
	return b
}

func (c *Config) introduce(conn net.Conn, to Number, why purpose) (net.Conn, error) {
	_ = conn.SetDeadline(time.Now().Add(patience))
	if c.Certificate != nil {
		conn = tls.Client(conn, &tls.Config{MinVersion: tls.VersionTLS13, InsecureSkipVerify: true}) // the proofs verify it
	}
	transcript := append(append([]byte(protocol), byte(c.Self), byte(to), byte(why)), nonce()...)
	if _, err := conn.Write(transcript); err != nil {
		return nil, err
	}
	theirs := make([]byte, nonceBytes)
	if _, err := io.ReadFull(conn, theirs); err != nil {
		return nil, err
	}
	transcript = append(transcript, theirs...)
	if _, err := conn.Write(c.proof(conn, "caller", transcript)); err != nil {
		return nil, err
	}
	return conn, expect(conn, c.proof(conn, "callee", transcript))
}

func (c *Config) admit(conn net.Conn) (_ net.Conn, from Number, why purpose, _ error) {
	_ = conn.SetDeadline(time.Now().Add(patience))
	if c.Certificate != nil {
		conn = tls.Server(conn, &tls.Config{MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{*c.Certificate}})
	}
	transcript := make([]byte, len(protocol)+3+nonceBytes)
	if _, err := io.ReadFull(conn, transcript); err != nil {
		return nil, 0, 0, fmt.Errorf("%w (%w)", errStranger, err)
	}
	fields := transcript[len(protocol):]
	from, why = Number(fields[0]), purpose(fields[2])
	if string(transcript[:len(protocol)]) != protocol || c.Peers[from] == "" || from == c.Self || Number(fields[1]) != c.Self {
		return nil, 0, 0, errStranger
	}
	ours := nonce()
	transcript = append(transcript, ours...)
	_, err := conn.Write(ours)
	if err == nil {
		err = expect(conn, c.proof(conn, "caller", transcript))
	}
	if err == nil {
		_, err = conn.Write(c.proof(conn, "callee", transcript))
	}
	return conn, from, why, err
}
