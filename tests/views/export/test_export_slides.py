import io
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from PIL import Image

from lcsviz.inputs import examples
from lcsviz.inputs.generate import generate
from lcsviz.teaching.recording import STEP_SETTINGS, record
from lcsviz.teaching.story import tell
from lcsviz.views import export
from lcsviz.views.export import fonts, frames, slide
from lcsviz.views.export.drawing import Rect, Text, Window
from lcsviz.views.layout import lay_out


def slides(story, most):
    shown = list(frames.of_run(story, most))
    return list(zip(shown, slide.slides(story, lay_out(story), shown), strict=True))


def squeezed(text):
    return text.replace("^", "").replace(" ", "")


@pytest.mark.parametrize("method", ["astar", "tdc", "beam"])
def test_a_pdf_has_a_wide_page_for_each_step_with_its_narration(story_of, page_texts, method):
    story = story_of("merges", method=method)
    data = export.run_pdf(story)
    texts = page_texts(data)
    for step, text in zip(story.steps, texts, strict=True):
        assert squeezed(step.text) in squeezed(text)
        assert "^" not in text
    assert story.ending.word in texts[-1].split("Best path:")[1]
    assert not any("Best path:" in text for text in texts[:-1])
    assert ("Lower bound" if method == "beam" else "Upper bound") in texts[-1]
    with pypdfium2.PdfDocument(data) as document:
        width, height = document[0].get_size()
    assert width / height == pytest.approx(16 / 9)
    assert b"/Subtype /Image" not in data


def test_a_merge_slide_has_the_table_and_the_open_list(merges, page_texts):
    index = merges.where("merge")[0]
    step, text = merges.steps[index], page_texts(export.run_pdf(merges))[index]
    for row in step.table:
        assert " ".join(map(str, [row.node, *(p + 1 for p in row.state), row.z])) in text
    event = merges.recording.events[index]
    view = merges.scene(index).nodes[event.node]
    assert f"{event.node} {view.label} {view.z} {event.ub} {view.z + event.ub}" in text


def test_the_gif_of_a_longer_run_is_small_and_has_every_expansion(merges):
    data = export.run_gif(merges)
    gif = Image.open(io.BytesIO(data))
    rounds = merges.steps[-1].round + 1
    assert (gif.size, gif.n_frames, gif.info["loop"]) == ((1024, 576), rounds, 0)
    assert gif.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert len(data) < 1_000_000


def test_the_camera_is_fixed_when_the_run_fits(merges):
    [view] = {page.shapes[0].view for _, page in slides(merges, 100)}
    assert all(view.holds(Rect(*at, 0, 0)) for at in lay_out(merges).places.values())


def test_the_camera_follows_the_action_of_a_large_run(truncated):
    places, views = lay_out(truncated).places, set()
    for frame, page in slides(truncated, 60):
        view, node = page.shapes[0].view, truncated.steps[frame.index].node
        assert node is None or view.holds(Rect.centred(places[node], 40, 40))
        assert slide.STAGE.width / view.width > 0.54
        views.add(view)
    assert len(views) > 1


def test_a_long_run_goes_by_whole_expansions(merges):
    shown = list(frames.of_run(merges, 20))
    assert [merges.steps[frame.index].round for frame in shown] == list(range(len(shown)))
    for frame in shown:
        step = merges.steps[frame.index]
        assert (frame.text, frame.note) == (step.summary or step.text, "")
        assert frame.scene == merges.scene(frame.index)
    assert shown[-1].path == merges.ending.path


def test_a_capped_run_says_what_it_leaves_out_and_still_ends(merges):
    *first, final = frames.of_run(merges, 4)
    assert len(first) == 3 and not any(frame.note for frame in first)
    assert f"Steps {first[-1].index + 1} to {len(merges.steps) - 2} are left out" in final.note
    assert final.path and final.scene == merges.scene(final.index)


