import io
import re
import shutil
import subprocess
import sys
from itertools import combinations, islice
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image

from lcsviz.inputs.generate import generate
from lcsviz.model.errors import InputError
from lcsviz.teaching.steps import notation, pairing
from lcsviz.views import export, style
from lcsviz.views.export import diagram, fonts, symbols, tikz
from lcsviz.views.export.storyboard import storyboard_of
from lcsviz.views.layout import lay_out
from lcsviz.views.style import LIGHT
from tests.views.export.exporting import make

SVG = "{http://www.w3.org/2000/svg}"
FIGURES = [kind for kind, each in export.EXPORTS.items() if each.scope == "step"]


def last(story):
    return len(story.steps) - 1


def made_by(story, letter):
    return [getattr(event, "letter", "") for event in story.recording.events].index(letter)


def svg_tree(story, index):
    return ElementTree.fromstring(make("svg", story, index).encode())


def svg_texts(story, index):
    return [text.text for text in svg_tree(story, index).iter(f"{SVG}text")]


def stroked(tree, tag, colour, width=None):
    found = (each for each in tree.iter(SVG + tag) if each.get("stroke") == colour)
    return [each for each in found if width is None or float(each.get("stroke-width")) == width]


def figures(story):
    """Each step's scene and SVG, with one layout for all."""
    board = storyboard_of(story)
    for index, step in enumerate(story.steps):
        drawing = export.slide.figure(board, board.still(index), export.SCREEN_ROOM, False)
        yield step, story.scene(index), ElementTree.fromstring(export.svg.write(drawing).encode())


@pytest.mark.parametrize("method", ["astar", "tdc", "beam", "reduce"])
def test_a_figure_names_what_exists_at_its_step_in_the_layer_of_its_depth(story_of, method):
    story = story_of("first_run", method=method)
    for step, scene, tree in figures(story):
        texts = list(tree.iter(f"{SVG}text"))
        drawn = [*scene.nodes, *step.gone]
        expected = [notation.name(node) for node in drawn]
        expected += [notation.vector(story.states[u]) for u in drawn if u in story.states]
        expected += [" ".join(arc.letters) for arc in scene.arcs.values() if arc.letters]
        own = [text.text for text in texts if not re.match("layer |f |waits", text.text)]
        assert sorted(own) == sorted(expected)
        x = {text.text: float(text.get("x")) for text in texts}
        scale, *_, shift, _ = map(float, tree.find(f".//{SVG}g").get("transform")[7:-1].split())
        for node in scene.nodes.keys() & story.states:
            heading = x[f"layer {scene.nodes[node].z}"]
            assert x[notation.name(node)] * scale + shift == pytest.approx(heading, abs=0.2)


def test_every_mark_follows_the_scene_in_the_colours_of_the_player(story_of, merges):
    seen, reopens = set(), story_of(generate("uniform", 4, 20, 4, 191), phi=8)
    for story in merges, reopens:
        for step, scene, tree in islice(figures(story), 55):
            nodes, arcs = scene.nodes.values(), scene.arcs.values()
            squares = [r for r in tree.iter(f"{SVG}rect") if r.get("fill") == LIGHT.collect]
            waits = [text for text in tree.iter(f"{SVG}text") if text.text == "waits"]
            pairs = {
                "collector": (squares, sum(u.collector for u in nodes)),
                "merged": (stroked(tree, "polygon", LIGHT.merge), sum(u.merged for u in nodes)),
                "pointer": (stroked(tree, "path", LIGHT.merge), len(step.gone)),
                "lit": (stroked(tree, "path", LIGHT.glow), len({*step.lit, *step.long})),
                "long": (stroked(tree, "path", LIGHT.long), sum(arc.long for arc in arcs)),
                "waits": (waits, sum(u.waiting for u in nodes)),
                "waiting": (stroked(tree, "path", LIGHT.muted), sum(arc.waiting for arc in arcs)),
            }
            for kind, (found, count) in pairs.items():
                assert len(found) == count, kind
                seen |= {kind} if count else set()
            assert bool(stroked(tree, "path", LIGHT.best)) == (step.kind == "finish")
    assert seen == set(pairs)


def test_a_figure_is_cropped_to_what_exists(merges):
    widths = [float(svg_tree(merges, index).get("width")) for index in (0, 4, last(merges))]
    assert widths[0] < 100 < widths[1] < 300 < widths[2]


def test_many_strings_get_their_label_in_place_of_a_state(story_of):
    most = style.MAX_CAPTIONED_STRINGS
    assert notation.vector([0] * most) in svg_texts(story_of(["AB"] * most), 0)
    assert svg_texts(story_of(["AB"] * (most + 1)), 0) == ["r", "(1,1)", "layer 0"]


def test_letters_on_crossing_arcs_do_not_cover_each_other(merges):
    picture = storyboard_of(merges).still(last(merges)).picture
    rects = map(symbols.cover, diagram.letters(picture, diagram.extent(picture)).values())
    assert not any(a.overlap(b) for a, b in combinations(rects, 2))


