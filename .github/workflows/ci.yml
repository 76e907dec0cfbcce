name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable
      - run: bash .ci/run

  semver:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup update stable && rustup default stable
      - run: cargo install --locked cargo-semver-checks
      - name: Compare the API with that of 0.1.0
        run: cargo semver-checks --all-features --release-type patch --baseline-rev 00e6657
      - name: Compare the API with that of 0.1.1
        run: cargo semver-checks --all-features --release-type patch --baseline-rev 5f2fada
      - name: Compare the API with that of 0.1.2
        run: cargo semver-checks --all-features --release-type patch --baseline-rev b57aa25

  rust-version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Build the library on the oldest Rust that it supports
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          cargo "+$version" build --all-features
