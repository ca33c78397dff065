#!/usr/bin/env bash
# Fuzzes the .cit, .tgt, CSV, aircraft, OpenStreetMap and city model readers with libFuzzer, under
# the address and undefined-behaviour sanitizers:
#   scripts/fuzz.sh [SECONDS [READER...]]    600 seconds each of city, targets, csv, aircraft, osm and models by default
#
# The growing corpus and any finding are kept in build-fuzz/. Once a finding is mended, copy it to
# tests/fuzz/corpus/, where the tests replay it. With 0 seconds the corpus is only replayed.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/set_up.sh
install_packages build fuzz

seconds=${1:-600}
readers=("${@:2}")
((${#readers[@]})) || readers=(city targets csv aircraft osm models)

# Prints an #include for each source that a file needs. They are few, and compile soonest as one.
declare -A seen=([formats/city/city_file.cpp]=1) # It reads the terrain, which needs GDAL.
include_with_needs() {
  local header
  [[ -e $1 && -z ${seen[$1]:-} ]] || return 0
  seen[$1]=1
  [[ $1 == *.h ]] || echo "#include \"$1\""
  for header in $(sed -n 's/^#include "\(.*\)"/\1/p' "$1"); do
    include_with_needs "$header"
    include_with_needs "${header%.h}.cpp"
  done
}

mkdir -p build-fuzz
for source in tests/fuzz/harnesses.cpp formats/city/city_{reader,writer}.cpp \
  formats/import/{osm_text,osm_pbf,city_gml,city_json}.cpp sim/dynamics/{aeroplane,multirotor}_control.cpp \
  world/{props,meshing/models}/*.cpp; do
  include_with_needs "$source"
done >build-fuzz/readers.cpp
read -ra libraries <<<"$(pkg-config --cflags --libs eigen3 expat fmt geos tinyxml2 zlib)"
sanitizers=fuzzer,address,undefined,float-cast-overflow
$(command -v ccache) clang++-19 -std=c++20 -O1 -gline-tables-only -I. -DEIGEN_NO_DEBUG \
  -D_GLIBCXX_ASSERTIONS -fsanitize=$sanitizers -fno-sanitize-recover=all \
  -Wno-unused-command-line-argument "${libraries[@]}" -c build-fuzz/readers.cpp -o build-fuzz/readers.o
clang++-19 -fsanitize=$sanitizers build-fuzz/readers.o "${libraries[@]}" -o build-fuzz/fuzz

limit=-max_total_time=$seconds
((seconds)) || limit=-runs=0
for reader in "${readers[@]}"; do
  mkdir -p "build-fuzz/$reader"
  time SPOKECITY_FUZZ=$reader build-fuzz/fuzz "$limit" -max_len=4096 -timeout=25 \
    -print_final_stats=1 -artifact_prefix="build-fuzz/$reader-" \
    "build-fuzz/$reader" "tests/fuzz/corpus/$reader"
done
