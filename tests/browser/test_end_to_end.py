"""All three uses in one visit to a server that has just started."""

from playwright.sync_api import expect

from tests.browser.harness import serve
from tests.browser.research import fill, go_to, keyed, metric, run_compile, upload


def test_a_visitor_steps_compares_and_compiles(page, data_dir):
    with serve() as url:
        page.goto(url)
        narration = page.get_by_test_id("narration")
        expect(narration).not_to_be_empty()
        page.get_by_test_id("next-merge").click()
        expect(narration).to_contain_text("merge", ignore_case=True)
        at_merge = narration.text_content()
        page.get_by_test_id("back").click()
        expect(narration).not_to_have_text(at_merge)
        page.get_by_test_id("next").click()
        expect(narration).to_have_text(at_merge)

        go_to(page, "Compare")
        bounds = keyed(page, "compare_plot").locator(".subplot.xy .bartext")
        expect(bounds).to_have_count(2)
        astar, tdc = bounds.all_text_contents()
        fill(page, "compare_phi", 1000)
        expect(bounds.first).not_to_have_text(astar)
        expect(bounds.last).to_have_text(tdc)
        fill(page, "compare_beta", 2)
        expect(bounds.last).not_to_have_text(tdc)

        go_to(page, "Compile")
        file = data_dir / "BL" / "10_100_12.0"
        upload(page, "compile_upload_file", {file.name: file.read_bytes()})
        expect(keyed(page, "compile_read")).to_contain_text("10 strings of 100 letters")
        run_compile(page)
        assert 14 <= metric(page, "upper_bound") < metric(page, "root_bound")
