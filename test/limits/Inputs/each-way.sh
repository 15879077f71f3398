#!/bin/bash
# Runs exhaust.stacc for each of $WAYS, under `ulimit $CAP` if that is set.
# shellcheck disable=SC2086
[[ -z ${CAP-} ]] || ulimit $CAP
for way in $WAYS; do
  output=$("$@" "$way" 2>&1)
  echo "$way: status $?, $(grep -Eo '^started|^caught|error: [a-z]+ [a-z]+ [a-z]+' <<<"$output" | xargs)"
done
