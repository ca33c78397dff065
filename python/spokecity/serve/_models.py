"""What the REST interface takes and gives. A request may hold nothing that is not listed here."""

from collections.abc import Sequence
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

_USER_NAME = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,39}$"
_EMAIL = r"^([^@\s\p{Cc}]+@[^@\s\p{Cc}]+)?$"
_ONE_LINE = r"^[^\p{Cc}]*$"
_LINES = r"^[\n\r\t\P{Cc}]*$"

UserName = Annotated[str, StringConstraints(pattern=_USER_NAME)]
Password = Annotated[str, StringConstraints(min_length=10, max_length=200)]
Attempt = Annotated[str, StringConstraints(max_length=200)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=100, pattern=_ONE_LINE)]
Name = Annotated[Line, StringConstraints(min_length=1)]
Email = Annotated[str, StringConstraints(max_length=200, pattern=_EMAIL)]
Text = Annotated[str, StringConstraints(max_length=2000, pattern=_LINES)]
Seed = Annotated[int, Field(ge=0, lt=2**64)]
Coordinate = Annotated[float, Field(ge=-1e6, le=1e6)]
Pair = tuple[Coordinate, Coordinate]
Point = tuple[float, float, float]
Visibility = Literal["private", "shared", "public"]

Item = TypeVar("Item")


