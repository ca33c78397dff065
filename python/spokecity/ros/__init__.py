"""ROS 2: bags of simulated flights, and a live node. Both need the extra `ros`.

`Bag` and `python -m spokecity.ros.record` write a bag, and need no ROS installation.
`python -m spokecity.ros` is the node, which uses your ROS 2's rclpy.
"""

from ._bag import Bag

__all__ = ["Bag"]
