# Every target installs the tools that it needs. docs/development.md explains each.

WITH := scripts/with-tools
WASM := --target wasm32-unknown-unknown
# Every `cargo test` names the same packages, so that they are built once.
TESTED := -p stringsum -p stringsum-workbench -p stringsum-python
TARGET := $(or $(CARGO_TARGET_DIR),target)
STRINGSUM_SHARED ?= ../shared
export STRINGSUM_SHARED

.PHONY: serve dist test lint test-core test-python test-cases test-release test-wasm test-browser test-package lint-workflows bench screenshots package wheel notebook-view consumers outside fuzz
.NOTPARALLEL:

serve:
	$(WITH) site -- trunk serve --offline --release=false --cargo-profile serve

dist:
	$(WITH) site -- trunk build --offline

# The site is built and tested beside the rest, since each has long stretches on one core.
test:
	$(WITH) lint site browser python shellcheck -- mkdir -p $(TARGET)
	$(MAKE) test-browser test-package >$(TARGET)/browser.log 2>&1 & site=$$!; \
	$(MAKE) lint test-core test-python test-cases test-release test-wasm; rest=$$?; \
	wait $$site; site=$$?; cat $(TARGET)/browser.log; exit $$((rest | site))

lint:
	$(WITH) lint -- cargo fmt --all --check
	$(WITH) lint -- cargo clippy --locked --all-targets -p stringsum -p stringsum-bench -p stringsum-fuzz -p stringsum-js -p stringsum-python -p stringsum-steps -p stringsum-workbench -- -D warnings
	$(WITH) lint -- cargo clippy --locked --no-default-features -- -D warnings
	$(WITH) lint wasm -- cargo clippy --locked --all-targets -p stringsum-web -p stringsum-bench $(WASM) -- -D warnings
	$(WITH) npm -- tsc
	$(WITH) npm -- eslint --max-warnings 0
	$(WITH) npm -- stylelint 'style/*.css'
	$(WITH) python -- ruff check
	$(WITH) python -- ruff format --check
	$(WITH) python -- mypy benches scripts bindings/python/stringsum bindings/python/examples bindings/python/checks
	$(WITH) shellcheck -- shellcheck .ci/run scripts/with-tools scripts/reference-cases scripts/build-benches \
	  scripts/package scripts/outside scripts/fuzz scripts/install-program scripts/check-release scripts/check-package \
	  scripts/python-tests scripts/check-wheel

lint-workflows:
	$(WITH) actionlint shellcheck -- actionlint

test-core:
	cargo test --locked $(TESTED)
	STRINGSUM=$(TARGET)/debug/stringsum $(WITH) npm -- node --test tests/lessons.test.js tests/install-program.test.js tests/release/*.test.js

# With the tests' packages and profile, the module links to the library that they have built.
test-python:
	cargo build --locked --profile test --lib --tests $(TESTED)
	$(WITH) python -- scripts/python-tests

test-cases:
	scripts/reference-cases

test-release:
	$(WITH) semver -- scripts/check-release

test-wasm:
	$(WITH) site browser -- node scripts/wasm-tests.js

test-browser: notebook-view
	$(WITH) npm headless -- node --test --test-concurrency=2 tests/browser/*.test.js

# Beside the page's crate, the package takes the build of the library that the page's engine already has.
test-package:
	$(WITH) site -- scripts/package -p stringsum-web --no-default-features --lib
	$(WITH) npm -- node --test tests/package.test.js
	$(WITH) npm browser -- scripts/check-package

bench: dist
	$(WITH) site -- scripts/build-benches
	$(WITH) site browser peers openfst bison -- node benches/run.js $(PARTS)

package:
	$(WITH) site -- scripts/package

notebook-view: dist
	$(WITH) npm -- node scripts/notebook-view.js

wheel: notebook-view
	rm -rf target/wheels
	$(WITH) maturin -- maturin build --release --out target/wheels

outside: package wheel
	$(WITH) npm browser -- scripts/outside
	$(WITH) npm browser -- scripts/check-wheel

fuzz:
	$(WITH) fuzz -- scripts/fuzz $(SECONDS_EACH)

consumers:
	cargo build --locked
	$(WITH) parsers -- python scripts/parsers.py $(TARGET)/debug/stringsum $(TARGET)/consumers
	$(WITH) bison -- python3 scripts/bison.py $(TARGET)/debug/stringsum
	$(WITH) python openfst -- python scripts/openfst.py $(TARGET)/debug/stringsum
	$(WITH) peers consumers -- python scripts/consumers.py $(TARGET)/debug/stringsum $(TARGET)/consumers

screenshots: dist
	$(WITH) npm browser -- node scripts/screenshots.js
