# GMP is used if its header is there; "make build TAGS=" builds pure Go.
TAGS ?= $(shell $(CC) -E -include gmp.h -x c /dev/null >/dev/null 2>&1 && echo gmp)
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS = -X main.version=$(VERSION)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/arm64 windows/amd64
# What an archive holds beside the binary: the manual, and all that it links to.
MANUAL = README.md RESULTS.md LICENSE docs examples figures proofs/*.claims bench
FUZZTIME ?= 2m
GFVERIFY_ROUNDS ?= 10

.PHONY: build install test test-long lint results coq mutate fuzz bench dist web web-serve web-test clean

build:
	go build -tags '$(TAGS)' -ldflags '$(LDFLAGS)' -o verify ./cmd/verify

install:
	go install -tags '$(TAGS)' -ldflags '$(LDFLAGS)' ./cmd/verify

test:
	go test ./...

test-long:
	GFVERIFY_ROUNDS=$(GFVERIFY_ROUNDS) go test -timeout 0 ./...

lint:
	@unformatted=$$(find . -name node_modules -prune -o -name '*.go' -exec gofmt -l {} +) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	golangci-lint run

results:
	go run ./cmd/verify report

coq:
	@dir=$$(mktemp -d) && trap 'rm -r $$dir' EXIT && go build -o $$dir ./cmd/verify && \
	for claims in "" examples/*.claims; do \
		echo "== $${claims:-the paper}"; rm -f $$dir/export.v; \
		$$dir/verify export --coq -o $$dir/export.v $$claims || test $$? = 1 -a "$$claims" = examples/sign-error.claims || exit 1; \
		coqc $$dir/export.v || exit 1; \
	done && echo "Coq accepts every export."

mutate:
	GFVERIFY_ROUNDS=1000 go test ./internal/lang/checker -run Mutants -v -timeout 1h

fuzz:
	@for package in $$(go list ./...); do for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
		GFVERIFY_ROUNDS=2 go test $$package -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) || exit 1; done; done

bench:
	go build -o verify ./cmd/verify
	python3 bench/race.py ./verify

dist:
	@for platform in $(PLATFORMS); do \
		name=gfverify-$(VERSION)-$${platform%/*}-$${platform#*/}; mkdir -p dist/$$name; \
		CGO_ENABLED=0 GOOS=$${platform%/*} GOARCH=$${platform#*/} \
			go build -trimpath -ldflags '-s $(LDFLAGS)' -o dist/$$name/ ./cmd/verify || exit 1; \
		tar -cf - $(MANUAL) | tar -C dist/$$name -xf - || exit 1; \
		tar -C dist -czf dist/$$name.tar.gz $$name && rm -r dist/$$name && echo dist/$$name.tar.gz; done

web/node_modules: web/package.json web/package-lock.json
	cd web && npm ci --ignore-scripts --no-audit --no-fund && touch node_modules

web: web/node_modules
	cd web && npm run --silent build

web-serve: web
	cd web && npm run --silent serve

web-test: web build
	cd web && npm run --silent lint && npm test

clean:
	rm -rf verify dist web/node_modules
