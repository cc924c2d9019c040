GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

# A release's tag, or else a pseudo-version as `go install` would give. Outside a repository it is empty.
VERSION ?= $(shell exec 2>/dev/null; git describe --tags --match 'v[0-9]*' --dirty || \
	{ TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M%S --format=v0.0.0-%cd- && git describe --always --dirty --abbrev=12 --exclude '*'; } | tr -d '\n')

.PHONY: build dist demo test race simulate portable lint bench pgo cabi

build:
	CGO_ENABLED=0 go build -trimpath -ldflags '-X github.com/outcry/outcry/internal/version.stamped=$(VERSION)' -o bin/outcry ./cmd/outcry

dist:
	go run ./internal/dist -version '$(VERSION)' -to dist

demo: build
	bin/outcry demo

# With the profile, every package would be compiled a second time.
test:
	go test -pgo=off -vet=off ./...

# Needs a C compiler, as does cabi.
RACED ?= ./...
race:
	go test -race -pgo=off -vet=off $(RACED)

# The cluster under seeded faults, for longer than `make test` runs it.
SEED ?= 0
SEEDS ?= 2000
simulate:
	go test ./journal/cluster -run ThroughAnyFaults -timeout 0 -seed $(SEED) -seeds $(SEEDS)

portable:
	for system in linux darwin; do GOOS=$$system GOARCH=arm64 go build -pgo=off ./... || exit; done

lint:
	go vet -pgo=off ./...
	GOFLAGS="$$(go env GOFLAGS) -pgo=off" $(GOLANGCI_LINT) run

bench: build
	bin/outcry bench

# The profile that guides the compiler's inlining. Make it again after changing the way of a command.
pgo:
	go test -trimpath -run '^$$' -bench ForTheCompiler -benchtime 15s -cpuprofile cmd/outcry/default.pgo -o bin/bench.test ./bench

cabi:
	go build -pgo cmd/outcry/default.pgo -trimpath -buildmode=c-shared -o bin/liboutcry.so ./bench/cabi
