"""An upload reaches no file but its own. Every file and port here is the test's."""

import io
import shutil
import socket
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import spokecity as sc
from spokecity.serve import _confinement, _uploads


def city(attributes="", content=""):
    return f'<city size-east="200" size-north="200" {attributes}>{content}</city>'.encode()


def picture(kind):
    file = io.BytesIO()
    Image.new("RGB", (8, 8), "red").save(file, kind)
    return file.getvalue()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return {"a.zip": file.getvalue()}


def unpack(files):
    work = Path(tempfile.mkdtemp(dir="."))
    (work / "city").mkdir()
    for number, data in enumerate(files.values()):
        (work / str(number)).write_bytes(data)
    _uploads.unpack([(name, work / str(n)) for n, name in enumerate(files)], work / "city", 1 << 20)
    return work / "city"


def held(folder):
    return sorted(str(file.relative_to(folder)) for file in folder.rglob("*") if file.is_file())


@pytest.mark.parametrize("attribute", ["terrain", "imagery", "textures", "TERRAIN"])
@pytest.mark.parametrize("form", ["{}/theirs.tif", "../../theirs.tif", "..\\..\\theirs.tif", "{}"])
def test_a_file_outside_is_refused(tmp_path, attribute, form):
    Path("theirs.tif").write_bytes(picture("TIFF"))
    text = city(f'{attribute}="{form.format(tmp_path)}"')
    for data in text, text.decode().encode("utf-16"), text.replace(b"/th", b"&#47;th"):
        with pytest.raises(sc.Error, match="not in the upload"):
            unpack({"a.cit": data})