class Given(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    total: int
    page: int
    limit: int


class Problem(BaseModel):
    detail: str


class LogIn(Given):
    name: Attempt
    password: Attempt


class NewUser(Given):
    name: UserName
    password: Password
    full_name: Line = ""
    email: Email = ""


class UserChange(Given):
    full_name: Line | None = None
    email: Email | None = None
    enabled: bool | None = Field(None, description="For an administrator to set")


class PasswordChange(Given):
    current_password: Attempt
    password: Password


class User(BaseModel):
    name: str
    full_name: str
    email: str
    admin: bool
    enabled: bool
    created: str


class Session(BaseModel):
    user: User | None
    csrf_token: str | None = Field(description="With a cookie, send it as X-CSRF-Token")


class Settings(Given):
    sign_up: bool


class NewToken(Given):
    name: Name


class Token(BaseModel):
    id: int
    name: str
    created: str


class SecretToken(Token):
    token: str = Field(description="It is shown only this once")


class GenerateOptions(Given):
    """The keywords of spokecity.generate, except those that name a file or describe one."""

    seed: Seed | None = None
    size: Pair | None = None
    layout: Line | None = None
    style: Line | None = None
    block_size: float | None = None
    max_height: float | None = None
    height_function: Line | None = None
    height_decay: float | None = None
    rings: int | None = None
    field: list[Line] | None = None
    water: Line | None = None
    waterline: float | None = None
    walls: bool | None = None
    castle: Line | None = None
    offset: Pair | None = None
    detail: Line | None = None
    drive: Line | None = None
    season: Line | None = None
    terrain: Literal["hills", "flat"] | None = None
    origin: Pair | None = None
    sea_level: float | None = None


class CityLabel(Given):
    name: Name
    description: Text = ""


class NewCity(CityLabel):
    options: GenerateOptions = GenerateOptions()


class CityChange(Given):
    name: Name | None = None
    description: Text | None = None
    visibility: Visibility | None = None
    shared_with: Annotated[list[UserName], Field(max_length=500)] | None = None


class City(BaseModel):
    id: int
    name: str
    description: str
    owner: str
    visibility: Visibility
    shared_with: list[str] | None = Field(description="For the owner alone")
    revision: int = Field(description="It rises with each stroke")
    has_queries: bool
    created: str
    updated: str
    info: dict[str, Any] = Field(description="What spokecity info --json prints")


class MapView(Given):
    width: int | None = Field(None, ge=200, le=4000)
    window: Annotated[str, Field(max_length=120, description="West,south,east,north")] | None = None
    district_fill: Literal["type", "elevation", "affluence", "desirability"] | None = None
    text_scale: float | None = None
    bare: bool = Field(False, description="The window alone: no axes, legend, scale or arrow")


class OrbitView(Given):
    """A camera that looks at the ground at east, north. It is raised clear of what is solid."""

    east: Coordinate = 0
    north: Coordinate = 0
    distance: float = Field(500, ge=1, le=100_000)
    heading: float = Field(0, ge=-360, le=360)
    pitch: float = Field(-30, ge=-90, le=0)
    width: int = Field(960, ge=16, le=2560)
    height: int = Field(540, ge=16, le=1600)
    channel: Literal["color", "depth", "labels"] = "color"
    draft: bool = Field(False, description="No shadows, reflections or anti-aliasing")


class Rules(Given):
    clearance: float = 5
    ceiling: float = Field(default=120, description="Above the bare ground")
    pass_under: bool = False


class Place(Given):
    east: Coordinate
    north: Coordinate
    height: Coordinate = Field(description="Above the ground")


class PlanRequest(Given):
    start: Place
    goal: Place
    rules: Rules = Rules()


class Plan(BaseModel):
    found: bool
    failure: str
    length: float | None
    least_clearance: float | None
    points: list[Point] = Field(description="East, north and an elevation")
    warnings: list[str]


class Stroke(Given):
    layer: Literal["elevation", "affluence", "walls"]
    points: list[Pair] = Field(min_length=1, max_length=1000)
    radius: float = Field(200, ge=10, le=25_000)
    amount: float = Field(0.05, ge=-1, le=1)


class Export(Given):
    format: Literal["gltf", "obj", "sdf", "mjcf", "usd", "gpkg", "geojson", "octomap", "voxel"]
    resolution: float | None = None
    ceiling: float | None = None
    launch: Pair | None = None
    local_origin: bool | None = None
    autopilot: Line | None = None


class NewQueries(Given):
    count: int = Field(20, ge=1, le=200)
    seed: Seed = 1
    rules: Rules = Rules()


class Query(BaseModel):
    query: int
    start: Point = Field(description="East, north and an elevation")
    goal: Point
    reference: str = Field(description="optimum or lower-bound")
    reference_length: float
    difficulty: str


class QuerySet(BaseModel):
    rules: Rules
    queries: list[Query]
    created: str


class SubmissionLabel(Given):
    planner: Name


class Submission(BaseModel):
    id: int
    rank: int
    planner: str
    user: str
    solved: int
    mean_ratio: float | None = Field(description="Of length to reference, over the solved queries")
    worst_ratio: float | None
    created: str


class Run(BaseModel):
    query: int
    status: str = Field(description="solved, no-path or invalid")
    length: float | None
    ratio: float | None
    note: str


class SubmissionInFull(Submission):
    runs: list[Run]


class Job(BaseModel):
    id: int
    kind: str = Field(description="generate, upload, stroke, export, queries or submission")
    state: Literal["queued", "running", "done", "failed"]
    stage: str = ""
    progress: float = Field(description="From 0 to 1")
    city: int | None = Field(description="That it works on, or that it made")
    city_name: str
    error: str | None
    result: dict[str, Any] | None = Field(description="With its warnings")
    created: str
    finished: str | None


_PATTERN_ADVICE = {
    _USER_NAME: "use up to 40 letters, digits and ._-, starting with a letter or a digit",
    _EMAIL: "this is not an email address",
}


def complaint_about(errors: Sequence[Any]) -> str:
    """One line on the first of Pydantic's errors. It never repeats a value, or a password."""
    error = errors[0]
    place = [part for part in error["loc"] if isinstance(part, str)]
    text = error["msg"].removeprefix("String ").removeprefix("Input ")
    if error["type"] == "string_pattern_mismatch":
        text = _PATTERN_ADVICE.get(error["ctx"]["pattern"], "it cannot hold control characters")
    elif error["type"] == "extra_forbidden":
        text = "there is no such field"
    line = f"`{place[-1][:100] if place else 'request'}`: {text[:1].lower()}{text[1:]}"
    return line.encode(errors="replace").decode()
