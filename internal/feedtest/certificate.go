package feedtest

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
)

// Certify gives a venue file a new certificate for 127.0.0.1, and returns a client's settings that trust it.
func Certify(t testing.TB, file *config.File) *tls.Config {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	Must(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	Must(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	Must(t, err)
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	path := filepath.Join(t.TempDir(), "venue.pem")
	Must(t, os.WriteFile(path, both, 0o600))
	file.TLS = config.TLS{Certificate: path, Key: path}
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(both)
	return &tls.Config{RootCAs: roots}
}
