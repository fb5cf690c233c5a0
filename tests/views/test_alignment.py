import json
import random
from itertools import pairwise

from lcsviz.model.instance import Instance
from lcsviz.model.words import embed, runs_in
from lcsviz.views import alignment


def test_the_runs_spell_the_word_in_order():
    rng = random.Random(1)
    for _ in range(3000):
        string = "".join(rng.choices("ABCD"[: rng.randint(1, 4)], k=rng.randint(0, 30)))
        share = rng.random()
        word = "".join(letter for letter in string if rng.random() < share)
        places = [
            p for start, length in runs_in(word, string) for p in range(start, start + length)
        ]
        assert places == sorted(set(places))
        assert "".join(string[p] for p in places) == word
        restored = word
        for at, text in reversed(alignment.losses(word, string)):
            restored = restored[:at] + text + restored[at:]
        assert restored == string


def test_a_few_long_losses_stay_few_where_the_leftmost_places_scatter_them():
    rng = random.Random(2)
    for _ in range(20):
        string = "".join(rng.choices("ACGT", k=5000))
        word = string[80:1000] + string[1300:3000] + string[3001:4900]
        assert sorted(len(text) for _, text in alignment.losses(word, string)) == [1, 80, 100, 300]
        leftmost = embed(word, string)
        assert sum(q > p + 1 for p, q in pairwise(leftmost)) > 40


def test_names_and_tokens_stay_text():
    instance = Instance([["</script>", "a"], ["b", "</script>"]], ids=["<b>", ""])
    text = alignment.payload(instance, instance.word_of(["</script>"]))
    data = json.loads(text)
    assert "<" not in text
    assert [row["name"] for row in data["rows"]] == ["<b>", "s2"]
    assert data["glyphs"][data["word"]] == "</script>"
