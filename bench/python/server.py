"""The server's response times, as 20 users browse 1,000 cities while one city is generated.

The baseline is the same users fetching one static file from the same server.
"""

import asyncio
import random
import sqlite3
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import httpx
import numpy as np

sys.path.append(str(Path(__file__).parents[2] / "tests/python"))
from shelf_server import Client, Server  # noqa: E402

USERS = 20
CITIES = 1000
WORDS = ["harbour", "ring", "alpine", "dense", "suburb", "old town", "grid", "delta"]
SORTS = ["name", "owner", "created", "updated", "buildings", "area"]

Times = dict[str, list[float]]


def fill_shelf(server: Server, members: list[Client]) -> None:
    """Each member generates a town, whose row is then copied under other names."""
    for seed, member in enumerate(members):
        member.generate("Town", seed=seed, size=[400, 400])
    rng = random.Random(1)
    with sqlite3.connect(server.folder / "shelf.sqlite") as database:
        database.execute("UPDATE cities SET visibility = 'public'")
        same = "owner, folder, area, created, updated, info"
        for number in range(USERS, CITIES):
            database.execute(
                f"INSERT INTO cities (name, description, visibility, buildings, {same}) "
                f"SELECT ?, ?, 'public', ?, {same} FROM cities WHERE id = ?",
                (
                    f"{rng.choice(WORDS)} {number}",
                    " ".join(rng.choices(WORDS, k=12)),
                    rng.randrange(5000),
                    number % USERS + 1,
                ),
            )
    assert members[0].ok("GET", "/cities")["total"] == CITIES


async def browse(
    member: Client, times: Times, pause: float, static: bool, goes_on: Callable[[], bool]
) -> None:
    """A list with its thumbnails, six at a time as a browser asks; a pause; then a city's page."""
    rng, at_once = random.Random(member.name), asyncio.Semaphore(6)
    async with httpx.AsyncClient(
        base_url=member.base_url, cookies=member.cookies, trust_env=False, verify=False
    ) as client:
        sheet = member.base_url.join("/pages/style.css")

        async def get(kind: str, path: str, **query: str | int) -> httpx.Response:
            async with at_once:
                began = time.perf_counter()
                response = await client.get(sheet if static else path, params=query)
                times[kind].append(time.perf_counter() - began)
            return response.raise_for_status()

        await asyncio.sleep(rng.uniform(0, 2 * pause))
        while goes_on():
            search = rng.choice(WORDS) if rng.random() < 0.5 else ""
            page = await get(
                "list", "/cities", q=search, sort=rng.choice(SORTS), page=rng.randint(1, 10)
            )
            ids = [0] * 24 if static else [city["id"] for city in page.json()["items"]]
            await asyncio.gather(*(get("thumbnail", f"/cities/{i}/thumbnail.jpg") for i in ids))
            await asyncio.sleep(rng.uniform(0, 2 * pause))
            city = f"/cities/{rng.choice(ids)}"
            await get("city", city)
            await get("overview", f"{city}/overview.jpg")
            await asyncio.sleep(rng.uniform(0, 2 * pause))


async def measure(maker: Client, members: list[Client], pause: float, static: bool) -> Times:
    """From the start of a large city's job until its end."""
    options = {"seed": 7, "size": [8000, 8000], "detail": "full"}
    job = maker.ok("POST", "/cities", {"name": "Large", "options": options})
    making = asyncio.create_task(asyncio.to_thread(maker.wait, job))
    times: Times = defaultdict(list)
    await asyncio.gather(
        *(browse(member, times, pause, static, lambda: not making.done()) for member in members)
    )
    assert (await making)["state"] == "done"
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder, "shelf")) as server:
        members = [server.member(f"user{number}") for number in range(USERS)]
        fill_shelf(server, members)
        maker = server.member("maker")
        for pause, static in (2, False), (2, True), (0, False), (0, True):
            times = asyncio.run(measure(maker, members, pause, static))
            print(f"{'a static file' if static else 'browsing'}, pauses of {pause} s: no errors")
            everything = {"all": sum(times.values(), [])}
            for kind, seconds in (everything if static else everything | times).items():
                median, p95, worst = 1000 * np.percentile(seconds, [50, 95, 100])
                print(
                    f"  {kind:10}{len(seconds):6} requests: median {median:.0f} ms, "
                    f"95% within {p95:.0f} ms, worst {worst:.0f} ms"
                )


if __name__ == "__main__":
    main()
