# For a self-hosted Debian 12 runner that does nothing else at night. The history and the built revisions stay
# in the home folder of the runner's user, who needs the packages that scripts/test installs.
name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
    inputs:
      baseline:
        description: The revision to compare with; HEAD accepts an intended change
        required: false

permissions:
  contents: read

concurrency:
  group: nightly

jobs:
  nightly:
    runs-on: [self-hosted, linux]
    timeout-minutes: 360
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # the baseline may be any earlier commit
          persist-credentials: false
      - name: Compare with the baseline
        env:
          BASELINE: ${{ inputs.baseline }}
        run: |
          state="$HOME/.local/state/stoa-nightly"
          status=0
          bench/nightly --state-dir "$state" --work-dir "$RUNNER_TEMP" ${BASELINE:+"--baseline=$BASELINE"} || status=$?
          if ((status < 2)); then cp "$state/report.html" "$RUNNER_TEMP"; fi
          exit "$status"
        shell: bash
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: nightly-report
          path: ${{ runner.temp }}/report.html
          if-no-files-found: ignore
      - name: Run the tests under the sanitizers
        if: ${{ !cancelled() }}
        run: scripts/test --sanitize
      - name: Run the tests under the thread sanitizer
        if: ${{ !cancelled() }}
        run: scripts/test --sanitize-threads --exclude-regex '^program\.'
      - name: Install the Python package in three ways
        if: ${{ !cancelled() }}
        run: scripts/try-python
      - name: Change random ontologies, with many seeds
        if: ${{ !cancelled() }}
        env:
          STOA_TEST_SEEDS: 100
        run: scripts/test --tests-regex AreAfterEachChangeAsIfLoadedFromNothing
      - name: Compare with HermiT on 8,000 new random ontologies
        if: ${{ !cancelled() }}
        run: scripts/hermit --first "$((GITHUB_RUN_NUMBER * 1000))" --seeds 1000
