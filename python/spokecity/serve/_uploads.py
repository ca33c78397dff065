"""Makes a city's folder from an upload, which can then name no file but its own.

The package never sees the upload itself. It gets a city and a catalogue that are written afresh
here, and just the files that those name. A path in either is only a key into the upload, by its
last part; it is never opened.
"""

import errno
import functools
import lzma
import re
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, TypeAlias
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from .._core import Error
from ._limits import MEGABYTE, MOST_UPLOADED_FILES

CITY = "city.cit"

_Open: TypeAlias = Callable[[], IO[bytes]]

_NAMED_FILES = {
    "terrain": "city.terrain.tif",
    "imagery": "city.imagery.tif",
    "textures": "textures.txt",
}
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_JPEG = (b"\xff\xd8\xff",)
_SIGNATURES = {".tif": _TIFF, ".tiff": _TIFF, ".png": (b"\x89PNG",), ".jpg": _JPEG, ".jpeg": _JPEG}
_ARCHIVE_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    RuntimeError,
    UnicodeError,
)
_FILE_NAME = re.compile(r"\w[\w .,+()-]{0,99}")

# Any other attribute has no slash, so even one that a later release adds cannot leave the folder.
_FREE_TEXT = {"name", "use", "type"}
_RECORDS = {"generator", "option"}
_PLAIN_VALUE = re.compile(r"[\w\s.,+#:-]*")

_CATALOGUE_LINE = re.compile(
    r"""(?: "(?P<quoted>[^"]*)" | (?P<bare> paint:[\w-]+ | .*?\.(?:png|jpe?g|tiff?)) )
    (?P<rest> (?:[ \t]+[\w.+=-]+)* ) [ \t]* (?:\#.*)?""",
    re.VERBOSE | re.IGNORECASE,
)


def _last_part(path: str) -> str:
    return path.strip().replace("\\", "/").rpartition("/")[2]


def _members(archive: Path, most_bytes: int) -> Iterator[tuple[str, _Open]]:
    packed = zipfile.ZipFile(archive)
    if sum(member.file_size for member in packed.infolist()) > most_bytes:
        raise Error(f"the archive unpacks to more than {most_bytes // MEGABYTE} MB")
    for member in packed.infolist():
        if not member.is_dir() and not _last_part(member.filename).startswith("."):
            yield member.filename, functools.partial(packed.open, member)


