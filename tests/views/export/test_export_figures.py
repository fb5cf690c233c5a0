import io
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image

from lcsviz.model.errors import InputError
from lcsviz.teaching import notation
from lcsviz.views import export
from lcsviz.views.export import drawing, fonts, raster, tikz
from lcsviz.views.layout import lay_out

SVG = "{http://www.w3.org/2000/svg}"
FIGURES = [export.step_svg, export.step_png, export.step_dot, export.step_tikz]


def last(story):
    return len(story.steps) - 1


def svg_tree(story, index):
    return ElementTree.fromstring(export.step_svg(story, index).encode())


def svg_texts(story, index):
    return [text.text for text in svg_tree(story, index).iter(f"{SVG}text")]


def stroked(tree, tag, colour):
    return [each for each in tree.iter(SVG + tag) if each.get("stroke") == colour]


@pytest.mark.parametrize("method", ["astar", "tdc", "beam"])
def test_a_figure_names_exactly_what_exists_at_its_step(story_of, method):
    story = story_of("merges", method=method)
    for index, step in enumerate(story.steps):
        scene = story.scene(index)
        expected = [notation.name(node) for node in [*scene.nodes, *step.gone]]
        expected += [notation.vector(story.states[u]) for u in scene.nodes if u in story.states]
        expected += [" ".join(arc.letters) for arc in scene.arcs.values() if arc.letters]
        assert sorted(svg_texts(story, index)) == sorted(expected)


def test_every_mark_follows_the_scene(merges):
    for index, step in enumerate(merges.steps):
        tree, scene = svg_tree(merges, index), merges.scene(index)
        nodes = scene.nodes.values()
        quiet = [arc for link, arc in scene.arcs.items() if link not in step.lit]
        assert len(stroked(tree, "rect", drawing.GREEN)) == sum(u.collector for u in nodes)
        merged = sum(bool(u.merged_from) for u in nodes)
        assert len(stroked(tree, "polygon", drawing.VERMILLION)) == merged
        assert len(stroked(tree, "path", drawing.VERMILLION)) == len(step.gone)
        assert len(stroked(tree, "path", drawing.ORANGE)) == len(step.lit)
        assert len(stroked(tree, "path", drawing.PURPLE)) == sum(arc.long for arc in quiet)
        assert len(stroked(tree, "circle", drawing.TEAL)) == sum(arc.absorbed for arc in quiet)
        assert len(stroked(tree, "path", drawing.GREEN)) == (index == last(merges))


def test_a_figure_is_cropped_to_what_exists(merges):
    widths = [float(svg_tree(merges, index).get("width")) for index in (0, 4, last(merges))]
    assert widths[0] < 100 < widths[1] < 300 < widths[2]


def test_many_strings_get_no_captions(story_of):
    assert svg_texts(story_of(["AB"] * 6), 0) == ["(1,1,1,1,1,1)", "r"]
    assert svg_texts(story_of(["AB"] * 7), 0) == ["r"]


def test_letters_on_crossing_arcs_do_not_cover_each_other(merges):
    routes = lay_out(merges).routes
    points = [routes[link].label for link in merges.scene(last(merges)).arcs]
    for index, (x, y) in enumerate(points):
        assert all(abs(x - a) > 15 or abs(y - b) > 16 for a, b in points[:index])


def test_a_png_is_the_figure_on_white_with_a_clear_margin(merges):
    index = merges.where("merge")[0]
    image = Image.open(io.BytesIO(export.step_png(merges, index)))
    assert image.width == pytest.approx(3 * float(svg_tree(merges, index).get("width")), abs=3)
    colours = {"#{:02X}{:02X}{:02X}".format(*rgb) for _, rgb in image.getcolors(1 << 20)}
    assert {drawing.ORANGE, drawing.GREEN, drawing.VERMILLION, drawing.BLUE} <= colours
    left, top, right, bottom = image.point(lambda value: 255 - value).getbbox()
    assert min(left, top, image.width - right, image.height - bottom) > 10


def test_a_png_of_a_huge_diagram_is_bounded(story_of):
    story = story_of(["AB" * 200] * 2)
    image = Image.open(io.BytesIO(export.step_png(story, last(story))))
    assert raster.MAX_PNG_SIDE - 1 <= image.width <= raster.MAX_PNG_SIDE + 1
    assert image.width * image.height <= raster.MAX_PNG_PIXELS


