#!/usr/bin/env bash
# After scripts/test.sh: builds release 1 from the history, installs Blender's module, and runs
# bench/python/render_speed.py. Arguments choose among its parts:
#   bench/render_speed.sh speed error cycles
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build bench

old=build/release-1
if [[ ! -x $old/build/bin/spokecity ]]; then
  mkdir -p $old
  git archive dcbd260 | tar -x -C $old
  (cd $old && build_preset headless --target spokecity)
fi

# Blender needs an older NumPy than the other pins allow.
[[ -x build/cycles-venv/bin/pip ]] || /usr/bin/python3 -m venv build/cycles-venv
build/cycles-venv/bin/pip install --quiet -r scripts/requirements/cycles.txt
build/cycles-venv/bin/python bench/python/render_speed.py {$old/,}build/bin/spokecity "$@"
