"""A result's files and its display in a notebook. The results themselves know of no view."""

from dataclasses import dataclass
from functools import cached_property
from html import escape

from lcsviz.formats.results import as_json
from lcsviz.model.control import Control
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.views.notebook import framed
from lcsviz.views.stops import explain_stop

MAP_SUFFIXES = (".html", ".png")
DIAGRAM_SUFFIXES = (".graphml", ".dot", ".gv")
COMPILE_SUFFIXES = (*MAP_SUFFIXES, *DIAGRAM_SUFFIXES, ".json")
SOLVE_SUFFIXES = (".html", ".json")
MAP_HEIGHT = 760


def check_suffix(suffix: str, allowed: tuple[str, ...], subject: str) -> None:
    if suffix not in allowed:
        listed = f"{', '.join(allowed[:-1])} or {allowed[-1]}"
        raise InputError(f"{subject} must end in {listed}, not {suffix or 'nothing'}.")


@dataclass(frozen=True)
class Presenter:
    instance: Instance

    def content(self, result: CompileResult | SolveResult, suffix: str) -> str | bytes:
        allowed = SOLVE_SUFFIXES if isinstance(result, SolveResult) else COMPILE_SUFFIXES
        check_suffix(suffix, allowed, "The file's name")
        if suffix == ".json":
            return as_json(result.to_dict()) + "\n"
        if isinstance(result, SolveResult):
            from lcsviz.views import alignment

            return alignment.standalone_html(self.instance, result.word(self.instance))
        if suffix in MAP_SUFFIXES:
            from lcsviz.views.map import page, picture

            self._need(result, result.run_map, "map")
            draw = page.standalone_html if suffix == ".html" else picture.png
            return draw(self.instance, result, self._word)
        from lcsviz.views.graph_files import to_dot, to_graphml

        self._need(result, result.diagram, "diagram")
        return to_graphml(result) if suffix == ".graphml" else to_dot(result)

    def html(self, result: CompileResult | SolveResult) -> str:
        """What a notebook shows beneath the result's numbers."""
        advice = explain_stop(
            result, "Pass memory_limit={mb} * 2**20", "Pass time_limit={seconds}."
        )
        html = f"<p>{escape(advice)}</p>" if advice else ""
        if isinstance(result, SolveResult) and result.lower_bound:
            from lcsviz.views import alignment

            title, height = "The subsequence in each string", alignment.height(self.instance)
        elif isinstance(result, CompileResult) and result.run_map is not None:
            title, height = "The map of the run", MAP_HEIGHT
        else:
            return html
        return html + framed(str(self.content(result, ".html")), title, height)

    @cached_property
    def _word(self) -> str:
        """A common subsequence to draw on the map."""
        from lcsviz import solver

        return solver.quick_subsequence(self.instance, Control())

    @staticmethod
    def _need(result: CompileResult, part: object, name: str) -> None:
        if part is None and result.status != "finished":
            raise InputError(f"The run stopped before it had a {name} to save.")
        if part is None:
            raise InputError(f"This result has no {name}. Compile it with keep_{name}=True.")