def test_a_png_is_the_figure_on_white_with_a_clear_margin(merges):
    index = merges.where("merge")[0]
    image = Image.open(io.BytesIO(make("png", merges, index)))
    assert image.width == pytest.approx(3 * float(svg_tree(merges, index).get("width")), abs=3)
    colours = {"#{:02X}{:02X}{:02X}".format(*rgb) for _, rgb in image.getcolors(1 << 20)}
    assert {LIGHT.active, LIGHT.collect, LIGHT.merge, LIGHT.open} <= colours
    left, top, right, bottom = image.point(lambda value: 255 - value).getbbox()
    assert min(left, top, image.width - right, image.height - bottom) > 10


def test_the_figure_of_a_large_diagram_is_its_action_with_the_rest_faded(truncated):
    tree, step = svg_tree(truncated, last(truncated)), truncated.steps[-1]
    ink = {text.text: text.get("fill") for text in tree.iter(f"{SVG}text")}
    assert float(tree.get("width")) < 800
    assert {ink[notation.name(node)] for node in step.named} == {LIGHT.ink}
    assert symbols.pale(LIGHT.ink) in ink.values()


def test_a_figure_of_a_search_has_the_cut_and_the_tree(search):
    index = [step.kind for step in search.steps].index("branch")
    texts, children = svg_texts(search, index), list(search.tree(index))[1:]
    assert "P0: the exact part, and the cut" in texts
    for child in children:  # once in the tree, and once as a tag on the cut
        assert sum(f"P{child}" in text.split() for text in texts) == 2
    dot = make("dot", search, index)
    assert all(f'"P0" -> "P{child}"' in dot for child in children)


def test_show_all_puts_every_node_of_a_large_diagram_into_tikz(story_of):
    story = story_of(generate("uniform", 5, 50, 4, 1), phi=8)
    names = {notation.name(node) for node in story.scene(200).nodes}
    part, whole = (
        set(re.findall(r"bfseries (\w+)}", make("tikz", story, 200, whole=each))) & names
        for each in (False, True)
    )
    assert part < whole == names


def test_a_small_diagram_is_whole_even_on_a_beamer_frame(story_of):
    story = story_of(generate("uniform", 4, 22, 4, 5), phi=3)
    for index in range(0, len(story.steps), 25):
        nodes = story.scene(index).nodes
        drawn = set(re.findall(r"bfseries (\w+)}", make("tikz", story, index)))
        assert len(nodes) > style.FADE_ABOVE or drawn >= set(map(notation.name, nodes))


def test_side_by_side_exports_both_runs_at_the_players_position(story_of, page_texts):
    pair = story_of("first_run"), story_of("first_run", method="tdc")
    track = pairing.align(*pair)
    position = len(track) // 2
    texts = svg_texts(pair, position)
    alone = [
        text
        for story, step in zip(pair, track[position], strict=True)
        for text in svg_texts(story, step)
    ]
    assert [text for text in texts if " · " not in text] == alone
    assert [text.split(",")[0] for text in texts if " · " in text] == ["A*C", "TDC"]
    ending = page_texts(make("pdf", pair))[-1]
    assert ending.count("Done: no common subsequence") == 2


def test_graphviz_reads_the_graph_and_keeps_its_places(merges):
    pygraphviz = pytest.importorskip("pygraphviz")
    index = merges.where("merge")[-1]
    graph = pygraphviz.AGraph(string=make("dot", merges, index))
    scene, places = merges.scene(index), lay_out(merges).at(index).places
    real = [node for node in graph.nodes() if node.attr["class"] != "mark"]
    assert sorted(real) == sorted(map(notation.name, scene.nodes))
    arcs = {tuple(edge) for edge in graph.edges() if edge.attr["class"] != "mark"}
    assert arcs == {tuple(map(notation.name, link)) for link in scene.arcs}
    for node in scene.nodes:
        x, y = places[node]
        assert graph.get_node(notation.name(node)).attr["pos"] == f"{x:g},{0 - y:g}!"


def test_awkward_letters_stay_text_in_svg(awkward):
    texts = [text.text for *_, tree in figures(awkward) for text in tree.iter(f"{SVG}text")]
    assert {*"<&\"\\$%#_^~{}'␣é中文😀🦀", "‹0›", "‹1B›", "‹A›", "‹FFFF›"} <= set(texts)
    assert "中<title>‹4E2D›</title>" in make("svg", awkward, made_by(awkward, "中"))


def test_awkward_letters_stay_text_in_dot(awkward):
    pygraphviz = pytest.importorskip("pygraphviz")
    graph = pygraphviz.AGraph(string=make("dot", awkward, last(awkward)))
    shown = {edge.attr["label"] for edge in graph.edges()}
    assert {"<", "&amp;", '"', "\\\\", "中", "🦀", "‹0›", "‹A›"} <= shown


