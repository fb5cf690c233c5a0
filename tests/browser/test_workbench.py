"""The workbench in Chromium. Each worker takes seconds to start, so each test does much."""

import json
import random
import re
import shutil
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import lcsviz
from lcsviz.formats import links
from lcsviz.inputs.reader import parse
from lcsviz.model.methods import METHODS
from lcsviz.model.settings import Settings
from lcsviz.textbook.compile import compile_diagram
from lcsviz.views import session
from lcsviz.views.course.site import MARK
from tests.browser.workbench import SHOW_ORIGIN, build, framed, hosted, workbench_site
from tests.brute import random_strings
from tests.cases import MERGING

TYPED = "\n".join(MERGING.strings)
LINK = f"v=1&s={','.join(MERGING.strings)}"
GO = "(hash) => new Promise((done) => { onhashchange = () => done(); location = hash; })"
WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return workbench_site(tmp_path_factory)


@pytest.fixture
def index(site):
    return (site / "index.html").as_uri()


def settle(page):
    expect(page.locator(".bench")).to_have_attribute("aria-busy", "false")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def run(page, text):
    page.get_by_test_id("workbench-strings").fill(text)
    page.get_by_test_id("workbench-run").click()


def payload(page):
    settle(page)
    data = page.locator(".bench .frame").evaluate("(frame) => JSON.stringify(frame.player.data)")
    return {key: value for key, value in json.loads(data).items() if key != "id"}


def apps_payload(query):
    """What the Step or the Side by side page sends for this link."""
    message = {"type": "open", "query": query, "paired": "right_method" in query}
    _, view = session.respond(session.State(), message, session.Host())
    assert (view.error, view.link_error) == (None, None)
    return json.loads(view.payload)


def query_of(page):
    return dict(parse_qsl(page.url.partition("#workbench&")[2]))


def expect_address(page, pattern):
    expect(page).to_have_url(re.compile(pattern))


def assert_accessible(page):
    assert Axe().run(page, options=WCAG).response["violations"] == []


def seeded_queries():
    rng = random.Random(22)
    for method in METHODS:
        for labeling in ("l1", "dynamic", "strings-1-2"):
            strings = random_strings(rng, count=(3, 5), length=(8, 14), alphabet=(3, 4))
            settings = Settings(
                method,
                phi=None if method == "reduce" else rng.randint(1, 4),
                beta=rng.randint(1, 4),
                labeling=labeling,
                k=rng.randint(1, 3),
                complete=rng.random() < 0.3,
                dominance=rng.random() < 0.7,
                absorption=rng.random() < 0.7,
            )
            link = links.ShareLink(lcsviz.Instance(strings), settings, seed=rng.randint(0, 99))
            yield links.to_query(link)
    plain = dict(parse_qsl(LINK))
    yield from (plain | {"mode": mode} for mode in links.MODES)
    yield plain | {"phi": "none"}
    yield plain | {"right_method": "tdc"}
    yield {"v": "2", "example": "words"}
    yield {"v": "2", "example": "dna_5x20", "phi": "20", "start": "15"}


def test_its_payloads_equal_the_apps_for_every_method(page, index):
    page.goto(f"{index}#workbench")
    settle(page)
    for query in seeded_queries():
        page.evaluate(GO, f"#workbench&{urlencode(query)}")
        assert payload(page) == apps_payload(query), query


