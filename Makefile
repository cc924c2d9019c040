GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build demo test race lint bench cabi

build:
	CGO_ENABLED=0 go build -trimpath -o bin/outcry ./cmd/outcry

demo: build
	bin/outcry demo

test:
	go test ./...

# Needs a C compiler, as does cabi.
race:
	go test -race ./...

lint:
	go vet ./...
	$(GOLANGCI_LINT) run

bench: build
	bin/outcry bench

cabi:
	go build -trimpath -buildmode=c-shared -o bin/liboutcry.so ./bench/cabi