def test_tokens_are_shown_as_typed_in_svg_and_by_graphviz(tokens):
    pygraphviz = pytest.importorskip("pygraphviz")
    instance = tokens.recording.instance
    expected = {token.replace(" ", "␣") for token in instance.token_names.values()}
    drawn = pygraphviz.AGraph(string=make("dot", tokens, last(tokens))).draw(
        format="svg", prog="nop2"
    )
    for code in make("svg", tokens, last(tokens)).encode(), drawn:
        texts = [text.text for text in ElementTree.fromstring(code).iter(f"{SVG}text")]
        assert expected <= set(" ".join(texts).replace("\xa0", " ").split())
    assert not set(instance.alphabet) & set(make("svg", tokens, last(tokens)))


def test_the_licence_goes_wherever_the_font_does(story_of):
    story, phrase = story_of(["A", "A"]), "Permission is hereby granted"
    assert phrase in (fonts.FOLDER / "LICENSE.txt").read_text()
    assert phrase in Image.open(io.BytesIO(make("png", story, 0))).info["Comment"]
    assert phrase.encode() in Image.open(io.BytesIO(make("gif", story))).info["comment"]
    data = make("pdf", story)
    assert phrase.encode() in data and len(pypdfium2.PdfDocument(data)) == len(story.steps)


def test_no_two_letters_print_alike():
    letters = [chr(code) for code in [*range(0x2200), 0x212B, 0x4E2D, 0xFFFF, 0x1F600]]
    shown = [notation.glyph(letter) for letter in dict.fromkeys(letters)]
    latex = {"".join(map(tikz.escape, glyph)) for glyph in shown}
    assert len(latex) == len(set(map(fonts.printable, shown))) == len(shown)
    assert all(code.isascii() for code in latex)


@pytest.mark.parametrize("bold", [False, True])
def test_the_table_of_widths_is_the_fonts_own(bold):
    from reportlab.pdfbase import pdfmetrics

    assert fonts._advances(bold) == pytest.approx(
        pdfmetrics.getFont(fonts.name(bold)).face.charWidths
    )


def test_the_font_has_the_notation():
    assert fonts.printable(notation := "φβΔ→␣◌‹›…·—⋯✓✗≤⊣“”") == notation


def test_tikz_fits_a_beamer_frame_however_large_the_diagram(merges, truncated):
    for story in merges, truncated:
        code = make("tikz", story, last(story))
        width, height = map(float, re.search(r"\(0,0\) rectangle \((.*),(.*)\)", code).groups())
        assert 0 < width <= tikz.ROOM[0] and 0 < height <= tikz.ROOM[1]


@pytest.mark.slow
@pytest.mark.parametrize("beamer", [False, True], ids=["alone", "pasted into Beamer"])
def test_tikz_compiles(merges, awkward, tokens, search, truncated, page_texts, tmp_path, beamer):
    needed = "beamer.cls" if beamer else "standalone.cls"
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        pytest.skip("pdflatex is not installed")
    if subprocess.run(["kpsewhich", needed], capture_output=True).returncode:
        pytest.skip(f"TeX has no {needed}")
    cases = [(merges, last(merges), "(3,4,3,2)"), (search, 9, "P7")]
    cases.append((truncated, last(truncated), str(truncated.steps[-1].node)))
    for story, letters in (awkward, "$}中"), (tokens, tokens.recording.instance.strings[0][-10:-2]):
        for letter in letters:
            shown = story.recording.glyph(letter).replace("中", "4E2D")
            cases.append((story, made_by(story, letter), shown))
    codes = [make("tikz", story, index) for story, index, _ in cases]
    pictures = [re.search(r"\\begin{tikzpicture}.*\\end{tikzpicture}", c, re.S)[0] for c in codes]
    code = codes[0].replace(pictures[0], "\n".join(pictures))
    if beamer:
        body = "".join(rf"\begin{{frame}}{{Title}}{picture}\end{{frame}}" for picture in pictures)
        code = (
            rf"\documentclass{{beamer}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
        )
    (tmp_path / "step.tex").write_text(code, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "step.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for (*_, expected), text in zip(
        cases, page_texts((tmp_path / "step.pdf").read_bytes()), strict=True
    ):
        assert expected in text.replace(" ", "")
    assert "Overfull" not in (tmp_path / "step.log").read_text(encoding="latin-1")


@pytest.mark.parametrize("kind", FIGURES)
@pytest.mark.parametrize("index", [-1, 10_000, 1.5])
def test_a_step_that_does_not_exist_is_refused(merges, kind, index):
    with pytest.raises(InputError, match="step index"):
        make(kind, merges, index)


def test_importing_the_package_loads_no_drawing_library():
    code = "import sys, lcsviz.views.export; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "lcsviz.views.export" in loaded.split()
    assert not {"reportlab", "pypdfium2", "PIL"} & set(loaded.split())
