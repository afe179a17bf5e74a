# The checks that need nothing but the repository. .ci/run has the rest.
name: checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      CARGO_INCREMENTAL: 0
    steps:
      - uses: actions/checkout@v4
      # A newer clippy has new lints, so this is the version that Cargo.toml names.
      - run: rustup toolchain install 1.95 --profile minimal --component rustfmt,clippy && rustup default 1.95
      - run: cargo fmt --check
      - run: cargo clippy --locked --all-targets -- -D warnings
      - run: cargo clippy --locked --no-default-features -- -D warnings
      - run: RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-default-features --no-deps
      - run: cargo test --locked
      - run: for example in examples/*.rs; do cargo run --locked --example "$(basename "$example" .rs)"; done
