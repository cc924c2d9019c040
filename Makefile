GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build demo test race simulate lint bench cabi

build:
	CGO_ENABLED=0 go build -trimpath -o bin/outcry ./cmd/outcry

demo: build
	bin/outcry demo

test:
	go test ./...

# Needs a C compiler, as does cabi.
race:
	go test -race ./...

# The cluster under seeded faults, for longer than `make test` runs it.
SEED ?= 0
SEEDS ?= 2000
simulate:
	go test ./journal/cluster -run ThroughAnyFaults -timeout 0 -seed $(SEED) -seeds $(SEEDS)

lint:
	go vet ./...
	$(GOLANGCI_LINT) run

bench: build
	bin/outcry bench

cabi:
	go build -trimpath -buildmode=c-shared -o bin/liboutcry.so ./bench/cabi
