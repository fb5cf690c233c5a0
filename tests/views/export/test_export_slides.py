import io
import re
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from PIL import Image

from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.teaching.steps import notation
from lcsviz.teaching.steps.recording import STEP_SETTINGS, record
from lcsviz.teaching.steps.story import tell
from lcsviz.views import export, style
from lcsviz.views.export import camera, fonts, slide
from lcsviz.views.export.drawing import Circle, ClipRect, Rect, Text
from lcsviz.views.export.storyboard import storyboard_of
from lcsviz.views.scenes import cards
from tests.views.export.exporting import make


def slides(story, most):
    board = storyboard_of(story)
    shown = list(board.of_run(most))
    return list(zip(shown, slide.slides(board, shown), strict=True))


def moves(story):
    """What the player says as it is stepped through."""
    steps = [step for step in story.steps if not getattr(step, "passing", False)]
    return [getattr(step, "stretch", None) or step.text for step in steps]


def stage(page):
    return next(shape for shape in page.shapes if isinstance(shape, ClipRect) and shape.clipped)


def squeezed(text):
    return text.replace("^", "").replace(" ", "")


@pytest.mark.parametrize("method", ["astar", "tdc", "beam", "reduce", "bnb", "bnb-tdc"])
def test_a_pdf_has_a_wide_page_for_each_move_with_its_narration(story_of, page_texts, method):
    story = story_of("branching" if "bnb" in method else "first_run", method=method)
    data = make("pdf", story)
    texts = page_texts(data)
    for said, text in zip(moves(story), texts, strict=True):
        assert squeezed(said) in squeezed(text)
        assert "^" not in text
    if "bnb" in method:
        assert all("Search tree" in text for text in texts)
    else:
        assert story.ending.word in texts[-1].split("Best path")[1]
        assert not any("Best path" in text for text in texts[:-1])
    assert ("Lower bound" if method == "beam" else "Upper bound") in texts[-1]
    with pypdfium2.PdfDocument(data) as document:
        width, height = document[0].get_size()
    assert width / height == pytest.approx(16 / 9)
    assert b"/Subtype /Image" not in data


def test_a_merge_slide_has_the_table_its_rule_and_the_open_list(story_of, page_texts):
    story = story_of("first_run")
    index = story.where("merge")[0]
    step = story.steps[index]
    text = page_texts(make("pdf", story))[moves(story).index(step.text)]
    for row in step.table:
        assert " ".join(map(str, [row.node, *(p + 1 for p in row.state), row.z])) in text
    assert squeezed(cards.MERGE_RULE) in squeezed(text)
    event = story.recording.events[index]
    view = story.scene(index).nodes[event.node]
    assert f"{event.node} {view.z} {event.ub} {view.z + event.ub} {view.label}" in text


def test_the_gif_of_the_first_run_is_small_and_has_every_move(story_of):
    story = story_of("first_run")
    data = make("gif", story)
    gif = Image.open(io.BytesIO(data))
    assert (gif.size, gif.n_frames, gif.info["loop"]) == ((1024, 576), len(moves(story)), 0)
    assert gif.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert len(data) < 1_000_000
    assert len({stage(page).view for _, page in slides(story, 100)}) == 1


