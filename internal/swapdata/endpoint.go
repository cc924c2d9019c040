package swapdata

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/outcry/outcry/internal/config"
)

// mostAnswerBytes is how much of a refusal is kept to show.
const mostAnswerBytes = 200

// newEndpoint posts each batch. It uses no proxy and follows no redirect, which could turn the POST into a GET that succeeds.
func newEndpoint(settings config.SwapReports) (destination, error) {
	transport := &http.Transport{IdleConnTimeout: time.Minute, TLSHandshakeTimeout: settings.Timeout}
	if settings.CA != "" {
		pem, err := os.ReadFile(settings.CA)
		if err != nil {
			return nil, fmt.Errorf("[swap_reports] ca: %w", err)
		}
		transport.TLSClientConfig = &tls.Config{RootCAs: x509.NewCertPool()}
		if !transport.TLSClientConfig.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("[swap_reports] ca: %s holds no certificate in PEM", settings.CA)
		}
	}
	client := &http.Client{Transport: transport, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return func(ctx context.Context, key string, body []byte) error {
		err := post(ctx, client, settings, key, body)
		if hasURL, ok := errors.AsType[*url.Error](err); ok { // whose query may be a secret
			return hasURL.Err
		}
		return err
	}, nil
}

func post(ctx context.Context, client *http.Client, settings config.SwapReports, key string, body []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, settings.URL, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "text/csv; charset=utf-8")
	request.Header.Set("Idempotency-Key", key)
	if settings.Token != "" {
		request.Header.Set("Authorization", "Bearer "+settings.Token)
	}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ := io.ReadAll(io.LimitReader(response.Body, mostAnswerBytes)) // the status decides
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("the repository answered %d %q", response.StatusCode, bytes.TrimSpace(answer))
	}
	return nil
}
