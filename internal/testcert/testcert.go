package testcert

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// A Certificate is self-signed, for 127.0.0.1.
type Certificate struct {
	Path, KeyPath string // of its PEM files
	Setting       string // the line of a venue file that serves it
	Roots         *x509.CertPool
}

// New writes a certificate and its key, which last as long as the test.
func New(t testing.TB) Certificate {
	t.Helper()
	public, private, keyErr := ed25519.GenerateKey(rand.Reader)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(24 * time.Hour)}
	signed, signErr := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, encodeErr := x509.MarshalPKCS8PrivateKey(private)
	text, dir := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}), t.TempDir()
	path, keyPath := filepath.Join(dir, "certificate.pem"), filepath.Join(dir, "key.pem")
	if err := errors.Join(keyErr, signErr, encodeErr, os.WriteFile(path, text, 0o600),
		os.WriteFile(keyPath, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600)); err != nil {
		t.Fatal(err)
	}
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(text)
	return Certificate{path, keyPath, fmt.Sprintf("tls = { certificate = %q, key = %q }", path, keyPath), roots}
}
