#!/usr/bin/env bash
# After scripts/test_python.sh: tests the live ROS 2 node, on loopback. Arguments go to pytest.
#
# It makes build/ros/bin/python, which is build/venv's with ROS 2's rclpy from PyPI. That is an
# environment of its own because those wheels restart each interpreter that finds them.
set -euo pipefail
cd "$(dirname "$0")/.."
ros=$PWD/build/ros

packages_of() { "$1/bin/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'; }

install_ros() (
  build/venv/bin/python -m venv --clear --without-pip "$ros"
  build/venv/bin/pip --python "$ros/bin/python" install --quiet --no-deps --no-compile \
    -r scripts/requirements/ros.txt
  packages_of build/venv >"$(packages_of "$ros")/spokecity.pth"

  # The wheels' CMake files name folders of the machine that built them.
  grep -rlZ --include='*.cmake' /opt/python/ "$ros/share" |
    xargs -0 -r sed -i -E 's#/opt/python/[^;"]*;?##g'
  export PATH=$ros/bin:$PATH AMENT_PREFIX_PATH=$ros
  cmake -S tests/ros/tf2_msgs -B "$ros/tf2_msgs" -G Ninja -Wno-dev -DBUILD_TESTING=OFF \
    -DCMAKE_PREFIX_PATH="$ros" -DCMAKE_INSTALL_PREFIX="$ros" >/dev/null
  report=$(cmake --build "$ros/tf2_msgs" --target install) || { echo "$report" && exit 1; }
)

if [[ $(uname -m) != x86_64 ]]; then
  echo "Skipped the ROS node's tests, whose wheels are for x86-64" >&2
  exit
fi
stamp=$(cat scripts/test_ros.sh scripts/requirements/ros.txt | sha256sum)
if [[ $(cat "$ros/stamp" 2>/dev/null) != "$stamp" ]]; then
  install_ros
  echo "$stamp" >"$ros/stamp"
fi
"$ros/bin/python" -m pytest tests/ros "$@"
