"""The account of what was read, on the pages that take strings."""

from playwright.sync_api import expect

from tests.browser.research import (
    HOSTILE_STRINGS,
    assert_inert,
    choose,
    click,
    keyed,
    settle,
    upload,
)


def letters(page, row):
    return page.get_by_test_id("what-was-read").locator("tr").nth(row).locator(".lcs-letter")


def test_typed_text_is_shown_letter_by_letter_while_typing(page, app_url):
    page.goto(f"{app_url}/compile")
    choose(page, "compile_source", "Paste")
    box = keyed(page, "compile_paste_text").locator("textarea")
    box.press_sequentially("X=AB\nY=BAC")
    expect(letters(page, 1)).to_have_text(["B", "A", "C"])
    expect(box).to_be_focused()
    expect(page.get_by_test_id("stAlert")).to_contain_text("Dropped the labels")
    click(page, "compile_paste_literal")
    expect(letters(page, 0)).to_have_text(["X", "=", "A", "B"])
    click(page, "compile_paste_detect")
    expect(letters(page, 0)).to_have_text(["A", "B"])

    box.fill("apple, pear, fig\npear, fig")
    expect(page.get_by_test_id("stAlert").filter(has_text="hold separators")).to_be_visible()
    click(page, "compile_paste_tokens")
    expect(letters(page, 0)).to_have_text(["apple", "pear", "fig"])
    box.fill("\n".join(HOSTILE_STRINGS) + " <img/src=x>")
    expect(letters(page, 2).last).to_have_text("<img/src=x>")
    assert_inert(page)


def test_a_doubt_stands_beside_the_result_and_one_click_settles_it(page, app_url):
    page.goto(f"{app_url}/compare")
    choose(page, "compare_source", "Paste")
    box = keyed(page, "compare_paste_text").locator("textarea")
    box.fill("5 3\n2 1 5 3 4\n1 2 3 4 5\n2 5 1 3 4")
    doubt = page.get_by_test_id("stAlert").filter(has_text='Line 1 ("5 3")')
    expect(doubt).to_be_visible()
    click(page, "compare_paste_leave_out_the_odd_line")
    expect(letters(page, 0)).to_have_text(list("21534"))
    expect(doubt).to_have_count(0)
    click(page, "compare_paste_undo")
    expect(doubt).to_be_visible()


def test_a_large_upload_gets_its_remedy_and_a_result_file_is_named(page, app_url):
    page.goto(f"{app_url}/batch")
    choose(page, "batch_source", "Upload")
    large = "".join(f"{n % 9 + 10} 22 9 " * 500 + "\n" for n in range(80)) + "0 0\n"
    files = {"large.txt": large, "runs.csv": "version,file,strings,upper_bound\n1,a,2,3\n1,b,2,4"}
    upload(page, "batch_1_files", files)
    expect(page.get_by_text("a table of results that lcsviz wrote")).to_be_visible()
    expect(keyed(page, "batch_read")).to_contain_text('Line 81 ("0 0")')
    click(page, "batch_1_leave_out_the_odd_line")
    expect(keyed(page, "batch_read")).to_contain_text("Left out string 81")


def test_one_of_several_uploads_gets_its_encoding(page, app_url):
    page.goto(f"{app_url}/batch")
    choose(page, "batch_source", "Upload")
    text = "最长序列\n长序\n"
    upload(page, "batch_1_files", {"old.txt": text.encode("gbk"), "new.txt": text})
    keyed(page, "batch_1_encoding").get_by_role("combobox").click()
    page.get_by_role("option", name="GBK").click()
    page.get_by_text("Letter by letter").click()
    expect(letters(page, 1)).to_have_text(["长", "序"])
    keyed(page, "batch_1_shown_of_2").get_by_role("combobox").click()
    page.get_by_role("option", name="new.txt").click()
    expect(letters(page, 0)).to_have_text(list("最长序列"))


def test_an_upload_that_is_too_large_says_so(page, app_url, tmp_path):
    path = tmp_path / "large.txt"
    with path.open("wb") as file:
        file.truncate(65 * 2**20)
    page.goto(f"{app_url}/compile")
    keyed(page, "compile_upload_file").locator("input[type=file]").set_input_files(path)
    words = page.get_by_test_id("stFileChip").get_by_role("alert")
    expect(words).to_contain_text("MB or smaller")
    assert words.bounding_box()["width"] > 100


def test_typing_goes_on_after_a_pause_in_the_step_page_s_menu(page, app_url):
    page.goto(app_url)
    page.get_by_role("button", name="Input").first.click()
    page.get_by_text("Type", exact=True).click()
    keyed(page, "step_paste_text").locator("textarea").press_sequentially("10 22\n22 9")
    expect(letters(page, 1)).to_have_text(["22", "9"])
    settle(page)
    page.keyboard.type(" 33")
    expect(letters(page, 1)).to_have_text(["22", "9", "33"])
