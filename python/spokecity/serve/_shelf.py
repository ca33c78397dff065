"""The server's folder: a database, and the folders of files that its rows name."""

import asyncio
import contextlib
import datetime
import fcntl
import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from .._core import Error

Row: TypeAlias = dict[str, Any]

APPLICATION_ID = 0x53504B43  # "SPKC"

# Each takes the database from the version of its index to the next. A released one never changes.
# Times are ISO 8601 in UTC. AUTOINCREMENT keeps the address of a deleted thing from being reused.
MIGRATIONS = [
    """
    CREATE TABLE settings (name TEXT PRIMARY KEY, value ANY NOT NULL) STRICT;
    INSERT INTO settings VALUES ('sign_up', 1);

    CREATE TABLE users (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL UNIQUE COLLATE NOCASE,
        full_name TEXT NOT NULL DEFAULT '',
        email TEXT NOT NULL DEFAULT '',
        password_hash TEXT NOT NULL,
        admin INTEGER NOT NULL DEFAULT 0,
        enabled INTEGER NOT NULL DEFAULT 1,
        created TEXT NOT NULL
    ) STRICT;
    CREATE TABLE sessions (
        digest TEXT PRIMARY KEY,
        user INTEGER NOT NULL REFERENCES users,
        expires TEXT NOT NULL
    ) STRICT;
    CREATE TABLE tokens (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        digest TEXT NOT NULL UNIQUE,
        user INTEGER NOT NULL REFERENCES users,
        name TEXT NOT NULL,
        created TEXT NOT NULL
    ) STRICT;

    CREATE TABLE folders (
        name TEXT PRIMARY KEY,
        user INTEGER NOT NULL REFERENCES users,
        bytes INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE TABLE cities (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner INTEGER NOT NULL REFERENCES users,
        name TEXT NOT NULL,
        description TEXT NOT NULL DEFAULT '',
        visibility TEXT NOT NULL DEFAULT 'private',
        revision INTEGER NOT NULL DEFAULT 1,
        folder TEXT NOT NULL REFERENCES folders,
        buildings INTEGER NOT NULL,
        area REAL NOT NULL,
        created TEXT NOT NULL,
        updated TEXT NOT NULL,
        info TEXT NOT NULL
    ) STRICT;
    CREATE TABLE shares (
        city INTEGER NOT NULL REFERENCES cities ON DELETE CASCADE,
        user INTEGER NOT NULL REFERENCES users,
        PRIMARY KEY (city, user)
    ) STRICT;

    CREATE TABLE query_sets (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        city INTEGER NOT NULL UNIQUE REFERENCES cities ON DELETE CASCADE,
        folder TEXT NOT NULL REFERENCES folders,
        created TEXT NOT NULL,
        rules TEXT NOT NULL,
        queries TEXT NOT NULL
    ) STRICT;
    CREATE TABLE submissions (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        query_set INTEGER NOT NULL REFERENCES query_sets ON DELETE CASCADE,
        user INTEGER NOT NULL REFERENCES users,
        planner TEXT NOT NULL,
        folder TEXT NOT NULL REFERENCES folders,
        solved INTEGER NOT NULL,
        mean_ratio REAL,
        worst_ratio REAL,
        created TEXT NOT NULL,
        runs TEXT NOT NULL
    ) STRICT;
    CREATE INDEX submissions_by_query_set ON submissions (query_set);

    CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        user INTEGER NOT NULL REFERENCES users,
        kind TEXT NOT NULL,
        city INTEGER REFERENCES cities ON DELETE CASCADE,
        folder TEXT REFERENCES folders ON DELETE SET NULL,
        state TEXT NOT NULL DEFAULT 'queued',
        created TEXT NOT NULL,
        finished TEXT,
        error TEXT,
        request TEXT NOT NULL,
        result TEXT
    ) STRICT;
    """,
]

_FOLDER_IS_USED = """name IN (
    SELECT folder FROM cities UNION ALL SELECT folder FROM query_sets
    UNION ALL SELECT folder FROM submissions
    UNION ALL SELECT folder FROM jobs WHERE folder IS NOT NULL
        AND (state IN ('queued', 'running') OR state = 'done' AND kind = 'export'))"""


def now(days_later: float = 0) -> str:
    moment = datetime.datetime.now(datetime.UTC) + datetime.timedelta(days_later)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def make_durable(folder: Path) -> None:
    """Syncs a new folder to the disk, with all that it holds."""
    for path in [*folder.rglob("*"), folder, folder.parent]:
        _sync(path)


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


