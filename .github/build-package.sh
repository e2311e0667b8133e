#!/bin/bash
# The last step of action.yml: builds the package, fills the job's summary, and exits as fabgen does.
set -u
read -r -d '' -a options <<< "$ARGUMENTS"
log=$(mktemp)
fabgen build -o "$OUTPUT" --markdown ${options[@]+"${options[@]}"} -- "$DESIGN" >> "$GITHUB_STEP_SUMMARY" 2> "$log"
code=$?
# The runner would obey a line that begins with two colons, and a design's names are in these.
sed 's/^/| /' "$log"
case $code in
    0) verdict=accepted ;;
    1) verdict=rejected ;;
    *)
        verdict=failed
        { printf '## No package\n\n'; sed 's/^/    /' "$log"; } >> "$GITHUB_STEP_SUMMARY"
        ;;
esac
echo "verdict=$verdict" >> "$GITHUB_OUTPUT"
exit $code
