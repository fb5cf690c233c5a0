"""The public benchmark and FASTA files, against a plain reading that knows each one's layout."""

import json

import pytest

from lcsviz import InputError, read


@pytest.mark.parametrize("folder", ["Rat", "BB", "BL", "ES", "odd"])
def test_every_benchmark_file_reads_byte_for_byte(data_dir, folder):
    paths = sorted((data_dir / folder).iterdir())
    assert paths
    for path in paths:
        lines = [line for line in path.read_bytes().splitlines() if line]
        headed = b"\t" in lines[0]
        expected = [line.split(b"\t")[1] for line in lines[1:]] if headed else lines
        instance = read(path)
        assert instance.format == ("benchmark" if headed else "lines"), path.name
        assert [string.encode("latin-1") for string in instance.strings] == expected, path.name
        assert not instance.doubts, path.name


def test_every_fasta_file_gives_its_published_answer(data_dir):
    answers = json.loads((data_dir / "fasta" / "expected.json").read_text(encoding="utf-8"))
    assert answers
    for name, answer in answers.items():
        if answer["records"] == 1:
            with pytest.raises(InputError, match="needs at least two strings"):
                read(data_dir / "fasta" / name)
            continue
        instance = read(data_dir / "fasta" / name)
        assert list(instance.ids) == answer["ids"]
        assert list(instance.lengths) == answer["lengths_without_gaps"]
        assert set(instance.alphabet) == set(answer["letters"].upper()) - {"-"}
