name: Release

on:
  push:
    tags: ["v*"]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task check

  # Each is built on its own system, since only there can it be given bytecode.
  build:
    needs: check
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, system: ubuntu-latest }
          - { target: aarch64-unknown-linux-gnu, system: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, system: macos-15-intel }
          - { target: aarch64-apple-darwin, system: macos-latest }
          - { target: x86_64-pc-windows-msvc, system: windows-latest, suffix: .exe }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare files byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task release ${{ matrix.target }}
      - name: Unpack the archive
        working-directory: dist
        run: |
          name=release/logo-${{ matrix.target }}
          if [ -f "$name.zip" ]; then unzip -q "$name.zip"; else tar -xzf "$name.tar.gz"; fi
      - name: Test the executable
        run: deno task test
        env:
          PARLEY_EXECUTABLE: ${{ github.workspace }}/dist/logo-${{ matrix.target }}/logo${{ matrix.suffix }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/release/

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: release
      - name: Attach the archives and their checksums
        run: |
          cat release/*/SHA256SUMS > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" release/*/logo-* SHA256SUMS --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
