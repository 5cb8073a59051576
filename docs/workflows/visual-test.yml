# Tests a site against its recordings, and uploads the reports. `clonebench init --workflow` copies it to .github/workflows/.
# Outside a fork of CloneBench, set the variables CLONEBENCH_REPOSITORY (owner/name) and CLONEBENCH_REF (a commit).
# An input that is left empty comes from the project's clonebench.json.
name: Visual test

on:
  pull_request:
  workflow_dispatch:
    inputs:
      url:
        description: The site's address, or a folder of this repository to serve
        type: string
      recordings:
        description: A recording in this repository, or a folder of them
        type: string
      min-score:
        description: The lowest passing score of an assertion
        type: string
  # For a workflow that has just deployed a preview.
  workflow_call:
    inputs:
      url:
        type: string
      recordings:
        type: string
      min-score:
        type: string

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          path: project
          persist-credentials: false
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.CLONEBENCH_REPOSITORY || github.repository }}
          ref: ${{ vars.CLONEBENCH_REF }}
          path: clonebench
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      # In its own folder, where the project's global.json does not choose the SDK or the test runner.
      - name: Build CloneBench, and install the browser and fonts
        working-directory: clonebench
        run: ./clonebench --version

      # Add whatever else your "serve" command needs.
      - name: Install the project's packages
        if: ${{ !inputs.url }}
        working-directory: project
        run: |
          if [[ -f package-lock.json ]]; then
            npm ci
          elif [[ -f pnpm-lock.yaml ]]; then
            corepack enable && pnpm install --frozen-lockfile
          elif [[ -f yarn.lock ]]; then
            corepack enable && yarn install
          fi

      - name: Test
        working-directory: project
        # Inputs go through variables, so that the shell never reads them as code.
        env:
          CLONEBENCH_URL: ${{ inputs.url }}
          CLONEBENCH_RECORDINGS: ${{ inputs.recordings }}
          CLONEBENCH_MIN_SCORE: ${{ inputs.min-score }}
        run: ../clonebench/clonebench test --output-dir ../reports --junit ../reports/junit.xml

      - name: Upload the reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: visual-report
          path: reports
