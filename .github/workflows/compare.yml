name: Compare

on:
  workflow_dispatch:
    inputs:
      runner:
        description: The label of the runner to measure on. One with many cores and no other load tells us most.
        type: string
        default: ubuntu-24.04
        required: true
      jdk:
        description: The JDK
        type: choice
        options: ['17', '21', '25']
        default: '25'
      arguments:
        description: What to measure, as arguments of "stress compare", with no quotes
        type: string
        default: --standard
        required: true

permissions:
  contents: read

jobs:
  compare:
    runs-on: ${{ inputs.runner }}
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: ${{ inputs.jdk }}
          cache: maven
      - run: mvn -B -ntp -Dquick -Dmaven.test.skip package
      - name: Measure
        shell: bash
        env:
          ARGUMENTS: ${{ inputs.arguments }} # through a variable, so that the shell never runs the text
        run: |
          read -r -a arguments <<< "$ARGUMENTS"
          mkdir report
          java -jar stress/target/stress.jar compare "${arguments[@]}" \
            --csv report/results.csv --html report/results.html | tee report/results.txt
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: compare-report
          path: report
