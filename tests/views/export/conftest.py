from dataclasses import replace

import pypdfium2
import pytest

from lcsviz.inputs import examples
from lcsviz.model.instance import Instance
from lcsviz.teaching.recording import STEP_SETTINGS, record
from lcsviz.teaching.story import tell

AWKWARD = "<&\"\\$%#_^~{}' é\u0301中文😀🦀\x00\x1b\n\u200b\u2028\uffff\ue000φЖא"


@pytest.fixture(scope="session")
def story_of():
    def make(source, **settings):
        instance = examples.load(source) if isinstance(source, str) else Instance(source)
        return tell(record(instance, replace(STEP_SETTINGS, **settings)))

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
def awkward():
    """A run that has each awkward letter on an arc of its own."""
    strings = [string + AWKWARD for string in examples.load("merges").strings]
    return tell(record(Instance(strings, name=AWKWARD), STEP_SETTINGS))


@pytest.fixture(scope="session")
def page_texts():
    """The text of each page of a PDF, on one line."""

    def read(data):
        with pypdfium2.PdfDocument(data) as document:
            return [" ".join(page.get_textpage().get_text_range().split()) for page in document]

    return read
