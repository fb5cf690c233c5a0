import pypdfium2
import pytest

from lcsviz import trace
from lcsviz.inputs import examples
from lcsviz.model.instance import Instance

AWKWARD = "<&\"\\$%#_^~{}' é\u0301中文😀🦀\x00\x1b\n\u200b\u2028\uffff\ue000φЖא"
TOKENS = ["<b>", "&amp;", "\\N", '"]', "\\input", "}$%", "Z^lp", "--", "two words", "10"]


@pytest.fixture(scope="session")
def story_of():
    def make(source, **settings):
        if not isinstance(source, Instance):
            source = examples.load(source) if isinstance(source, str) else Instance(source)
        return trace(source, **settings)._story

    return make


@pytest.fixture(scope="session")
def merges(story_of):
    return story_of("merges")


@pytest.fixture(scope="session")
def truncated(story_of):
    story = story_of("dna_10x600")
    assert story.recording.truncated
    return story


@pytest.fixture(scope="session")
def awkward(story_of):
    """A run that has each awkward letter on an arc of its own."""
    strings = [string + AWKWARD for string in examples.load("merges").strings]
    return story_of(Instance(strings, name=AWKWARD))


@pytest.fixture(scope="session")
def tokens(story_of):
    """Likewise for tokens that mean something in one of the formats."""
    strings = examples.load("first_run").strings
    return story_of([[*(f"w{letter}" for letter in string), *TOKENS] for string in strings])


@pytest.fixture(scope="session")
def search(story_of):
    return story_of("branching", method="bnb")


@pytest.fixture(scope="session")
def page_texts():
    """The text of each page of a PDF, on one line."""

    def read(data):
        with pypdfium2.PdfDocument(data) as document:
            return [" ".join(page.get_textpage().get_text_range().split()) for page in document]

    return read
