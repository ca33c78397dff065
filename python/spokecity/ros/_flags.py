"""The flags that the node and the recorder share: the topics, and each sensor's keywords."""

import argparse
from typing import Any

from .._aircraft import Aircraft
from .._calls import keywords_of
from .._core import Error
from .._programs import Parser, add_keyword_flags, keywords_from, prefixed_keywords
from .._rendering import Camera, Lidar
from .._sensors import KINDS
from ._topics import TF_ROOTS, USUAL_RATE

_OPTICS: dict[str, Any] = {"camera": Camera, "lidar": Lidar}
_UNPUBLISHED = ("normals",)


def add_topic_flags(parser: Parser) -> None:
    group = parser.add_argument_group("topics")
    group.add_argument(
        "--rate",
        type=float,
        default=USUAL_RATE,
        metavar="HZ",
        help="Of the odometry and tf (default: %(default)s)",
    )
    group.add_argument(
        "--exclude",
        action="append",
        default=[],
        metavar="TOPIC",
        help="Leave out this topic, in which * stands for anything; may be repeated",
    )
    group.add_argument(
        "--tf-root",
        choices=TF_ROOTS,
        default="earth",
        help="Leave tf above this frame to your own estimator (default: %(default)s)",
    )
    for kind in KINDS:
        group = parser.add_argument_group(kind.replace("_", " "))
        group.add_argument(f"--no-{kind.replace('_', '-')}", action="store_true", help="Carry none")
        add_keyword_flags(group, f"{kind}_sensor", f"{kind}_", _UNPUBLISHED)


def add_sensors(aircraft: Aircraft, arguments: argparse.Namespace) -> None:
    """To an aircraft that has none."""
    for kind in KINDS:
        keywords = keywords_from(arguments, f"{kind}_sensor", f"{kind}_", _UNPUBLISHED)
        if getattr(arguments, f"no_{kind}"):
            if keywords:
                raise Error(f"`{kind}_{next(iter(keywords))}` has no effect with `no_{kind}`")
            continue
        with prefixed_keywords(f"{kind}_"):
            optics = []
            if kind in _OPTICS:
                own = [name for name in keywords if name in keywords_of(kind)]
                optics.append(_OPTICS[kind](**{name: keywords.pop(name) for name in own}))
            getattr(aircraft, f"add_{kind}")(*optics, **keywords)
