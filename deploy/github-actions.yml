# Tests a bot against Tossup. Copy this to .github/workflows/ in the bot's repository, and set the repository variable
# TOSSUP_REPOSITORY to the owner/name that you cloned Tossup from.
name: Test against Tossup

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        dialect: [classic, "2026-11"]
    steps:
      - uses: actions/checkout@v4

      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.TOSSUP_REPOSITORY }}
          path: .tossup-source

      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Install Tossup
        working-directory: .tossup-source
        run: |
          dotnet pack src/Tossup.Cli
          dotnet tool install Tossup --source artifacts/package/release --tool-path "$RUNNER_TEMP/tossup"
          echo "$RUNNER_TEMP/tossup" >> "$GITHUB_PATH"

      # The tests find the exchange in TOSSUP_REST_URL, TOSSUP_KEY_ID and TOSSUP_KEY_FILE. Put your own command after "--".
      - name: Test
        env:
          TOSSUP_DIALECT: ${{ matrix.dialect }}
        run: tossup run --strict --seed 1 -- python3 .tossup-source/examples/bot.py
