"""The player itself, in the offline file."""

import re
from bisect import bisect
from dataclasses import asdict

import pytest
from playwright.sync_api import expect

import lcsviz
from lcsviz.inputs.generate import generate
from lcsviz.model.events import TARGET
from lcsviz.teaching.steps.recording import record
from lcsviz.teaching.steps.story import tell
from tests.browser.playing import (
    QUERY,
    STORY,
    click_node,
    expect_step,
    offline,
    picture,
    place_of,
    press,
    settle,
    visit,
)
from tests.cases import DEGENERATE, MARKUP, MERGING, random_runs

MERGES, LAST = STORY.where("merge"), len(STORY.steps) - 1


def test_every_step_shows_its_own_nodes_and_words_and_dull_ones_are_passed_over(page, tmp_path):
    offline(page, tmp_path)
    narration = page.get_by_test_id("narration")
    seen = picture(
        page,
        """d.run.steps.map(() => {
            const said = frame.querySelector(".narration").textContent;
            const nodes = Object.keys(d.network.getPositions()).map(Number).sort((a, b) => a - b);
            const lines = frame.querySelectorAll(".line.current").length;
            frame.player.act("forward-one");
            return [said, nodes, lines];
        })""",
    )
    assert seen == [
        [step.text.replace("^", ""), sorted(STORY.scene(index).nodes), int(index > 0)]
        for index, step in enumerate(STORY.steps)
    ]
    end, step = next((i, step) for i, step in enumerate(STORY.steps) if step.stretch)
    start = max(i for i in range(end) if not STORY.steps[i].passing)
    page.get_by_test_id("timeline").fill(str(start))
    press(page, "ArrowRight")
    expect_step(page, end)
    expect(narration).to_have_text(step.stretch.replace("^", ""))
    press(page, "ArrowLeft")
    expect_step(page, start)
    press(page, "Shift+ArrowRight")
    expect_step(page, start + 1)


def test_buttons_and_keys_go_to_the_same_places(page, tmp_path):
    offline(page, tmp_path)
    moves = [
        ("next", "PageDown", 1),
        ("next-merge", "m", MERGES[0]),
        ("next-long", "l", STORY.where("long")[0]),
        ("previous-merge", "Shift+M", MERGES[1]),
        ("back", "PageUp", max(i for i in range(MERGES[1]) if not STORY.steps[i].passing)),
        ("last", "End", LAST),
        ("first", "Home", 0),
    ]
    for action, _, step in moves:
        page.get_by_test_id(action).click()
        expect_step(page, step)
    for _, key, step in moves:
        press(page, key)
        expect_step(page, step)
    assert page.locator(".marks .merge").count() == len(MERGES)


def test_it_steps_by_whole_expansions_and_plays_to_the_end(page, tmp_path):
    offline(page, tmp_path)
    press(page, "e", "ArrowRight")
    expect(page.get_by_test_id("narration")).to_have_text(
        "Expand the root (f = 6). New: nodes 1 and 2."
    )
    press(page, "]", "]", "]", "Space")
    expect(page.get_by_test_id("speed")).to_have_value("8")
    expect_step(page, LAST)
    expect(page.get_by_test_id("play")).to_have_attribute("aria-label", "play")


