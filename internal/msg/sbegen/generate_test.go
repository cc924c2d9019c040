package main

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestTheCodecIsUpToDate(t *testing.T) {
	text, err := os.ReadFile("../schema.xml")
	if err != nil {
		t.Fatal(err)
	}
	want, err := generate(text)
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile("../codec.go"); !bytes.Equal(got, want) {
		t.Error("codec.go does not match schema.xml; run go generate ./internal/msg")
	}
}

func TestAMisalignedFieldIsRefused(t *testing.T) {
	_, err := generate([]byte(`<s><message name="M" blockLength="16"><field name="a" type="uint8"/><field name="b" type="int64"/></message></s>`))
	if err == nil || !strings.Contains(err.Error(), "M.b") {
		t.Errorf("got %v, want an error naming M.b", err)
	}
}
