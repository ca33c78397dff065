#!/usr/bin/env bash
# ruff, mypy, clang-format and clang-tidy on all the code. A pattern limits the last to some targets:
#   scripts/lint.sh 'spokecity_planner|test_planner'
#
# Most of clang-tidy's time goes on other people's headers, so a target's sources are checked as one
# batch. A name private to one file must therefore differ from those in the rest of its target.
# A batch that passed is remembered by the hash of its preprocessed text.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build viewer test lint
install_requirements build/venv build extras lint

build/venv/bin/ruff format --quiet --check
build/venv/bin/ruff check --quiet
build/venv/bin/mypy

git ls-files -z --cached --others --exclude-standard '*.h' '*.cpp' |
  xargs -0 clang-format-19 --dry-run --Werror

cmake --preset lint --log-level=WARNING >/dev/null
# nanobind defines a macro as a package's name, whose hyphen clang-tidy takes for a subtraction.
sed -i 's/=nanobind-backend/=nanobind_backend/' build-lint/compile_commands.json
export passed="${XDG_CACHE_HOME:-$HOME/.cache}/spokecity/clang-tidy"
mkdir -p "$passed"

check_batch() {
  set -euo pipefail
  local file=$1 command key
  command=$(jq -r --arg file "$file" 'first(.[] | select(.file == $file)).command' \
    build-lint/compile_commands.json)
  key=$({
    cat .clang-tidy
    clang-tidy-19 --version | grep version
    eval "${command% -o *} -E -P -C $(printf %q "$file")"
  } | sed "s|$PWD||g" | sha256sum | cut -c1-64)
  [[ -e $passed/$key ]] && return
  # Clang 19 finds a deprecated call inside libstdc++ 12's stable_sort; g++ checks our own.
  if ! report=$(clang-tidy-19 -p build-lint --quiet --config-file=.clang-tidy \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-deprecated-declarations \
    "$file" 2>&1); then
    echo "$report"
    return 1
  fi
  touch "$passed/$key"
}
export -f check_batch

jq -j --arg pattern "${1:-.}" \
  '.[] | select(.command | capture("CMakeFiles/(?<name>[^/]+)[.]dir").name | test($pattern))
       | .file + "\u0000"' build-lint/compile_commands.json |
  sort -zu | xargs -0 -r -n1 -P"$(nproc)" bash -c 'check_batch "$1"' _
echo "ruff, mypy, clang-format and clang-tidy found nothing"
