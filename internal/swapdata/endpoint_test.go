package swapdata

import (
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/config"
)

func TestAnEndpointIsTrustedOnlyByItsAuthorityAndErrorsHideItsAddress(t *testing.T) {
	repository := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusAccepted) }))
	repository.Config.ErrorLog = log.New(io.Discard, "", 0)
	repository.StartTLS()
	defer repository.Close()
	settings := config.SwapReports{URL: repository.URL + "/?key=hush"}
	deliver, err := newEndpoint(settings)
	must(t, err)
	if err := deliver(t.Context(), "k", nil); err == nil || !strings.Contains(err.Error(), "certificate") || strings.Contains(err.Error(), "hush") {
		t.Errorf("with no authority: %v", err)
	}
	settings.CA = filepath.Join(t.TempDir(), "ca.pem")
	must(t, os.WriteFile(settings.CA, []byte("no certificate"), 0o600))
	if _, err := newEndpoint(settings); err == nil {
		t.Error("a file with no certificate is taken")
	}
	must(t, os.WriteFile(settings.CA, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: repository.Certificate().Raw}), 0o600))
	deliver, err = newEndpoint(settings)
	must(t, err)
	must(t, deliver(t.Context(), "k", nil))
}
