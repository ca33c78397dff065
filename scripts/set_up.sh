# shellcheck shell=bash
# Sourced by the other scripts, from the project's root.

# packages_in LIST: prints the packages of scripts/packages/LIST.txt that are for this system. A line
# is a package's name, then the code names of the releases that need it, if not all do.
packages_in() {
  local release package releases
  release=$(source /etc/os-release && echo "${VERSION_CODENAME:-}")
  sed 's/#.*//' "scripts/packages/$1.txt" | while read -r package releases; do
    if [[ -n $package && (-z $releases || " $releases " == *" $release "*) ]]; then echo "$package"; fi
  done
}

# install_packages LIST...: installs what is missing of those lists.
install_packages() {
  local list package missing=() as_root=()
  for list in "$@"; do
    for package in $(packages_in "$list"); do
      [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
        missing+=("$package")
    done
  done
  ((${#missing[@]})) || return 0
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build_preset PRESET [ARGUMENTS FOR cmake --build...]
build_preset() {
  cmake --preset "$1" --log-level=WARNING >/dev/null
  cmake --build --preset "$1" --parallel "$(nproc)" "${@:2}"
}

# install_requirements FOLDER LIST...: a virtual environment there, with scripts/requirements/LIST.txt.
install_requirements() {
  local venv=$1 list arguments=()
  install_packages python
  [[ -x $venv/bin/pip ]] || /usr/bin/python3 -m venv "$venv"
  for list in "${@:2}"; do arguments+=(-r "scripts/requirements/$list.txt"); done
  "$venv/bin/pip" install --quiet -c scripts/requirements/constraints.txt "${arguments[@]}"
}

# pip_with_project FOLDER COMMAND [ARGUMENTS...]: pip builds the project in that environment. The
# compiler has the name that the presets give it, so that the two builds share their cache.
pip_with_project() {
  CXX=${CXX:-c++} CC=${CC:-cc} CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) \
    "$1/bin/pip" "$2" --quiet --no-build-isolation --no-deps "${@:3}" .
}
