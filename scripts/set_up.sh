# shellcheck shell=bash
# Sourced by the other scripts, from the project's root.

# install_packages LIST...: installs what is missing of the Debian packages in
# scripts/packages/LIST.txt.
install_packages() {
  local list package missing=() as_root=()
  for list in "$@"; do
    for package in $(sed 's/#.*//' "scripts/packages/$list.txt"); do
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
