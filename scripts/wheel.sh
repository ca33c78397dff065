#!/usr/bin/env bash
# Builds dist/spokecity-*.whl, which needs no system packages: it holds the headless program, every
# library that it uses, PROJ's and GDAL's data, and a font. It runs where the C library is at least
# as new as this system's.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build wheel
venv=$PWD/build/wheel-venv
install_requirements "$venv" build wheel
export PATH=$venv/bin:$PATH

stage=$(mktemp -d)
trap 'rm -r "$stage"' EXIT
bundle=$stage/bundle
mkdir -p "$bundle"/{fonts,licences}
cp -rL /usr/share/proj /usr/share/gdal "$bundle"
cp /usr/share/fonts/truetype/dejavu/DejaVuSans{,-Bold,-Oblique,-BoldOblique}.ttf "$bundle/fonts"

build_wheel() {
  pip_with_project "$venv" wheel -w "$stage" --config-settings build-dir=build-wheel \
    --config-settings "cmake.define.SPOKECITY_BUNDLE=$bundle"
}

# The first build tells which libraries go in, and the second adds the terms of their packages.
build_wheel
libraries=$(ldd build-wheel/bin/spokecity | awk '$3 ~ /^\// { print $3 }')
owners=$(for library in $libraries; do dpkg-query -S "*/$(basename "$(realpath "$library")")"; done)
for package in $(cut -d: -f1 <<<"$owners" | sort -u) proj-data gdal-data fonts-dejavu-core; do
  cp -L "/usr/share/doc/$package/copyright" "$bundle/licences/$package.txt"
done
build_wheel

# auditwheel takes X11 and GLib for parts of every system, and Cairo and Pango link them. Struck
# from the policies of our own copy of it, they are bundled too.
python - <<'END'
import importlib.resources
import json

file = importlib.resources.files("auditwheel") / "policy" / "manylinux-policy.json"
policies = json.loads(file.read_text())
for policy in policies:
    policy["lib_whitelist"] = [
        name for name in policy["lib_whitelist"] if not name.startswith(("libX", "libglib", "libgobject"))
    ]
file.write_text(json.dumps(policies))
END

auditwheel repair -w dist "$stage"/spokecity-*.whl