def test_a_merge_and_an_absorption_are_worked_out_differently(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={STORY.where('absorb')[0]}")
    expect(page.get_by_test_id("absorb-card")).to_contain_text("Node 3 does not change")
    press(page, "m")
    rows = page.get_by_test_id("merge-card").locator("tr")
    expect(rows.nth(1).locator("td:not(.depth)")).to_have_text(list("4765"))
    expect(rows.nth(2).locator("td:not(.depth)")).to_have_text(list("4367"))
    expect(rows.nth(3).locator("td:not(.depth)")).to_have_text(list("4365"))
    expect(rows.nth(3).locator(".shared")).to_have_text(list("46"))
    expect(page.get_by_test_id("merge-card")).to_contain_text("the minimum, Zlp the maximum")
    expect(page.get_by_test_id("size")).to_have_text("|Q| = 5 > φ = 2")
    expect(page.get_by_test_id("collectors")).to_contain_text("(4,6) → 10")
    expect(page.get_by_test_id("strings").locator(".place")).to_have_text(list("4365"))


def test_a_click_on_a_node_shows_its_details(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={MERGES[0]}")
    click_node(page, 10)
    card = page.get_by_test_id("node-card")
    for text in ("(4,3,6,5)", "UB1", "UB2", "UB3", "4 (4,7,6,5)", "9 (4,3,6,7)"):
        expect(card).to_contain_text(text)
    press(page, "Escape", "n")
    expect(card).to_contain_text("A by B")


def test_the_ending_names_the_failing_string_and_jumps_to_the_merge(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={LAST}")
    expect(page.get_by_test_id("best-word")).to_have_text(STORY.ending.word)
    expect(page.get_by_test_id("ending-card")).to_contain_text("does not fit string 2")
    page.get_by_test_id("culprit").click()
    expect_step(page, STORY.ending.culprit)
    expect(page.get_by_test_id("merge-card")).to_be_visible()


def test_a_typed_word_lights_its_path_and_is_judged(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={LAST}")
    for word, verdict, path in [
        ("ba", "a true common subsequence, and its path is lit", [0, 1, 3]),
        (STORY.ending.word, "only through relaxation", list(STORY.ending.path[:-1])),
        ("A", "A is dominated there", [0]),
        ("Z", "no common subsequence", [0]),
    ]:
        page.get_by_test_id("word").fill(word)
        expect(page.get_by_test_id("word-card")).to_contain_text(verdict)
        assert picture(page, "d.shot.path") == path


def test_the_users_zoom_lasts_and_the_camera_follows_the_action(page, tmp_path):
    offline(page, tmp_path, generate("uniform", 4, 40, 4, 1))
    press(page, "+", "+")
    scale = picture(page, "d.network.getScale()")
    box = page.get_by_test_id("diagram").bounding_box()
    for _ in range(8):
        press(page, "m")
        place = place_of(page, picture(page, "d.run.step.node"))
        assert 0 < place["x"] < box["width"] and 0 < place["y"] < box["height"]
    assert picture(page, "d.network.getScale()") == pytest.approx(scale)
    assert place_of(page, 0)["x"] < 0


@pytest.mark.parametrize(
    ("method", "said", "bound"), [("tdc", "Merge nodes", "7"), ("beam", "drops", "4")]
)
def test_layered_runs_step_in_the_same_player(page, tmp_path, method, said, bound):
    offline(page, tmp_path, method=method)
    press(page, "m")
    expect(page.get_by_test_id("narration")).to_contain_text(said)
    press(page, "e", "ArrowRight")
    expect(page.get_by_test_id("narration")).to_contain_text("Layer 2 holds 2 nodes")
    press(page, "End")
    expect(page.get_by_test_id("bound")).to_have_text(bound)


def test_degenerate_inputs_play_to_the_right_answer(page, tmp_path):
    for strings, length in DEGENERATE.items():
        offline(page, tmp_path, lcsviz.Instance(strings))
        press(page, "End")
        expect(page.get_by_test_id("bound")).to_have_text(str(length))
        expect(page.get_by_test_id("notice")).to_contain_text("No merges")
        # The file has no settings, so it must not advise a change of them.
        expect(page.get_by_test_id("notice")).not_to_contain_text(re.compile("Add|Try|Lower"))


def test_markup_stays_text_and_an_emoji_is_one_letter(page, tmp_path):
    offline(page, tmp_path, MARKUP)
    assert page.title().startswith(MARKUP.name)
    assert "Permission is hereby granted" in page.content()  # vis-network's licence
    press(page, "End")
    letters = page.get_by_test_id("strings").locator(".cells").first.locator("span")
    expect(letters).to_have_text(list(MARKUP.strings[0]))
    assert page.locator("img, i").count() == 0


@pytest.mark.parametrize(("length", "tokens"), [(8, False), (40, False), (120, False), (30, True)])
def test_a_word_s_last_letter_shows_in_each_string_and_a_cut_is_marked(
    page, tmp_path, length, tokens
):
    strings = generate("uniform", 3, length, 4, 1).strings
    strings = [[f"{letter}42" for letter in string] for string in strings] if tokens else strings
    offline(page, tmp_path, lcsviz.Instance(strings))
    word = strings[0][: 2 * length // 3]
    page.get_by_test_id("word").fill(" ".join(word) if tokens else word)
    panel = page.get_by_test_id("strings")
    expect(panel).to_contain_text("in each string")
    rows = [row.locator("span").all_inner_texts() for row in panel.locator(".cells").all()]
    assert panel.locator(".scroll").evaluate("(box) => box.scrollWidth <= box.clientWidth")
    for row, string in zip(rows, strings, strict=True):
        assert row == list(string) or "…" in (row[0], row[-1])
    assert panel.locator(".cells").first.locator(".taken").all_inner_texts()[-4:] == [*word[-4:]]
    if length > 8:
        panel.get_by_role("button", name="whole").click()
    expect(panel.locator(".cells").first.locator("span")).to_have_text(list(strings[0]))
    assert panel.locator(".scroll").evaluate("(box) => box.scrollWidth <= box.clientWidth")


def test_every_term_in_the_player_opens_its_definition(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={MERGES[0]}", labeling="dynamic")
    page.locator(".legend button").first.click()
    expect(page.get_by_test_id("glossary-card").get_by_role("status")).not_to_be_empty()
    definitions = page.get_by_test_id("player").evaluate(
        """(player) => {
            const terms = () => player.querySelectorAll(".legend button, .term");
            return [...terms().keys()].map((index) => {
                terms()[index].click();
                const text = player.querySelector(".glossary [role=status]")?.textContent;
                player.querySelector(".close").click();
                return text;
            });
        }"""
    )
    assert len(definitions) > 20 and all(definitions)


@pytest.mark.parametrize(("motion", "animated"), [("reduce", False), ("no-preference", True)])
def test_reduced_motion_is_respected(new_page, tmp_path, motion, animated):
    page = offline(new_page(reduced_motion=motion), tmp_path, animated=True)
    assert picture(page, "(frame.player.act('next-merge'), d.progress < 1)") is animated


@pytest.mark.parametrize("size", [(390, 844), (820, 1180), (1180, 820)])
def test_it_works_by_touch_on_a_phone_and_a_tablet(new_page, tmp_path, size):
    viewport = dict(zip(("width", "height"), size, strict=True))
    page = offline(new_page(viewport=viewport, has_touch=True, is_mobile=True), tmp_path)
    for part in ("narration", "diagram", "next"):
        expect(page.get_by_test_id(part)).to_be_in_viewport(ratio=0.99)
    page.get_by_test_id("next-merge").tap()
    expect(page.get_by_test_id("merge-card")).to_be_visible()
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]


def test_a_node_slides_when_its_depth_rises_and_its_children_wait(page, tmp_path):
    instance, settings, story, index = next(
        (instance, settings, story, index)
        for instance, settings in random_runs(300, ("astar",))
        for story in [tell(record(instance, settings))]
        for index, step in enumerate(story.steps)
        if step.long and any(view and view.waiting for view in step.nodes.values())
    )
    offline(page, tmp_path, instance, f"#step={index - 1}", animated=True, **asdict(settings))
    before, after = story.scene(index - 1).nodes, story.scene(index).nodes
    (risen,) = [u for u in before.keys() & after.keys() - {TARGET} if before[u].z < after[u].z]
    x, shown = f"d.geometry.place({risen}).x", f"d.motion.place({risen}).x"
    start, now, end = picture(page, f"[{x}, (frame.player.act('forward-one'), {shown}), {x}]")
    assert start != end and abs(now - start) < 0.2 * abs(end - start)
    waiting = picture(page, "d.nodes.filter((node) => node.look.waiting).map((node) => node.id)")
    assert set(waiting) == {u for u, view in after.items() if view.waiting}
    expect(page.get_by_role("button", name="waits")).to_be_visible()


def test_the_first_screen_says_what_this_is_and_panels_come_in_later(new_page, tmp_path):
    phone = new_page(viewport={"width": 375, "height": 667}, has_touch=True, is_mobile=True)
    welcome = offline(phone, tmp_path).get_by_test_id("welcome")
    expect(welcome).to_be_in_viewport(ratio=0.99)
    for words in ("lcsviz", "longest common subsequence", "decision diagram"):
        expect(welcome).to_contain_text(words)
    for row in welcome.locator(".row").all():
        expect(row.locator("mark")).to_have_text(list(STORY.example_word))
    assert "→" not in welcome.inner_text()  # a phone has no such key
    expect(welcome.get_by_role("link")).to_have_count(0)  # and the offline file no lessons
    for step in sorted({0, *STORY.first_steps.values()}):
        phone.get_by_test_id("timeline").fill(str(step))
        for panel in ("strings", "queue", "collectors", "code"):
            due = 0 < step >= STORY.first_steps[panel]
            expect(phone.get_by_test_id(panel)).to_be_visible(visible=due)


def test_in_the_plane_a_merge_is_two_nodes_in_one_cell(page, tmp_path):
    offline(page, tmp_path, fragment=f"#step={MERGES[0]}")
    page.get_by_test_id("view").click()
    down, across = STORY.recording.bounds.label_strings("l1")
    step = STORY.steps[MERGES[0]]
    xs, ys = picture(page, "[d.geometry.xs, d.geometry.ys]")
    places = {}
    for node in (*STORY.scene(MERGES[0]).nodes, *step.gone):
        places[node] = x, y = tuple(picture(page, f"d.geometry.place({node})").values())
        state = STORY.states[node]
        assert (bisect(ys, y) - 1, bisect(xs, x) - 1) == (state[down], state[across])
    assert len(set(places.values())) == len(places)
    assert len({bisect(xs, places[node][0]) for node in (*step.gone, step.node)}) == 1
    click_node(page, step.node)
    expect(page.get_by_test_id("node-card")).to_contain_text(f"Node {step.node}")


def test_tokens_show_as_themselves_and_can_be_typed(page, tmp_path):
    lists = [[10, 22, 9, 33, "new york"], [22, 10, 33, "new york", 9], [10, 9, 33, "new york"]]
    offline(page, tmp_path, lcsviz.Instance(lists))
    press(page, "End")
    assert {"10", "33", "new␣york"} <= set(picture(page, "d.arcs.map((arc) => arc.text)"))
    expect(page.get_by_test_id("best-word")).to_have_text("10 33 new␣york")
    cells = page.get_by_test_id("strings").locator(".cells").first.locator("span")
    expect(cells).to_have_text(["10", "22", "9", "33", "new␣york"])
    for word, verdict in [("10, 33 New York", "a true common"), ("1033", "no common")]:
        page.get_by_test_id("word").fill(word)
        expect(page.get_by_test_id("word-card")).to_contain_text(verdict)
    assert not re.search("[\ue000-\uf8ff]", page.get_by_test_id("player").inner_text())


def test_a_lesson_can_highlight_nodes_and_hide_parts_and_terms(page, tmp_path):
    offline(page, tmp_path)
    hide = ["narration", "collectors", "labels", "f", "code", "cards", "predict"]
    wishes = {"start": MERGES[0] - 1, "highlight": [[4, 9]], "hide": hide}
    page.locator(".frame").evaluate("(frame, wishes) => frame.player.direct(wishes)", wishes)
    assert picture(page, "[...d.shot.marks]") == [[4, ["picked"]], [9, ["picked"]]]
    expect(page.get_by_test_id("strings")).to_contain_text("State of node 4")
    press(page, "ArrowRight")
    assert picture(page, "d.shot.picked") == []
    assert picture(page, "d.nodes.some(({ look }) => look.tag || look.collector)") is False
    text = page.get_by_test_id("player").inner_text()
    assert not re.search("label|collector|Zlp|Predict|Merge nodes", text, re.IGNORECASE)


def test_keys_work_after_a_click_in_the_answer_box_and_with_altgr(page, tmp_path):
    offline(page, tmp_path)
    page.get_by_test_id("speed").click()
    page.get_by_test_id("speed").select_option("0.5")
    press(page, "Escape", "ArrowRight")
    expect_step(page, 1)
    expect(page.get_by_test_id("speed")).to_have_value("0.5")
    page.get_by_test_id("last").click()
    press(page, "Space")  # plays, and does not press that button again
    expect(page.get_by_test_id("play")).to_have_attribute("aria-label", "pause")
    press(page, "Space", "Control+Alt+]")
    expect(page.get_by_test_id("speed")).to_have_value("1")
    press(page, "p", "End")
    expect(page.get_by_label("Your answer")).to_be_focused()
    press(page, "ArrowRight")
    assert page.locator(".frame").evaluate("(frame) => frame.player.quiz.outcomes[0]") == "skipped"
    press(page, "End", "1", "p")
    expect(page.get_by_label("Your answer")).to_have_value("1p")
    press(page, "Backspace", "Backspace", "p")  # no answer begins with it
    expect(page.get_by_test_id("predict")).to_have_attribute("aria-pressed", "false")


def test_in_the_app_keys_outlast_the_toolbar_and_t_changes_the_whole_page(page, app_url):
    visit(page, app_url + QUERY)
    title = page.locator(".pane")
    clicks = [
        ([page.get_by_test_id("stNumberInputStepUp")], "φ = 3"),
        ([page.get_by_role("combobox").first, page.get_by_role("option").nth(1)], "L2"),
        ([page.get_by_text("TDC", exact=True)], "TDC"),
        (
            [page.get_by_role("button", name="More"), page.get_by_text("ominat").first],
            "no dominance",
        ),
    ]
    for targets, said in clicks:
        for target in targets:
            target.click()
        expect(title).to_have_attribute("aria-label", re.compile(said))
        press(page, "Home", "ArrowRight", "ArrowRight")
        expect_step(page, 2)
        expect(title).to_have_attribute("aria-label", re.compile(said))
    for theme, colour in [("dark", "rgb(14, 17, 23)"), ("light", "rgb(255, 255, 255)")]:
        press(page, "t")
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", colour)
        expect(page.get_by_test_id("player")).to_have_attribute("data-theme", theme)
        expect(page.get_by_test_id("stMainMenuPopover")).to_have_count(0)
    page.set_viewport_size({"width": 1024, "height": 768})
    visit(page, f"{app_url}/side_by_side")
    expect(page.get_by_test_id("player")).to_be_in_viewport(ratio=1)


def test_the_merge_card_of_a_window_counts_the_members_that_are_not_at_hand(page, tmp_path):
    trace = lcsviz.trace(generate("uniform", 6, 80, 8, 1), method="tdc", beta=20, start=60)
    step = trace._story.steps[index := trace._story.where("merge")[0]]
    assert step.members > len(step.gone) + 1  # some are out of the picture
    trace.save(tmp_path / "run.html")
    visit(page, (tmp_path / "run.html").as_uri() + f"#step={index}")
    card = page.get_by_test_id("merge-card")
    listed = card.get_by_role("rowheader").count() - 1
    expect(card).to_contain_text(f"and {step.members - listed} more")


def test_a_trace_displays_as_the_player_in_a_notebook(page):
    from IPython.core.formatters import DisplayFormatter

    bundle, _ = DisplayFormatter().format(lcsviz.trace(MERGING))
    page.set_content(bundle["text/html"])
    frame = page.frame_locator("iframe")
    frame.get_by_test_id("next-merge").click()
    expect(frame.get_by_test_id("narration")).to_contain_text("Merge nodes 4 and 9")
