name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  # One run of .ci/run uses all three JDKs. ARM64 reorders memory accesses that x86-64 does not.
  run:
    name: JDK 17, 21 and 25 on ${{ matrix.processor }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - processor: x86-64
            runner: ubuntu-24.04
          - processor: ARM64
            runner: ubuntu-24.04-arm
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the release checks build the released commit
          persist-credentials: false
      - id: jdk25
        uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
      - id: jdk21
        uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 21
      # The last JDK to be set up is the default.
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: .ci/run
        env:
          JAVA21_HOME: ${{ steps.jdk21.outputs.path }}
          NEWER_JAVA_HOME: ${{ steps.jdk25.outputs.path }}
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-reports-${{ matrix.processor }}
          path: '**/target/surefire-reports'
          if-no-files-found: ignore
