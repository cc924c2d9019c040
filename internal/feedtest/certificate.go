package feedtest

import (
	"crypto/tls"
	"testing"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/testcert"
)

// Certify gives a venue file a new certificate for 127.0.0.1, and returns a client's settings that trust it.
func Certify(t testing.TB, file *config.File) *tls.Config {
	t.Helper()
	c := testcert.New(t)
	file.TLS = config.TLS{Certificate: c.Path, Key: c.KeyPath}
	return &tls.Config{RootCAs: c.Roots}
}
