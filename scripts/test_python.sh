#!/usr/bin/env bash
# Installs the Python package into build/venv and runs its tests. Arguments go to pytest, as in
#   scripts/test_python.sh -k plan
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build test
install_requirements build/venv build extras test
pip_with_project build/venv install --force-reinstall
build/venv/bin/python -m pytest "$@"
