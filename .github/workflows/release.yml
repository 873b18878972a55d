# For a tag such as v0.1.0, builds the site, the binaries, the wheels and the npm package, and attaches them to a draft
# release. docs/development.md has the steps around it.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  site:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - name: Check that the tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid -p stringsum | sed 's/.*[@#]//')"
      - run: make notebook-view package
      - name: Gather the files
        run: |
          mkdir files
          tar -czf "files/stringsum-site-$GITHUB_REF_NAME.tar.gz" -C dist .
          cp target/npm/stringsum-*.tgz files
      - uses: actions/upload-artifact@v7
        with:
          name: release-site
          path: files
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        with:
          name: notebook-view
          path: bindings/python/stringsum/view
          if-no-files-found: error

  native:
    # Each wheel holds the page.
    needs: site
    strategy:
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      NAME: stringsum-${{ github.ref_name }}-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v8
        with:
          name: notebook-view
          path: bindings/python/stringsum/view
      - name: Build and try the binary
        run: |
          cargo install --locked --path . --root "$NAME" --no-track --target-dir "$RUNNER_TEMP/target"
          test "$("$NAME/bin/stringsum" weigh gallery/critical.cfg 'a a a' | tr -d '\r')" = 1/16
          cp LICENSE-* README.md "$NAME"
          mkdir files
          tar -czf "files/$NAME.tar.gz" "$NAME"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out files
      - name: Try the wheel
        run: |
          python -m pip install files/*.whl
          test "$(python bindings/python/checks/job.py --live | tr -d '\r')" = 1/16
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.target }}
          path: files
          if-no-files-found: error

  draft:
    needs: [site, native]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          path: files
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" files/* --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
