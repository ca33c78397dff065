"""`python -m spokecity.ros`: a simulated aircraft as a ROS 2 node."""

import argparse
import contextlib
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._programs import EXIT_DONE, Parser, add_simulation_flags, positive, run_program, start_from
from ._flags import add_sensors, add_topic_flags
from ._node import Bridge, installed_messages, ros_node
from ._topics import Topics, checked_rate


class _PrintRvizConfig(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *given: Any, **named: Any) -> None:
        print(Path(__file__).with_name("spokecity.rviz"))
        parser.exit()


def _parser() -> Parser:
    parser = Parser(
        "python -m spokecity.ros",
        "Simulates an aircraft as a ROS 2 node, which publishes /clock, tf, odometry and sensors.\n"
        "It takes cmd_vel, cmd_vel_stamped, cmd_pose and cmd_rates, and has the service reset.\n"
        "Whatever follows --ros-args goes to ROS. python -m spokecity.ros.record writes a bag.",
        [
            "python -m spokecity.ros town.cit --targets life.tgt --camera-size 320x240",
            "rviz2 -d $(python -m spokecity.ros --rviz-config) --ros-args -p use_sim_time:=true",
        ],
    )
    parser.usage = "%(prog)s CITY.cit [flags] [--ros-args ...]"
    parser.add_argument(
        "--rviz-config", action=_PrintRvizConfig, nargs=0, help="Print the path of one, and exit"
    )
    parser.add_argument(
        "--real-time-factor",
        type=lambda text: math.inf if text == "max" else positive(text),
        default=1,
        metavar="FACTOR|max",
        help="Simulated seconds to a real one, at most (default: 1)",
    )
    parser.add_argument(
        "--duration",
        type=positive,
        default=math.inf,
        metavar="SECONDS",
        help="Exit after so much simulated time (default: at Ctrl+C)",
    )
    parser.add_argument(
        "--command-timeout",
        type=positive,
        metavar="SECONDS",
        help="Hover, or fly straight and level, when no velocity or rates have come for so long "
        "(default: a command holds until the next)",
    )
    add_simulation_flags(parser)
    add_topic_flags(parser)
    return parser


def _run(arguments: argparse.Namespace, ros_arguments: Sequence[str]) -> int:
    rate = checked_rate(arguments.rate)
    messages = installed_messages()
    start = start_from(arguments)
    aircraft = start.add(sensors=False)
    add_sensors(aircraft, arguments)
    topics = Topics(start.simulation, messages, arguments.exclude, arguments.tf_root)
    with contextlib.suppress(KeyboardInterrupt), ros_node(ros_arguments) as node:
        bridge = Bridge(node, start, aircraft, topics, messages, arguments.command_timeout)
        bridge.run(rate, arguments.real_time_factor, arguments.duration)
    return EXIT_DONE


if __name__ == "__main__":
    ours = [*sys.argv, "--ros-args"].index("--ros-args")
    sys.exit(run_program(_parser(), lambda given: _run(given, sys.argv[ours:]), sys.argv[1:ours]))
