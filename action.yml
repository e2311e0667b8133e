name: fabgen
description: Build and check a circuit board's fab package, and fail if the board is rejected
inputs:
  design:
    description: The design file, or its project's folder
    default: .
  output:
    description: The package's folder
    default: out
  arguments:
    description: Further options of `fabgen build`, parted by blanks, such as `--fab jlcpcb --machine jlcpcb`
    default: ""
outputs:
  verdict:
    description: "`accepted`, `rejected`, or `failed` if there is no package"
    value: ${{ steps.build.outputs.verdict }}
runs:
  using: composite
  steps:
    # The action compiles its own source, once for each version.
    - id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find Cargo.toml Cargo.lock src templates -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
        echo "digest=$digest" >> "$GITHUB_OUTPUT"
    - id: cached
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/fabgen
        key: fabgen-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.digest }}
    - if: steps.cached.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/fabgen"
    # Saved before the build, since a job that fails saves nothing at its end.
    - if: steps.cached.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/fabgen
        key: ${{ steps.cached.outputs.cache-primary-key }}
    - shell: bash
      run: echo "$RUNNER_TEMP/fabgen/bin" >> "$GITHUB_PATH"
    - id: build
      shell: bash
      env:
        DESIGN: ${{ inputs.design }}
        OUTPUT: ${{ inputs.output }}
        ARGUMENTS: ${{ inputs.arguments }}
      run: bash "$GITHUB_ACTION_PATH/.github/build-package.sh"