TERRAIN = city('terrain="a.tif"')
TEXTURED = city('textures="t.txt"')
REFUSALS = {
    "no city": ({"a.tif": b""}, "one .cit"),
    "two cities": ({"a.cit": city(), "b.cit": city()}, "one .cit"),
    "a side file": (
        {"a.cit": TERRAIN, "a.tif": picture("TIFF"), "a.tif.aux.xml": b"<PAMDataset/>"},
        "does not name a.tif.aux.xml",
    ),
    "a mask": ({"a.cit": TERRAIN, "a.tif": picture("TIFF"), "a.tif.msk": b""}, "does not name"),
    "a raster that points": ({"a.cit": TERRAIN, "a.tif": b"<VRTDataset/>"}, "not a .tif file"),
    "an entity": ({"a.cit": b'<!DOCTYPE c [<!ENTITY e SYSTEM "theirs.tif">]>' + city()}, "DOCTYPE"),
    "a later release's path": ({"a.cit": city('models="../theirs.tif"')}, "`models` has"),
    "a path in an object": ({"a.cit": city("", '<wall texture="../theirs"/>')}, "`texture` has"),
    "an inner city": ({"a.cit": city("", '<city terrain="a.tif"/>')}, "one <city>"),
    "not XML": ({"a.cit": b"\x00\xff"}, "not XML"),
    "an unknown encoding": ({"a.cit": b'<?xml version="1.0" encoding="x"?>' + city()}, "not XML"),
    "a photograph outside": ({"a.cit": TEXTURED, "t.txt": b"../../theirs.tif 4 4"}, "not in the"),
    "a quoted one": ({"a.cit": TEXTURED, "t.txt": b'"paint:/../theirs.tif" 4 4'}, "not in the"),
    "a path as an option": ({"a.cit": TEXTURED, "t.txt": b"paint:park 4 4 map=../x"}, "t.txt:1"),
    "another kind of image": ({"a.cit": TEXTURED, "t.txt": b'"a.vrt" 4 4', "a.vrt": b""}, "not a"),
    "an odd name": ({'a".cit': city()}, "rename"),
    "one name twice": (zipped({"a/a.cit": city(), "b/a.cit": city()}), "two files"),
    "too much in an archive": (zipped({"a.cit": b" " * (2 << 20)}), "more than 1 MB"),
    "too many in an archive": (zipped({f"{n}.png": b"" for n in range(501)}), "500 files"),
    "half an archive": ({"a.zip": zipped({"a.cit": city()})["a.zip"][:60]}, "damaged"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_what_is_not_allowed_is_refused(case):
    files, complaint = REFUSALS[case]
    with pytest.raises(sc.Error, match=complaint):
        unpack(files)


def test_paths_are_only_keys_into_the_upload(tmp_path):
    catalogue = f"# Ours\n{tmp_path}/corner shop.png 5 20 12 9 bays=4  # Red\npaint:park 9 9\n"
    files = {
        "../../a.cit": city('textures="../t.txt"'),
        f"{tmp_path}/t.txt": catalogue.encode(),
        "photos/corner shop.png": picture("PNG"),
        "__MACOSX/._a.cit": b"",
    }
    folder = unpack(zipped(files))
    assert held(folder) == ["city.cit", "textures.txt", "textures/corner shop.png"]
    assert [file.name for file in tmp_path.iterdir()] == [folder.parent.name]
    lines = (folder / "textures.txt").read_text().splitlines()
    assert lines == ["", '"textures/corner shop.png" 5 20 12 9 bays=4', '"paint:park" 9 9']


@pytest.mark.parametrize("name", ["version-1/generated", "version-2/props", "version-2/horizon"])
def test_a_released_city_comes_through_unchanged(root, name):
    file = root / f"tests/compatibility/{name}.cit"
    folder = unpack({f.name: f.read_bytes() for f in file.parent.glob(f"{file.stem}.*")})
    sc.load(folder / "city.cit").save(folder / "city.cit")
    _uploads.require_confined(folder)
    sc.load(file).save("city.cit")
    assert (folder / "city.cit").read_bytes() == Path("city.cit").read_bytes()


def test_what_was_loaded_is_checked_again():
    Path("theirs.txt").write_text("paint:park 9 9\n")
    Path("upload").mkdir()
    Path("upload/city.cit").write_bytes(city('textures="../theirs.txt"'))
    sc.load("upload/city.cit").save("upload/city.cit")
    with pytest.raises(sc.Error, match="`textures` leads outside"):
        _uploads.require_confined(Path("upload"))


PIECES = ["/", "..", "\\", '"', " ", "\n", "\r", "#", "a.png", "paint:", "park", " 4 4", "é", "="]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(TEXTS, TEXTS, TEXTS)
def test_whatever_is_accepted_names_only_its_own_files(before, line, name):
    text = city(f"name={quoteattr(name)} textures={quoteattr(before + '/t.txt')}")
    catalogue = f"{before}a.png 4 4\n{line}".encode()
    try:
        folder = unpack({"a.cit": text, "t.txt": catalogue, "a.png": picture("PNG")})
    except sc.Error:
        return
    written = ElementTree.parse(folder / "city.cit").getroot()
    assert (written.get("name"), written.get("textures")) == (name, "textures.txt")
    for entry in filter(None, (folder / "textures.txt").read_text().split("\n")):
        _, image, rest = entry.split('"')
        assert "/" not in rest
        assert image == "textures/a.png" or image.startswith("paint:") and "/" not in image


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 170), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_damaged_archive_is_refused_or_whole(damage):
    data = bytearray(zipped({"a.cit": city()})["a.zip"])
    for place, value in damage:
        data[place % len(data)] = value
    try:
        folder = unpack({"a.zip": bytes(data)})
    except sc.Error:
        return
    assert ElementTree.parse(folder / "city.cit").getroot().get("size-east") == "200"
    shutil.rmtree(folder)


@pytest.mark.skipif(_confinement.landlock_version() < 4, reason="needs Landlock, from Linux 6.7")
def test_the_sandbox_holds_the_package_to_its_folders(python, tmp_path_factory):
    source, own, theirs = map(tmp_path_factory.mktemp, ["source", "own", "theirs"])
    sc.generate(size=(200, 200), terrain="flat").save(theirs / "a.cit")
    (source / "good.cit").write_bytes(city())
    (source / "bad.cit").write_bytes(city(f'terrain="{theirs}/a.terrain.tif"'))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        script = f"""
import os, socket
import spokecity as sc
from spokecity.serve._confinement import sandbox

def report():
    for attempt in [
        lambda: sc.load("{source}/good.cit").save("{own}/a.cit"),
        lambda: sc.load("{source}/bad.cit"),
        lambda: open("{source}/good.cit", "a"),
        lambda: os.symlink("{theirs}", "{own}/link") or os.remove("{own}/link"),
        lambda: socket.create_connection({listener.getsockname()}),
    ]:
        try:
            attempt()
            print("yes")
        except (sc.Error, PermissionError):
            print("no")

report()
sandbox(["{source}"], ["{own}"])
report()
"""
        assert python(script).split() == ["yes"] * 6 + ["no"] * 4
