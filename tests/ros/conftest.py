"""These run in build/ros, which has rclpy: see scripts/test_ros.sh."""

import os
from pathlib import Path

import pytest

# Before rclpy starts, and for every program that a test starts.
for name in "ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_LOCALHOST_ONLY":
    os.environ.pop(name, None)
os.environ.update(
    RMW_IMPLEMENTATION="rmw_fastrtps_cpp",
    ROS_AUTOMATIC_DISCOVERY_RANGE="SYSTEM_DEFAULT",
    FASTDDS_DEFAULT_PROFILES_FILE=str(Path(__file__).with_name("loopback.xml")),
    ROS_DOMAIN_ID=str(1 + os.getpid() % 100),
)


@pytest.fixture(scope="session", autouse=True)
def logs_in_a_scratch_folder(tmp_path_factory):
    os.environ["ROS_LOG_DIR"] = str(tmp_path_factory.mktemp("logs"))
