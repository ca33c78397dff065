#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to ctest, and leave
# out the tests of Python, ROS and threads, as in
#   scripts/test.sh -R planner
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build viewer test package

# Khronos's glTF validator is not in Debian, so it comes from npm.
command -v node >/dev/null && command -v npm >/dev/null || install_packages node
if ! cmp -s {tests/app/export/judges,build/gltf-validator}/package.json ||
  [[ ! -d build/gltf-validator/node_modules/gltf-validator ]]; then
  install -D -m 644 -t build/gltf-validator tests/app/export/judges/package.json
  npm install --prefix build/gltf-validator --no-package-lock --ignore-scripts --no-audit --no-fund
fi

build_preset develop
ctest --preset develop --parallel "$(nproc)" "$@"
if (($# == 0)); then
  scripts/test_python.sh
  scripts/test_ros.sh
  scripts/test_threads.sh
fi
