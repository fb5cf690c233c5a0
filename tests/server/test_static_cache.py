import pytest

from lcsviz.ui.static_cache import StaticCache
from tests.loops import run_async

LASTING = [(b"cache-control", b"public, immutable, max-age=60")]


def server(headers=LASTING, status=200, whole=True, **options):
    """A cache before an app whose answers are the path and the number of the request."""
    count = 0

    async def app(scope, receive, send):
        nonlocal count
        count += 1
        await send({"type": "http.response.start", "status": status, "headers": headers})
        for text, more in ((scope["path"], True), (f" {count}", not whole)):
            await send({"type": "http.response.body", "body": text.encode(), "more_body": more})

    return StaticCache(app, **options)


def get(cache, path="/static/a", method="GET", headers=()):
    parts = []

    async def send(message):
        parts.append(message.get("body", b""))

    scope = {"type": "http", "method": method, "path": path, "headers": list(headers)}
    run_async(cache(scope, None, send))
    return b"".join(parts).decode()


def test_each_file_is_read_once_while_there_is_room():
    cache = server(room=45)
    answers = [get(cache, f"/static/{name}") for name in "abcabc"]
    assert [answer.removeprefix("/static/") for answer in answers] == [
        *("a 1", "b 2", "c 3"),
        *("a 1", "b 2", "c 4"),
    ]


def test_files_under_a_base_path_are_kept():
    cache = server(base_path="/lcs")
    assert [get(cache, "/lcs/static/a") for _ in range(2)] == ["/lcs/static/a 1"] * 2


@pytest.mark.parametrize(
    "answer",
    [
        {"status": 404},
        {"whole": False},
        {"headers": [(b"cache-control", b"no-cache")]},
        {"headers": [*LASTING, (b"set-cookie", b"a=b")]},
        {"headers": [*LASTING, (b"content-encoding", b"gzip")]},
    ],
)
def test_other_answers_are_not_kept(answer):
    cache = server(**answer)
    assert (get(cache), get(cache)) == ("/static/a 1", "/static/a 2")


@pytest.mark.parametrize(
    "asked", [{"path": "/media/a"}, {"method": "HEAD"}, {"headers": [(b"range", b"bytes=0-1")]}]
)
def test_other_requests_reach_the_app(asked):
    cache = server()
    get(cache)
    assert [get(cache, **asked)[-1] for _ in range(2)] == ["2", "3"]