def test_from_disk_a_student_types_steps_chooses_saves_and_shares(page, index, tmp_path):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(f"{index}#lesson")
    expect(page.get_by_test_id("narration")).to_be_attached()
    assert not any("runtime" in url or "plotly" in url for url in requests)
    own = page.get_by_role("link", name="Try your own strings")
    lessons_strings = dict(parse_qsl(own.get_attribute("href")))["s"]
    own.click()
    expect(page.get_by_test_id("workbench-strings")).to_have_value(
        lessons_strings.replace(",", "\n")
    )

    named = "\n".join(f"s{at} = {string}" for at, string in enumerate(MERGING.strings, 1))
    run(page, named)
    notes = page.get_by_test_id("workbench-notes")
    expect(notes).to_contain_text(MERGING.headline)
    expect(notes.locator(".bench-note")).to_have_count(len(parse(named).warnings))
    expect(page.get_by_test_id("workbench-strings")).to_have_value(named)
    page.get_by_role("radio", name="A*C").check()
    page.get_by_label("φ", exact=True).fill("3")
    page.keyboard.press("Enter")
    expect_address(page, f"{LINK}&phi=3")
    assert payload(page) == apps_payload(query_of(page))
    page.get_by_test_id("next-merge").click()
    expect(page.get_by_test_id("narration")).to_contain_text(re.compile("^Merge"))
    expect_address(page, r"step=\d+")
    assert_accessible(page)

    page.get_by_test_id("export").click()
    for button in page.locator("[data-id=downloads] button").all():
        with page.expect_download() as download:
            button.click()
        download.value.save_as(tmp_path / f"saved{Path(download.value.suggested_filename).suffix}")
    assert_accessible(page)
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    assert "Merge" in (tmp_path / "saved.svg").read_text(encoding="utf-8")
    assert lcsviz.read_trace(tmp_path / "saved.json").instance.strings == MERGING.strings
    saved = payload(page)

    page.get_by_label("Be the compiler").check()
    expect_address(page, "mode=compiler")
    first, second = payload(page)["runs"][0]["decision"]["suggestion"]
    choose = "(frame, pair) => frame.player.host.send({ type: 'choose', pair })"
    page.locator(".bench .frame").evaluate(choose, [first, second])
    expect_address(page, f"choices=.*{first}-{second}")
    page.get_by_label("Side by side").check()
    expect_address(page, "right_method=tdc")
    assert len(payload(page)["runs"]) == 2
    page.get_by_label("Side by side").uncheck()

    page.get_by_label("Example", exact=True).select_option("paper")
    expect_address(page, "s=ABCDBA,ACBDBA")
    page.get_by_test_id("workbench-file").set_input_files(tmp_path / "saved.json")
    expect(page.get_by_test_id("workbench-strings")).to_have_value(TYPED)
    assert payload(page) == saved
    page.go_back()
    expect(page.get_by_test_id("workbench-strings")).to_have_value("ABCDBA\nACBDBA")

    for text, refusal in (
        ("ABC", "two"),
        ("\n".join(["ACGT" * 3000] * 2), "20,000.*lcsviz app"),
    ):
        run(page, text)
        expect(notes).to_contain_text(re.compile(refusal))
        expect(page.get_by_test_id("workbench-strings")).to_have_value(text)
    expect_address(page, "s=ABCDBA,ACBDBA")
    page.reload()
    settle(page)
    expect(page.get_by_test_id("workbench-strings")).to_have_value(text)
    run(page, f"http://localhost:8501/?{LINK}&method=tdc")
    expect(page.get_by_test_id("workbench-strings")).to_have_value(TYPED)
    expect(page.get_by_role("radio", name="TDC")).to_be_checked()


def test_in_a_sandboxed_frame_it_runs_and_plots_with_cancel(page, site):
    with hosted(site) as url:
        page.goto(framed(url))
        frame = page.frames[1]
        run(frame, TYPED)  # while Python is still starting
        expect(frame.get_by_test_id("workbench-notes")).to_contain_text(MERGING.headline)
        assert payload(frame) == apps_payload(dict(parse_qsl(LINK)))
        frame.get_by_label("Example", exact=True).select_option("random_10x100")
        settle(frame)
        press(frame, "Plot")
        status = frame.get_by_test_id("workbench-plot-status")
        frame.get_by_label("φ, for A*C").fill("2, x")
        press(frame, "Plot the bounds")
        expect(status).to_contain_text('φ takes whole numbers like 1, 20, 5000, not "x"')
        frame.get_by_label("φ, for A*C").fill("1, 1000000")
        frame.get_by_label("β, for TDC").fill("2")
        press(frame, "Plot the bounds")
        expect(status).to_have_text("2 of 3 runs…")
        expect(frame.get_by_test_id("workbench-plot").locator(".trace .point")).to_have_count(3)
        press(frame, "Cancel")
        expect(status).to_have_text("Cancelled after 2 of 3 runs.")
        link = links.example_link("random_10x100")
        bounds = [
            str(compile_diagram(link.instance, replace(link.settings, **change)).upper_bound)
            for change in ({"phi": 1}, {"method": "tdc", "beta": 2})
        ]
        cells = frame.get_by_test_id("workbench-points").locator("td:nth-child(2)")
        expect(cells).to_have_text(bounds)
        run(frame, TYPED)
        expect(frame.get_by_test_id("workbench-plot")).to_be_hidden()


