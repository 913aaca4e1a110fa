# Copy this to .github/workflows/langspec.yml.
name: langspec
on: [push, pull_request]

permissions:
  contents: read
  security-events: write # to upload the SARIF report
  actions: read # the upload also needs this in a private repository

jobs:
  definitions:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - name: Install langspec
        # Put a tag or commit in place of "latest" to choose when you upgrade.
        run: go install github.com/langspec/langspec/cmd/langspec@latest
      - name: Test the definitions
        run: langspec test specs --strict --timeout 10m --format github
      - name: Write the findings for code scanning
        if: ${{ !cancelled() }}
        run: langspec check specs --format sarif --output langspec.sarif
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with:
          sarif_file: langspec.sarif
