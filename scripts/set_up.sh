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