def test_a_truncated_run_says_so_and_shows_no_best_path(truncated, page_texts, monkeypatch):
    monkeypatch.setattr(export, "MAX_PDF_PAGES", 5)
    monkeypatch.setattr(export, "MAX_GIF_FRAMES", 4)
    texts = page_texts(export.run_pdf(truncated))
    assert len(texts) == 5 and Image.open(io.BytesIO(export.run_gif(truncated))).n_frames == 4
    assert "left out" in texts[-1] and "too large to step" in texts[-1]
    assert "Best path:" not in texts[-1]


def test_a_run_that_waits_for_a_choice_exports_its_steps_so_far(page_texts):
    story = tell(record(examples.load("merges"), STEP_SETTINGS, choices=()))
    assert story.recording.waiting
    assert len(page_texts(export.run_pdf(story))) == len(story.steps)


def test_awkward_letters_are_printed_or_named_by_code_point(awkward, page_texts):
    text = " ".join(page_texts(export.run_pdf(awkward)))
    for shown in [*'<&"\\$%#_^~{}␣éЖ', "‹4E2D›", "‹6587›", "‹1F980›", "‹0›", "‹E000›"]:
        assert f" {shown} " in text


def test_a_word_that_looks_like_notation_stays_as_typed(story_of, page_texts):
    assert "4 letters Z^lp" in page_texts(export.run_pdf(story_of(["Z^lp", "Z^lp"])))[-1]


@pytest.mark.parametrize("method", ["astar", "tdc", "beam"])
@pytest.mark.parametrize("strings", [["", ""], ["A", ""], ["A", "B"], ["A", "A"]], ids=str)
def test_degenerate_inputs_export_in_every_format(story_of, page_texts, strings, method):
    story = story_of(strings, method=method)
    end = len(story.steps) - 1
    assert ">t</text>" in export.step_svg(story, end)
    assert "doublecircle" in export.step_dot(story, end)
    assert r"\bfseries t}" in export.step_tikz(story, end)
    assert Image.open(io.BytesIO(export.step_png(story, end))).format == "PNG"
    assert Image.open(io.BytesIO(export.run_gif(story))).n_frames == len(story.steps)
    assert ("the empty word" in page_texts(export.run_pdf(story))[-1]) == (strings != ["A", "A"])


def placed_texts(shapes, x=0, y=0, scale=1):
    """Where each text lands on the page, leaving out the diagram."""
    for shape in shapes:
        if isinstance(shape, Text):
            left, top, width, height = shape.patch(fonts.width(shape.text, shape.size, shape.bold))
            rect = Rect(x + left * scale, y + top * scale, width * scale, height * scale)
            yield shape.text, rect.grown(-2.5 * scale, -0.2 * rect.height)
        elif isinstance(shape, Window) and not shape.clipped:
            left, top, factor, _ = shape.frame
            yield from placed_texts(shape.shapes, x + left * scale, y + top * scale, scale * factor)


@pytest.mark.parametrize(
    ("sizes", "settings"),
    [
        ((4, 9, 3), {}),
        ((50, 120, 4), {"labeling": "dynamic", "k": 1, "complete": True, "dominance": False}),
        ((3, 1200, 4), {"phi": 1_000_000}),
        ((8, 60, 20), {"method": "tdc"}),
    ],
)
def test_no_text_leaves_the_slide_or_covers_another(story_of, sizes, settings):
    story = story_of(generate("uniform", *sizes, 1).strings, **settings)
    for _, page in slides(story, 8):
        texts = list(placed_texts(page.shapes))
        for index, (text, rect) in enumerate(texts):
            assert page.rect.holds(rect), text
            assert not [other for other, place in texts[:index] if rect.meets(place)], text


def test_exports_made_at_once_equal_those_made_alone(story_of):
    story = story_of(["ABC", "BAC"])
    jobs = [export.run_gif, export.run_pdf] * 3
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda job: job(story), jobs))
    assert together == [export.run_gif(story), export.run_pdf(story)] * 3
