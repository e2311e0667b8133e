# Copy this to .github/workflows/ of your board's repository, and replace OWNER by the account that holds fabgen.
name: Fab package
on: [push, pull_request]
permissions:
  contents: read
jobs:
  fab:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: OWNER/fabgen@main
        with:
          design: .
          arguments: --fab jlcpcb --machine jlcpcb
      # A rejected package has a report too.
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: package
          path: out