class _Upload:
    def __init__(self, files: list[tuple[str, Path]], folder: Path, most_bytes: int) -> None:
        self._folder = folder
        self._files: dict[str, _Open] = {}
        listed: list[tuple[str, _Open]]
        if len(files) == 1 and files[0][0].lower().endswith(".zip"):
            listed = list(_members(files[0][1], most_bytes))
        else:
            listed = [(name, functools.partial(open, file, "rb")) for name, file in files]  # type: ignore[misc]
        if len(listed) > MOST_UPLOADED_FILES:
            raise Error(f"an upload may hold {MOST_UPLOADED_FILES} files")
        for path, opener in listed:
            name = _last_part(path)
            if not _FILE_NAME.fullmatch(name) or len(name.encode()) > 250:
                raise Error(f"rename {name[:100]!r}: use up to 100 letters, digits and _ .,+()-")
            if self._files.setdefault(name, opener) is not opener:
                raise Error(f"two files are named {name}; rename one")
        self._unused = set(self._files)

    def unpack(self) -> str:
        cities = [name for name in self._files if name.lower().endswith(".cit")]
        if len(cities) != 1:
            raise Error("an upload is one .cit and the files that it names, or one .zip of those")
        self._write_city(cities[0])
        if self._unused:
            raise Error(f"the city does not name {min(self._unused)}; leave it out of the upload")
        return cities[0]

    def _open(self, path: str) -> IO[bytes]:
        name = _last_part(path)
        if name not in self._files:
            raise Error(f"the city needs {name[:100]!r}, which is not in the upload")
        self._unused.discard(name)
        return self._files[name]()

    def _copy_image(self, path: str, place: str) -> None:
        ending = Path(place).suffix.lower()
        with self._open(path) as given:
            if not given.read(4).startswith(_SIGNATURES.get(ending, ())):
                kind = f"a {ending} file" if ending in _SIGNATURES else "a TIFF, PNG or JPEG"
                raise Error(f"{_last_part(path)} is not {kind}; convert it with gdal_translate")
            given.seek(0)
            (self._folder / place).parent.mkdir(exist_ok=True)
            with open(self._folder / place, "wb") as copy:
                shutil.copyfileobj(given, copy)

    def _write_catalogue(self, path: str, place: str) -> None:
        name = _last_part(path)
        with self._open(path) as given:
            data = given.read(MEGABYTE + 1)
        if len(data) > MEGABYTE:
            raise Error(f"{name}: a texture catalogue may have 1 MB")
        encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
        lines = []
        for number, line in enumerate(data.decode(encoding, "replace").splitlines(), 1):
            if not (line := line.strip()) or line.startswith("#"):
                lines.append("\n")
                continue
            if len(line) > 1000 or not (entry := _CATALOGUE_LINE.fullmatch(line)):
                raise Error(f"{name}:{number}: this is not an image with its sizes and options")
            image = entry["bare"] or entry["quoted"]
            if not re.fullmatch(r"paint:[\w-]+", image):
                self._copy_image(image, image := f"textures/{_last_part(image)}")
            lines.append(f'"{image}"{entry["rest"]}\n')
        (self._folder / place).write_text("".join(lines), "utf-8")

    def _allowed(self, element: str, attributes: Mapping[str, str], where: str) -> Iterator[str]:
        for name, value in attributes.items():
            if element.lower() == "city" and (place := _NAMED_FILES.get(name.lower())):
                if not value.strip():
                    continue
                copy = self._write_catalogue if name.lower() == "textures" else self._copy_image
                copy(value, value := place)
            elif not _is_harmless(element, name, value):
                raise Error(f"{where}: `{name[:100]}` has a character that it cannot have")
            yield f" {name}={quoteattr(value)}"

    def _write_city(self, name: str) -> None:
        """Each element stays on its line, so that the package's messages point to it."""
        parser = expat.ParserCreate()
        depth, line = 0, 1

        def start(element: str, attributes: dict[str, str]) -> None:
            nonlocal depth, line
            where = f"{name}:{parser.CurrentLineNumber}"
            if (element.lower() == "city") != (depth == 0):
                raise Error(f"{where}: a city file has one <city>, which holds all else")
            allowed = "".join(self._allowed(element, attributes, where))
            written.write("\n" * (parser.CurrentLineNumber - line) + f"<{element}{allowed}>")
            depth, line = depth + 1, parser.CurrentLineNumber

        def end(element: str) -> None:
            nonlocal depth
            written.write(f"</{element}>")
            depth -= 1

        def refuse_doctype(*_: object) -> None:
            raise Error(f"{name}: an uploaded city cannot have a DOCTYPE")

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.StartDoctypeDeclHandler = refuse_doctype
        with self._open(name) as given, open(self._folder / CITY, "w", encoding="utf-8") as written:
            try:
                parser.ParseFile(given)
            except Error:
                raise
            except (expat.ExpatError, LookupError, ValueError) as error:
                raise Error(f"{name}: this is not XML that can be read: {error}") from None


def _is_harmless(element: str, name: str, value: str) -> bool:
    if (
        element.lower() in _RECORDS
        or name.lower() in _FREE_TEXT
        or name.startswith(("xmlns", "xsi:"))
    ):
        return True
    return bool(_PLAIN_VALUE.fullmatch(value)) and ".." not in value


def unpack(files: list[tuple[str, Path]], folder: Path, most_bytes: int) -> str:
    """`files` are the names that the user gave, and where each is. Returns that of the city."""
    try:
        return _Upload(files, folder, most_bytes).unpack()
    except (*_ARCHIVE_FAULTS, OSError) as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise Error("the archive is damaged or encrypted; make the .zip again") from None


def require_confined(folder: Path) -> None:
    """Checks the city that the package wrote there, which shows what it had loaded."""
    home = folder.resolve()

    def start(element: str, attributes: dict[str, str]) -> None:
        for name, value in attributes.items():
            if element == "city" and name in _NAMED_FILES:
                confined = (home / value).resolve().is_relative_to(home)
            else:
                confined = _is_harmless(element, name, value)
            if not confined:
                raise Error(f"the city's `{name}` leads outside its upload")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with open(folder / CITY, "rb") as written:
        parser.ParseFile(written)
