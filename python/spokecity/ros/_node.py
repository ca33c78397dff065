"""The live node. rclpy sends the same bytes that a bag stores."""

import contextlib
import importlib
import math
import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from .._aircraft import Aircraft
from .._core import Error
from .._programs import Start
from ._commands import Commands
from ._messages import Messages
from ._sensor_topics import Sample, Topic
from ._topics import Topics

_CLOCK = Topic("/clock", "rosgraph_msgs/msg/Clock")

# Seconds of the wall clock: how far behind it still catches up, how often it looks for subscribers
# to a topic that has some, and how often it answers services.
_MOST_LAG = 0.25
_RECOUNT = 0.25
_SPIN_PERIOD = 0.02


def _imported(module: str, other_cure: str = "") -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise Error(
            f"the node needs ROS 2's {module.partition('.')[0]}, which this Python cannot import "
            f"({str(error).splitlines()[0]}); source ROS 2's setup.bash{other_cure}"
        ) from None


def _ros_type(kind: str, other_cure: str = "") -> Any:
    package, _, name = kind.rpartition("/")
    return getattr(_imported(package.replace("/", "."), other_cure), name)


def installed_messages() -> Messages:
    """Raises `Error` if ROS 2 or the extra is missing."""
    _imported("rclpy")
    return Messages(humble=not hasattr(_ros_type("sensor_msgs/msg/Range"), "variance"))


@contextlib.contextmanager
def ros_node(ros_arguments: Sequence[str]) -> Iterator[Any]:
    """rclpy's node, with signals left to Python."""
    # ROS 2's setup.bash sets these. Without it, nobody has asked to be seen on the network.
    if not {"ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_LOCALHOST_ONLY"} & os.environ.keys():
        os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    rclpy = _imported("rclpy")
    no_handlers = _imported("rclpy.signals").SignalHandlerOptions.NO
    try:
        try:
            rclpy.init(args=["spokecity", *ros_arguments], signal_handler_options=no_handlers)
            node = rclpy.create_node("spokecity")
        except Exception as error:  # rclpy's have no base of their own.
            raise Error(f"ROS 2 did not start: {' '.join(str(error).split())}") from None
        try:
            yield node
        finally:
            node.destroy_node()
    finally:
        rclpy.try_shutdown()


class Bridge:
    """Steps a simulation of one aircraft between a node's callbacks."""

    def __init__(
        self,
        node: Any,
        start: Start,
        aircraft: Aircraft,
        topics: Topics,
        messages: Messages,
        command_timeout: float | None,
    ) -> None:
        self._node = node
        self._start = start
        self._aircraft = aircraft
        self._topics = topics
        self._messages = messages
        self._commands = Commands(aircraft, command_timeout)
        self._publishers = {topic: self._publisher(topic) for topic in (_CLOCK, *topics.topics)}
        self._heard_until: dict[Topic, float] = {
            topic: math.inf if topic.latched else -math.inf for topic in self._publishers
        }
        self._now = self._next_spin = time.monotonic()
        self._subscriptions: list[Any] = []
        self._refused: set[str] = set()
        self._subscribe("cmd_vel", "Twist", self._commands.velocity)
        self._subscribe("cmd_vel_stamped", "TwistStamped", self._commands.stamped_velocity)
        self._subscribe("cmd_pose", "PoseStamped", self._commands.pose)
        self._subscribe("cmd_rates", "Twist", self._commands.rates)
        node.create_service(_ros_type("std_srvs/srv/Trigger"), "reset", self._reset)
        self._executor = _imported("rclpy.executors").SingleThreadedExecutor()
        self._executor.add_node(node)

    def run(self, rate: float, real_time_factor: float, duration: float) -> None:
        """An infinite factor runs as fast as it can, and an infinite duration until Ctrl+C."""
        simulation, period = self._start.simulation, 1 / rate
        end = simulation.time + duration - 1e-9
        self._publish(self._topics.at_start(self._is_heard))
        self._node.get_logger().info(f"{self._aircraft.model.name} is ready")
        due = time.monotonic()
        while simulation.time < end:
            due = max(due + period / real_time_factor, time.monotonic() - _MOST_LAG)
            self._wait_until(due)
            self._take_commands()
            was_whole = self._aircraft.crash is None
            self._commands.before_step(period)
            simulation.step(period)
            if self._is_heard(_CLOCK):
                clock = self._messages.make(_CLOCK.kind, self._messages.time(simulation.time))
                self._publish([Sample(simulation.time, _CLOCK, clock)])
            self._publish(self._topics.after_step(self._is_heard))
            if was_whole and (crash := self._aircraft.crash):
                self._node.get_logger().warning(
                    f"crashed into {crash.object} at {crash.time:.2f} s; call reset to start again"
                )

    def _publisher(self, topic: Topic) -> Any:
        qos = _imported("rclpy.qos")
        is_large = topic.kind.endswith(("Image", "PointCloud2"))
        profile = qos.QoSProfile(depth=1 if topic.latched else 5 if is_large else 100)
        if topic.latched:
            profile.durability = qos.DurabilityPolicy.TRANSIENT_LOCAL
        kind = _ros_type(topic.kind, ", or --exclude '/tf*'" if "/tf" in topic.name else "")
        return self._node.create_publisher(kind, topic.name, profile)

    def _is_heard(self, topic: Topic) -> bool:
        if topic not in self._publishers:
            return False
        if self._heard_until[topic] < self._now:
            if not self._publishers[topic].get_subscription_count():
                return False
            self._heard_until[topic] = self._now + _RECOUNT
        return True

    def _publish(self, samples: Iterable[Sample]) -> None:
        for _, topic, message in samples:
            self._publishers[topic].publish(bytes(self._messages.serialized(message)))

    def _subscribe(self, name: str, kind: str, obey: Callable[[Any], None]) -> None:
        def received(message: Any) -> None:
            try:
                obey(message)
                self._refused.discard(name)
            except Error as error:
                if name not in self._refused:
                    self._node.get_logger().warning(f"ignoring a message on {name}: {error}")
                self._refused.add(name)

        made = _ros_type(f"geometry_msgs/msg/{kind}")
        self._subscriptions.append(self._node.create_subscription(made, name, received, 1))

    def _take_commands(self) -> None:
        """As the executor would, but one turn of that costs as much as a whole step."""
        for subscription in self._subscriptions:
            with subscription.handle:
                taken = subscription.handle.take_message(subscription.msg_type, False)
            if taken is not None:
                subscription.callback(taken[0])

    def _reset(self, request: Any, response: Any) -> Any:
        """The clock goes on, since tf and many nodes do not expect it to go back."""
        self._aircraft.reset(self._start.position, self._start.heading)
        self._commands.forget()
        response.success = True
        response.message = f"back at the start at {self._start.simulation.time:.3f} s"
        return response

    def _wait_until(self, due: float) -> None:
        while True:
            self._now = time.monotonic()
            if self._now >= self._next_spin:
                self._next_spin = self._now + _SPIN_PERIOD
                self._executor.spin_once(timeout_sec=0)
            if self._now >= due:
                return
            time.sleep(max(min(due, self._next_spin) - time.monotonic(), 0))
