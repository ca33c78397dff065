"""The USD export, as OpenUSD reads it."""

import csv
import re
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from xml.sax.saxutils import quoteattr

import mujoco
import numpy as np
import pytest
from pxr import Usd, UsdGeom, UsdPhysics, UsdSemantics, UsdShade, UsdValidation
from scipy.spatial.transform import Rotation

import spokecity as sc

NAME = 'Zoë\'s "town" \\ @x@ </World> #1\n2'


@pytest.fixture(scope="module")
def usd(tmp_path_factory, command):
    """A city of full detail on hills, with a local origin, moved after it was written."""
    folder = tmp_path_factory.mktemp("usd")
    city, targets = folder / "a.cit", folder / "a.tgt"
    flags = "--seed 7 --size 200 --max-height 40 --terrain hills --origin 47,8 --detail full"
    command(f"generate {flags} -o", city, report=False)
    text = re.sub(r'(<city[^>]*?) name="[^"]*"', r"\1", city.read_text(), count=1)
    city.write_text(text.replace("<city ", f"<city name={quoteattr(NAME)} ", 1))
    command("traffic", city, "--cars 6 --buses 1 --pedestrians 4 -o", targets, report=False)
    export = "export", city, "--targets", targets, "--duration 3 --local-origin --format"
    report = command(*export, "usd -o", folder / "made")
    command(*export, "mjcf -o", folder / "mjcf")
    moved = (folder / "made").rename(folder / "moved")

    # As Pegasus loads an environment.
    stage = Usd.Stage.CreateInMemory()
    stage.SetTimeCodesPerSecond(24)
    stage.DefinePrim("/World/layout").GetReferences().AddReference(str(moved / "world.usda"))
    return SimpleNamespace(folder=moved, stage=stage, report=report, city=sc.load(city))


def prims(usd, path):
    return list(Usd.PrimRange(usd.stage.GetPrimAtPath(f"/World/layout/{path}")))


def parts_of(instance):
    return instance.GetFilteredChildren(Usd.TraverseInstanceProxies())


def matrix_of(prim, time=0):
    return np.array(UsdGeom.Xformable(prim).ComputeLocalToWorldTransform(time))


def in_export(usd, points):
    turn = Rotation.from_euler("z", usd.report["origin_rotation"], degrees=True)
    return turn.apply(np.asarray(points) - usd.report["origin"])


def triangles_of(shapes):
    """Of meshes, and of the lids of cubes."""
    found = []
    for prim in shapes:
        if mesh := UsdGeom.Mesh(prim):
            points = np.array(mesh.GetPointsAttr().Get())
            faces = np.array(mesh.GetFaceVertexIndicesAttr().Get()).reshape(-1, 3)
        elif cube := UsdGeom.Cube(prim):
            corners = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)])
            points, faces = corners * cube.GetSizeAttr().Get() / 2, [(0, 1, 2), (0, 2, 3)]
        else:
            continue
        matrix = matrix_of(prim)
        found.append((points @ matrix[:3, :3] + matrix[3, :3])[np.array(faces)])
    return np.concatenate(found)


def tops_of(triangles, places):
    """The highest triangle that faces up over each place."""
    low, high = triangles[..., :2].min(1), triangles[..., :2].max(1)
    tops = []
    for place in places:
        near = triangles[((low <= place) & (place <= high)).all(1)]
        a, b = np.roll(near[..., :2] - place, -1, 1), np.roll(near[..., :2] - place, -2, 1)
        weights = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
        over = (weights >= 0).all(1) & (weights.sum(1) > 1e-9)
        tops.append(((weights * near[..., 2]).sum(1)[over] / weights.sum(1)[over]).max())
    return np.array(tops)


def test_openusds_validators_find_nothing(usd):
    stage = Usd.Stage.Open(str(usd.folder / "world.usda"))
    validators = UsdValidation.ValidationRegistry().GetOrLoadAllValidators()
    assert len(validators) > 20
    context = UsdValidation.ValidationContext(validators)
    assert [error.GetMessage() for error in context.Validate(stage)] == []
    assert (UsdGeom.GetStageMetersPerUnit(stage), UsdGeom.GetStageUpAxis(stage)) == (1, "Z")
    assert stage.GetEndTimeCode() / stage.GetTimeCodesPerSecond() == 3
    assert not usd.stage.GetCompositionErrors()