def test_graphviz_reads_the_graph_and_keeps_its_places(merges):
    pygraphviz = pytest.importorskip("pygraphviz")
    index = merges.where("merge")[-1]
    graph = pygraphviz.AGraph(string=export.step_dot(merges, index))
    scene, places = merges.scene(index), lay_out(merges).places
    real = [node for node in graph.nodes() if node.attr["class"] != "mark"]
    assert sorted(real) == sorted(map(notation.name, scene.nodes))
    arcs = {tuple(edge) for edge in graph.edges() if edge.attr["class"] != "mark"}
    assert arcs == {tuple(map(notation.name, link)) for link in scene.arcs}
    for node in scene.nodes:
        x, y = places[node]
        assert graph.get_node(notation.name(node)).attr["pos"] == f"{x:g},{0 - y:g}!"


def test_awkward_letters_stay_text_in_svg(awkward):
    texts = svg_texts(awkward, last(awkward))
    assert {*"<&\"\\$%#_^~{}'␣é中文😀🦀", "‹0›", "‹1B›", "‹A›", "‹FFFF›"} <= set(texts)
    assert "中<title>‹4E2D›</title>" in export.step_svg(awkward, last(awkward))


def test_awkward_letters_stay_text_in_dot(awkward):
    pygraphviz = pytest.importorskip("pygraphviz")
    graph = pygraphviz.AGraph(string=export.step_dot(awkward, last(awkward)))
    shown = {edge.attr["label"] for edge in graph.edges()}
    assert {"<", "&", '"', "\\\\", "中", "🦀", "‹0›", "‹A›"} <= shown


def test_no_two_letters_print_alike():
    letters = [chr(code) for code in [*range(0x2200), 0x212B, 0x4E2D, 0xFFFF, 0x1F600]]
    shown = [notation.glyph(letter) for letter in dict.fromkeys(letters)]
    latex = {"".join(map(tikz.escape, glyph)) for glyph in shown}
    assert len(latex) == len(set(map(fonts.printable, shown))) == len(shown)
    assert all(code.isascii() for code in latex)


def test_the_font_has_the_notation():
    assert fonts.printable("φβΔ⊕→␣◌‹›…·—") == "φβΔ⊕→␣◌‹›…·—"


def test_tikz_fits_a_beamer_frame_however_large_the_diagram(merges, truncated):
    for story in merges, truncated:
        code = export.step_tikz(story, last(story))
        width, height = map(float, re.search(r"\(0,0\) rectangle \((.*),(.*)\)", code).groups())
        assert 0 < width <= tikz.ROOM[0] and 0 < height <= tikz.ROOM[1]


@pytest.mark.parametrize("beamer", [False, True], ids=["alone", "pasted into Beamer"])
def test_tikz_compiles(merges, awkward, page_texts, tmp_path, beamer):
    needed = "beamer.cls" if beamer else "standalone.cls"
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        pytest.skip("pdflatex is not installed")
    if subprocess.run(["kpsewhich", needed], capture_output=True).returncode:
        pytest.skip(f"TeX has no {needed}")
    for story, expected in (merges, "(3,4,3,2)"), (awkward, "4E2D"):
        code = export.step_tikz(story, last(story))
        if beamer:
            picture = re.search(r"\\begin{tikzpicture}.*\\end{tikzpicture}", code, re.S)[0]
            code = r"\documentclass{beamer}\usepackage{tikz}\begin{document}\begin{frame}{Title}"
            code += picture + r"\end{frame}\end{document}"
        (tmp_path / "step.tex").write_text(code, encoding="ascii")
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "step.tex"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        [text] = page_texts((tmp_path / "step.pdf").read_bytes())
        assert expected in text
        assert "Overfull" not in (tmp_path / "step.log").read_text(encoding="latin-1")


@pytest.mark.parametrize("write", FIGURES)
@pytest.mark.parametrize("index", [-1, 10_000, 1.5])
def test_a_step_that_does_not_exist_is_refused(merges, write, index):
    with pytest.raises(InputError, match="step index"):
        write(merges, index)


def test_importing_the_package_loads_no_drawing_library():
    code = "import sys, lcsviz.views.export; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "lcsviz.views.export" in loaded.split()
    assert not {"reportlab", "pypdfium2", "PIL", "matplotlib"} & set(loaded.split())
