"""The command line of the server."""

import argparse
import contextlib
import getpass
import socket
import sqlite3
import sys
from pathlib import Path
from urllib.parse import urlsplit

from .._core import Error
from .._programs import EXIT_DONE, Parser, needs_extra, run_program, say
from ._confinement import landlock_version
from ._limits import MEGABYTE, Limits
from ._shelf import Shelf

_LIMITS = [
    ("workers", "N", 1, "Jobs that run at once"),
    ("job_time", "SECONDS", 1, "The longest that a job may run"),
    ("job_memory", "MB", MEGABYTE, "The memory of each worker process"),
    ("upload_size", "MB", MEGABYTE, "The largest upload"),
    ("storage", "MB", MEGABYTE, "The disk space of each user"),
    ("hourly_work", "SECONDS", 1, "The workers' time that each user may take in an hour"),
]


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 10**9:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to a billion")
    return int(text)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _origin(text: str) -> str:
    """As a browser would spell it."""
    with contextlib.suppress(ValueError):
        url = urlsplit(text.lower())
        usual = {"http": 80, "https": 443}.get(url.scheme)
        if usual and url.hostname and url.path in ("", "/") and url.port != 0:
            return f"{url.scheme}://{url.netloc.removesuffix(f':{usual}')}"
    raise argparse.ArgumentTypeError(f"{text!r} is not like https://cities.example.org")


def _parser() -> Parser:
    program = "python -m spokecity.serve"
    parser = Parser(
        program,
        "Serve a shelf of cities to browsers and scripts.",
        [f"{program} shelf", f"{program} shelf --admin ada"],
    )
    add = parser.add_argument
    add("folder", metavar="FOLDER", type=Path, help="Holds everything; it is made if it is new")
    add("--port", type=_port, default=8000, metavar="N", help="0 is any free one (default: 8000)")
    add("--host", default="127.0.0.1", metavar="ADDRESS", help="To listen on (default: 127.0.0.1)")
    add("--url", type=_origin, help="What users type, if a proxy on this machine serves it")
    account = parser.add_argument_group("instead of serving").add_mutually_exclusive_group()
    account.add_argument("--admin", metavar="NAME", help="Make an administrator")
    account.add_argument("--reset-password", metavar="NAME", help="Give a user a new password")
    limits = parser.add_argument_group("limits")
    for name, form, unit, text in _LIMITS:
        limits.add_argument(
            "--" + name.replace("_", "-"),
            type=_positive,
            default=getattr(Limits, name) // unit,
            metavar=form,
            help=f"{text} (default: %(default)s)",
        )
    return parser


def _asked_password(name: str) -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    with contextlib.suppress(EOFError):
        password = getpass.getpass(f"New password for {name}: ")
        if getpass.getpass("Again: ") == password:
            return password
    raise Error("the passwords differ; nothing was changed")


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise Error(f"cannot listen on {host} port {port}: {reason}; see --port") from None
    # asyncio leaves Nagle's algorithm on for a socket that it did not make, which costs 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _run(arguments: argparse.Namespace) -> int:
    with needs_extra("serve", "the server"):
        import PIL  # noqa: F401
        import python_multipart  # noqa: F401
        import uvicorn

        from ._accounts import set_account
        from ._app import make_app

    name = arguments.reset_password if arguments.admin is None else arguments.admin
    if name is not None:
        admin = arguments.admin is not None
        set_account(Shelf(arguments.folder), name, _asked_password(name), admin)
        print(f"{name} is an administrator" if admin else f"{name} has a new password")
        return EXIT_DONE

    listener = _listen(arguments.host, arguments.port)
    shelf = Shelf(arguments.folder)
    shelf.claim()
    limits = Limits(**{name: getattr(arguments, name) * unit for name, _, unit, _ in _LIMITS})
    config = uvicorn.Config(
        make_app(shelf, limits, arguments.url),
        log_level="warning",
        proxy_headers=arguments.url is not None,
        forwarded_allow_ips=["127.0.0.1", "::1"],
        server_header=False,
        timeout_graceful_shutdown=3,
        timeout_keep_alive=75,
    )
    host, port = listener.getsockname()[:2]
    if not host.startswith(("127.", "::1")):
        say("note: passwords cross the network in clear; prefer ssh -L, or a TLS proxy and --url")
    if not landlock_version():
        say("note: this kernel has no Landlock, so workers are not sandboxed")
    address = f"[{host}]" if ":" in host else host
    print(f"Serving {arguments.folder} at http://{address}:{port}/", flush=True)
    with contextlib.suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
    return EXIT_DONE


def _job(arguments: argparse.Namespace) -> int:
    try:
        return _run(arguments)
    except sqlite3.Error as error:
        raise Error(f"{arguments.folder / Shelf.DATABASE}: {error}") from None


def main(words: list[str] | None = None) -> int:
    return run_program(_parser(), _job, words)


if __name__ == "__main__":
    sys.exit(main())