def test_roofs_and_ground_are_ours_and_mujocos(usd):
    places = np.random.default_rng(1).uniform(-100, 100, (300, 2))
    hits = usd.city.first_hit(usd.city.above(*places.T, 500), usd.city.above(*places.T, -1))
    points = in_export(usd, hits.point)
    fixed = [prim for prim in prims(usd, "collision") if prim.HasAPI(UsdPhysics.CollisionAPI)]
    assert all(UsdGeom.Imageable(prim).ComputePurpose() == "guide" for prim in fixed)
    assert np.allclose(tops_of(triangles_of(fixed), points[:, :2]), points[:, 2], atol=0.01)

    roofs = points[hits.kind == "building"]
    assert len(roofs) > 30
    drawn = prims(usd, "city/building")
    assert np.allclose(tops_of(triangles_of(drawn), roofs[:, :2]), roofs[:, 2], atol=0.05)

    model = mujoco.MjModel.from_xml_path(str(usd.folder.parent / "mjcf/world.xml"))
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    down, geom = np.array([0.0, 0, -1]), np.zeros(1, np.int32)
    drops = [mujoco.mj_ray(model, data, at + (0, 0, 0.1), down, None, 1, -1, geom) for at in roofs]
    assert np.allclose(drops, 0.1, atol=0.01)


def test_every_mesh_has_a_label_and_a_material_whose_texture_opens(usd):
    query = UsdSemantics.LabelsQuery("class", Usd.TimeCode.Default())
    labels, textures = Counter(), set()
    # One instance stands for all that share its prototype.
    objects = {prim.GetPrototype() or prim: prim for prim in usd.stage.Traverse()}
    drawn = [prim for prim in objects.values() if "/collision/" not in str(prim.GetPath())]
    parts = [part for prim in drawn if prim.IsInstance() for part in parts_of(prim)]
    meshes = [prim for prim in drawn + parts if prim.IsA(UsdGeom.Mesh)]
    materials, _ = UsdShade.MaterialBindingAPI.ComputeBoundMaterials(meshes)
    for mesh, material in zip(meshes, materials, strict=True):
        (label,) = query.ComputeUniqueInheritedLabels(mesh)
        assert f"/{label}/" in str(mesh.GetPath()) or f"_{label}/" in str(mesh.GetPath())
        labels[label] += 1
        assert material
        if texture := material.GetPrim().GetChild("texture"):
            textures.add(texture.GetAttribute("inputs:file").Get().resolvedPath)
            assert UsdGeom.PrimvarsAPI(mesh).HasPrimvar("st")
    assert {"ground", "road", "building", "tree", "lamp", "car", "pedestrian"} <= set(labels)
    assert len(textures) > 5
    assert all(Path(file).read_bytes()[:2] == b"\xff\xd8" for file in textures)


def test_props_are_instances_in_their_places_and_colours(usd):
    with (usd.folder / "props.csv").open() as file:
        cars = [row for row in csv.DictReader(file) if row["class"] == "car"]
    assert len(cars) > 20
    looks = set()
    for row in cars:
        prim = usd.stage.GetPrimAtPath(f"/World/layout/city/car/car_{row['id']}")
        assert prim.IsInstance()
        assert prim.GetAttribute("spokecity:id").Get() == int(row["id"])
        foot = [float(row[name]) for name in ("east", "north", "up")]
        assert np.allclose(matrix_of(prim)[3, :3], foot, atol=0.1)
        shaders = [each for each in Usd.PrimRange(prim.GetPrototype()) if UsdShade.Shader(each)]
        looks.add(tuple(tuple(each.GetAttribute("inputs:diffuseColor").Get()) for each in shaders))
    shapes = {len(look) for look in looks}
    assert len(looks) > len(shapes)
    instances = sum(prim.IsInstance() for prim in usd.stage.Traverse())
    assert len(usd.stage.GetPrototypes()) < instances / 2


def test_targets_are_kinematic_bodies_on_their_tracks(usd):
    with (usd.folder / "tracks.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == usd.report["targets"] * 31 > 300
    for row in rows:
        prim = usd.stage.GetPrimAtPath(f"/World/layout/targets/target_{row['id']}_{row['kind']}")
        assert UsdPhysics.RigidBodyAPI(prim).GetKinematicEnabledAttr().Get()
        assert prim.GetChild("collider").HasAPI(UsdPhysics.CollisionAPI)
        matrix = matrix_of(prim, 24 * float(row["time"]))
        place = [float(row[name]) for name in ("east", "north", "up")]
        turn = Rotation.from_quat([float(row[name]) for name in ("qx", "qy", "qz", "qw")])
        assert np.allclose(matrix[3, :3], place, atol=2e-3)
        assert np.allclose(matrix[:3, :3].T, turn.as_matrix(), atol=1e-4)


def test_the_spawn_is_over_the_pad_at_the_origin_and_names_stay_text(usd):
    root = usd.stage.GetPrimAtPath("/World/layout")
    assert root.GetAttribute("spokecity:name").Get() == usd.city.name == NAME
    assert np.allclose(matrix_of(root.GetChild("spawn"))[3, :3], (0, 0, 0.3))
    assert tops_of(triangles_of([root.GetChild("launch_pad")]), [(0.1, 1)]) == pytest.approx(
        0, abs=1e-3
    )
    place = [root.GetAttribute(f"spokecity:{name}").Get() for name in ("latitude", "longitude")]
    elevation = root.GetAttribute("spokecity:elevation").Get()
    origin = usd.city.from_geographic([(*place, elevation)])
    assert np.allclose(origin, usd.report["origin"], atol=1e-3)