class Shelf:
    """It is used from the event loop alone, so nothing changes between two `await`s.

    A folder is recorded before it is made, and synced before a row names it. Only recorded folders
    are ever removed, so a lost or outdated database costs no files.
    """

    DATABASE = "shelf.sqlite"

    def __init__(self, root: Path, migrations: Sequence[str] = MIGRATIONS) -> None:
        if root.exists() and not root.is_dir():
            raise Error(f"{root}: this is not a folder; give a folder or a new name")
        root.mkdir(0o700, parents=True, exist_ok=True)
        self.root = root.resolve()
        self.scratch = self.root / "shelf-scratch"
        self._data = self.root / "shelf-data"
        self._held: list[str] = []
        file = self.root / self.DATABASE
        file.touch(0o600)
        self._database = sqlite3.connect(file, isolation_level=None)
        self._database.row_factory = sqlite3.Row
        self._database.create_function("fold", 1, str.casefold, deterministic=True)
        self._migrate(root / self.DATABASE, migrations)
        self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON")
        self._data.mkdir(0o700, exist_ok=True)
        _sync(self.root)

    def _migrate(self, file: Path, migrations: Sequence[str]) -> None:
        self.run("PRAGMA synchronous = FULL")
        version = self.value("PRAGMA user_version")
        is_new = version == 0 and not self.one("SELECT 1 FROM sqlite_schema")
        if not is_new and self.value("PRAGMA application_id") != APPLICATION_ID:
            raise Error(f"{file}: this database is not a shelf of cities; give another folder")
        if version > len(migrations):
            raise Error(
                f"{file}: it has version {version}, and this release reads up to "
                f"{len(migrations)}; install a newer Spokecity"
            )
        if version < len(migrations):
            steps = "".join(f"{step};" for step in migrations[version:])
            try:
                self._database.executescript(
                    f"BEGIN IMMEDIATE; {steps} PRAGMA application_id = {APPLICATION_ID};"
                    f"PRAGMA user_version = {len(migrations)}; COMMIT"
                )
            finally:
                self._database.rollback()

    def claim(self) -> None:
        """For the one server that may use the folder, until its process ends."""
        try:
            fcntl.flock(os.open(self._data, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Error(f"{self.root}: another server is using this folder") from None
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir(0o700, exist_ok=True)

    def run(self, statement: str, *values: Any) -> int:
        """Returns the number of rows that changed."""
        return self._database.execute(statement, values).rowcount

    def all(self, query: str, *values: Any) -> list[Row]:
        return [dict(row) for row in self._database.execute(query, values)]

    def one(self, query: str, *values: Any) -> Row | None:
        return next(iter(self.all(query, *values)), None)

    def value(self, query: str, *values: Any) -> Any:
        row = self.one(query, *values)
        return row and next(iter(row.values()))

    def insert(self, table: str, **columns: Any) -> int:
        marks = ", ".join("?" * len(columns))
        statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks}) RETURNING rowid"
        return int(self.value(statement, *columns.values()))

    def update(self, table: str, row: int, **columns: Any) -> None:
        if columns:
            changes = ", ".join(f"{name} = ?" for name in columns)
            self.run(f"UPDATE {table} SET {changes} WHERE id = ?", *columns.values(), row)

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        """It must hold no `await`."""
        self.run("BEGIN IMMEDIATE")
        with self._database:
            yield

    def path(self, folder: str) -> Path:
        return self._data / folder

    @contextlib.contextmanager
    def holding(self, *folders: str) -> Iterator[None]:
        """Keeps folders from `sweep`, though no row may name them."""
        self._held += folders
        try:
            yield
        finally:
            for folder in folders:
                self._held.remove(folder)

    def new_folder(self, user: int) -> str:
        name = secrets.token_hex(10)
        self.insert("folders", name=name, user=user)
        self.path(name).mkdir()
        return name

    def storage_of(self, user: int) -> int:
        """In bytes."""
        query = f"SELECT total(bytes) FROM folders WHERE user = ? AND {_FOLDER_IS_USED}"
        return int(self.value(query, user))

    async def sweep(self) -> None:
        """Removes the folders that nothing uses any more."""
        unused = self.all(f"SELECT name FROM folders WHERE NOT {_FOLDER_IS_USED}")
        for name in [row["name"] for row in unused if row["name"] not in self._held]:
            await asyncio.to_thread(shutil.rmtree, self.path(name), ignore_errors=True)
            self.run("DELETE FROM folders WHERE name = ?", name)