@pytest.mark.parametrize(
    ("sizes", "settings"),
    [
        ((4, 12, 3), {}),
        ((5, 40, 4), {"phi": 8}),
        ((4, 30, 4), {"phi": 3, "labeling": lambda state: sum(state) // 9}),
        ((6, 40, 8), {"method": "tdc", "beta": 5}),
        ((4, 30, 6), {"method": "beam", "beta": 4}),
        ((4, 16, 3), {"method": "reduce"}),
        ((4, 18, 3), {"method": "bnb"}),
        ((8, 200, 4), {"phi": 30, "start": 250}),
    ],
)
def test_every_node_that_is_named_can_be_read(story_of, sizes, settings):
    story = story_of(generate("uniform", *sizes, 2), **settings)
    board = storyboard_of(story)
    by_step = [board.still(i) for i in range(1, len(story.steps), len(story.steps) // 20 + 1)]
    shown = [*by_step, *board.of_run(20, 1)]
    for frame, page in zip(shown, slide.slides(board, shown), strict=True):
        window = stage(page)
        picture = frame.picture
        assert window.transform[0] > 0.99 * camera.SMALLEST_SCALE or picture.path
        names = [text for text in window.shapes if isinstance(text, Text) and text.bold]
        inside = [text for text in names if window.view.holds(Rect.centred(text.at, 24, 24))]
        bright = [
            text.text for text in inside if text.colour in (style.LIGHT.ink, style.LIGHT.muted)
        ]
        said = re.findall(r"\b[Nn]odes? (\d+(?:(?:, | and )\d+\b(?! more))*)", frame.scene.text)
        wanted = {*re.findall(r"\d+", " ".join(said)), *map(notation.name, picture.named)}
        wanted |= {*map(notation.name, picture.path)}
        rims = [shape for shape in window.shapes if isinstance(shape, Circle)]
        assert all(
            window.view.holds(Rect(*c.centre, 0, 0).grown(c.radius, c.radius))
            for c in rims
            if c.radius > 10
        )
        assert wanted <= {*bright}, frame.scene.text
        assert_no_text_is_covered(page)


@pytest.mark.slow
def test_a_window_on_a_large_run_exports_with_its_long_numbers(story_of, page_texts):
    story = story_of("dna_10x600", phi=3000, start=5000)
    index = story.where("merge")[0]
    name = str(story.steps[index].node)
    assert len(name) > 4 and 0 not in story.states
    svg = make("svg", story, index)
    assert f">{name}</text>" in svg and story.notice in svg
    assert f'label="{name}"' in make("dot", story, index)
    assert name in make("tikz", story, index)
    board = storyboard_of(story)
    [text] = page_texts(export.pdf.write(slide.slides(board, [board.still(index)])))
    assert f"best 6 of {story.steps[index].size:,}" in text and story.notice in text


def test_a_long_run_goes_by_whole_expansions(merges):
    shown = list(storyboard_of(merges).of_run(20))
    assert [merges.steps[frame.step].round for frame in shown] == list(range(len(shown)))
    for frame in shown:
        step = merges.steps[frame.step]
        assert (frame.scene.text, frame.note) == (step.summary or step.text, "")
        drawn = {u for u, look in frame.picture.nodes.items() if "ghost" not in look.kinds}
        assert drawn == set(merges.scene(frame.step).nodes)


def test_a_long_reduction_leaves_out_the_compile_and_not_the_joins(story_of):
    story = story_of("merges", method="reduce")
    shown = list(storyboard_of(story).of_run(20))
    assert [frame.step for frame in shown[:-1]] == story.where("reduce") + story.where("join")
    assert "The compile" in shown[-1].note


def test_a_capped_run_says_what_it_leaves_out_and_still_ends(merges):
    *first, final = storyboard_of(merges).of_run(4)
    assert len(first) == 3 and not any(frame.note for frame in first)
    assert f"Steps {first[-1].step + 1} to {len(merges.steps) - 2} are left out" in final.note
    assert final.scene.text == merges.steps[-1].text


def test_a_truncated_run_says_so_and_shows_no_best_path(truncated, page_texts, monkeypatch):
    monkeypatch.setattr(export, "MAX_PDF_PAGES", 5)
    monkeypatch.setattr(export, "MAX_GIF_FRAMES", 4)
    texts = page_texts(make("pdf", truncated))
    assert len(texts) == 5 and Image.open(io.BytesIO(make("gif", truncated))).n_frames == 4
    assert "left out" in texts[-1] and truncated.notice in texts[-1]
    assert "Best path" not in texts[-1]


def test_a_run_that_waits_for_a_choice_exports_its_steps_so_far(page_texts):
    story = tell(record(examples.load("merges"), STEP_SETTINGS, choices=()))
    assert story.recording.waiting
    assert len(page_texts(make("pdf", story))) == len(moves(story))


def test_awkward_letters_are_printed_or_named_by_code_point(awkward, page_texts):
    text = " ".join(page_texts(make("pdf", awkward)))
    for shown in [*'<&"\\$%#_^~{}␣éЖ', "‹4E2D›", "‹6587›", "‹1F980›", "‹0›", "‹E000›"]:
        assert f" {shown} " in text


def test_tokens_are_printed_and_never_their_stand_ins(tokens, page_texts):
    text = " ".join(page_texts(make("pdf", tokens)))
    for stand_in, token in tokens.recording.instance.token_names.items():
        assert f"“{token.replace(' ', '␣')}”" in text
        assert stand_in not in text and fonts.code_point(stand_in) not in text


def test_a_word_that_looks_like_notation_stays_as_typed(story_of, page_texts):
    assert "Z^lp ✓ A common" in page_texts(make("pdf", story_of(["Z^lp", "Z^lp"])))[-1]


@pytest.mark.parametrize("method", ["astar", "tdc", "beam"])
@pytest.mark.parametrize("strings", [["", ""], ["A", ""], ["A", "B"], ["A", "A"]], ids=str)
def test_degenerate_inputs_export_in_every_format(story_of, page_texts, strings, method):
    story = story_of(strings, method=method)
    end = len(story.steps) - 1
    assert ">t</text>" in make("svg", story, end)
    assert "doublecircle" in make("dot", story, end)
    assert r"\bfseries t}" in make("tikz", story, end)
    assert Image.open(io.BytesIO(make("png", story, end))).format == "PNG"
    assert Image.open(io.BytesIO(make("gif", story))).n_frames == len(story.steps)
    assert ("the empty word" in page_texts(make("pdf", story))[-1]) == (strings != ["A", "A"])


def placed_texts(shapes, x=0, y=0, scale=1):
    """Where each text lands on the page, leaving out the diagram."""
    for shape in shapes:
        if isinstance(shape, Text):
            left, top, width, height = shape.patch(fonts.width(*shape[1:3], shape.bold)).rect
            rect = Rect(x + left * scale, y + top * scale, width * scale, height * scale)
            yield shape.text, rect.grown(-min(4.5 * scale, 0.4 * rect.width), -0.25 * rect.height)
        elif isinstance(shape, ClipRect) and not shape.clipped:
            left, top, factor, _ = shape.frame
            yield from placed_texts(shape.shapes, x + left * scale, y + top * scale, scale * factor)


def assert_no_text_is_covered(page):
    texts = [(text, rect) for text, rect in placed_texts(page.shapes) if text != "lp"]
    for index, (text, rect) in enumerate(texts):
        assert page.rect.holds(rect), text
        near = (other for other, place in texts[max(0, index - 30) : index] if rect.meets(place))
        assert not [other for other in near if min(len(text), len(other)) > 1], text


@pytest.mark.parametrize(
    ("sizes", "settings"),
    [
        ((50, 120, 4), {"labeling": "dynamic", "k": 1, "complete": True, "dominance": False}),
        ((3, 1200, 4), {"phi": 1_000_000}),
        ((8, 60, 20), {"method": "tdc"}),
    ],
)
def test_no_text_leaves_the_slide_or_covers_another(story_of, sizes, settings):
    story = story_of(generate("uniform", *sizes, 1).strings, **settings)
    for _, page in slides(story, 8):
        assert_no_text_is_covered(page)


def test_exports_made_at_once_equal_those_made_alone(story_of):
    story = story_of(["ABC", "BAC"])
    kinds = ["gif", "pdf"] * 3
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda kind: make(kind, story), kinds))
    assert together == [make("gif", story), make("pdf", story)] * 3
