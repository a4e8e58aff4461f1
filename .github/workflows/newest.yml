# A failure here means that a new release of some dependency breaks the project. Mend that, or cap
# the dependency in settings.ini. Then run make lock.
name: Newest versions
on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # pip cannot install from a shallow clone
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: quarto-dev/quarto-actions/setup@v2
        with:
          version: 1.9.38 # as in scripts/get_quarto.py
      - name: Empty the lock, so that pip takes the newest versions that settings.ini allows
        run: truncate --size 0 lock.txt
      - run: bash .ci/run
        env:
          CHROMIUM: google-chrome
