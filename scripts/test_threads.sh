#!/usr/bin/env bash
# Runs every job from several threads at once, under ThreadSanitizer.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build test
build_preset threads

# GCC's sanitizer cannot start where the kernel randomises addresses widely.
fixed_addresses=()
if setarch -R true 2>/dev/null; then fixed_addresses=(setarch -R); fi
TSAN_OPTIONS="suppressions='$PWD/tests/threads/other_libraries.txt'" \
  "${fixed_addresses[@]}" build-threads/bin/test_threads