def test_a_students_code_runs_apart_from_the_page_and_is_kept(new_page, site):
    page = new_page(color_scheme="dark")
    code, verdict = (page.get_by_test_id(f"workbench-{name}") for name in ("code", "verdict"))

    def attempt(source, said):
        code.fill(source)
        press(page, "Run the code")
        expect(verdict).to_contain_text(re.compile(said))
        expect(code).to_have_value(source)

    with hosted(site) as url:
        page.goto(f"{url}/index.html?{LINK}")  # as the app writes a link
        press(page, "Code")
        attempt(code.input_value(), r"Yours: bound \d+")
        assert len(payload(page)["runs"]) == 2
        expect_address(page, f"#workbench&{LINK}$")
        attempt("def label(state):\n    x = 1\n    return x / 0", "Line 3: ZeroDivisionError")
        expect(page.locator(".bench-editor .faulty")).to_have_text("    return x / 0")
        assert_accessible(page)
        attempt("while True: pass", "Line 1: stopped after")
        attempt(SHOW_ORIGIN, "ValueError: origin null")

        page.get_by_test_id("workbench-task").select_option("merge")
        code.fill("def merge(strings, first, second):")
        page.keyboard.type("\nreturn tuple(map(max, first, second))")
        page.keyboard.press("Control+Enter")
        expect(verdict).to_contain_text("merge(('A', 'A'), (1, 1), (1, 2))")
        page.keyboard.press("Escape")
        page.keyboard.press("Tab")
        expect(page.get_by_test_id("workbench-code-run")).to_be_focused()
        attempt("sum(range(10 ** 12))", "Running")
        press(page, "Stop")
        expect(verdict).to_contain_text("Your code is kept")
        valid = "def merge(strings, first, second):\n    return tuple(map(min, first, second))"
        attempt(valid, "exactly as tight as the paper's")

        page.reload()
        press(page, "Code")
        page.get_by_test_id("workbench-task").select_option("merge")
        expect(code).to_have_value(valid)
        expect(verdict).to_be_empty()


def test_where_it_cannot_start_it_says_why(new_page, site, index, tmp_path):
    def expect_fault(page, address, said):
        page.goto(address)
        expect(page.get_by_test_id("workbench-fault")).to_contain_text(said)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page = new_page(viewport={"width": 320, "height": 640})
    page.add_init_script("delete globalThis.WebAssembly")
    expect_fault(page, f"{index}#workbench", "This browser lacks WebAssembly")
    with hosted(site, "default-src 'self'") as url:
        expect_fault(new_page(), f"{url}/#workbench", "Content-Security-Policy must allow")
    copy = Path(shutil.copytree(site, tmp_path / "copy"))
    next(copy.glob("data/runtime-*")).unlink()
    expect_fault(new_page(), f"{(copy / 'index.html').as_uri()}#workbench", "its whole folder")


def test_a_host_that_allows_only_blobs_runs_the_core_but_no_students_code(page, site):
    policy = "default-src 'self' blob: 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'"
    with hosted(site, policy) as url:
        page.goto(f"{url}/#workbench&{LINK}")
        expect(page.get_by_test_id("narration")).to_be_visible()
        press(page, "Code")
        press(page, "Run the code")
        expect(page.get_by_test_id("workbench-verdict")).to_contain_text("must allow data:")


def test_the_licences_name_it_all_and_a_plain_course_has_none_of_it(site, tmp_path):
    notices = (site / "LICENSES.txt").read_text(encoding="utf-8")
    for name in ("vis-network", "Pyodide", "CPython", "networkx", "pyvis", "plotly.js", "Prism"):
        assert name in notices
    assert "Aric Hagberg" in notices and "West Health" in notices
    plain = build(Path(shutil.copytree(site, tmp_path / "copy")))
    assert {path.name.partition("-")[0] for path in (plain / "data").iterdir()} == {
        "lesson",
        "example",
        "exercise",
    }
    assert "workbench" not in (plain / "index.html").read_text(encoding="utf-8").lower()
    assert "Pyodide" not in (plain / "LICENSES.txt").read_text(encoding="utf-8")


def test_an_exercises_score_outlasts_a_rebuild_even_from_the_first_release(page, tmp_path):
    index = build(tmp_path) / "index.html"
    file = "data/exercise-0123456789ab.js"
    outline = json.dumps({"exercise": [{"name": "1", "title": "Exercise 1", "file": file}]})
    index.write_text(f'{MARK}<script type="application/json" id="outline">{outline}</script>')
    page.goto(index.as_uri())
    key = f"lcsviz/1/{urlsplit(page.url).path.removesuffix('index.html')} score/{file}"
    page.evaluate('(key) => localStorage.setItem(key, \'{"right":3,"answered":4}\')', key)
    for _ in range(2):
        build(tmp_path)
        page.reload()
        expect(page.locator("#list-exercise")).to_contain_text("3 of 4 right")
