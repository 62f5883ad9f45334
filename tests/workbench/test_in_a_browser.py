"""The workbench's main paths in Chromium."""

import re
import zipfile
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from serving import opened
from worksheets import classic

from helpers import sheet_text, write

expect.set_options(timeout=60_000)

TEXT = sheet_text("""
w = 100 plf   # Line load [Drawing S1]
L = 10 ft   # Span
M = w*L^2/8 -> kip*ft   # Moment
check M <= 2 kip*ft   # Flexure
""")
EDITOR = 'ace.edit("editor")'


class Bench:
    def __init__(self, page, address, sheet):
        self.page, self.sheet, self.keys = page, sheet, page.keyboard
        self.book, self.verdict = page.frame_locator("#book"), page.locator("#verdict:not(.stale)")
        page.set_default_timeout(60_000)
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(f"{address}?sheet={sheet.name}")
        page.wait_for_selector("body[data-shown]")

    @property
    def text(self):
        return self.page.evaluate(f"{EDITOR}.getValue()")

    def select(self, old):
        self.page.evaluate(f"(old) => {{ {EDITOR}.find(old); {EDITOR}.focus(); }}", old)

    def retype(self, old, new):
        self.select(old)
        self.keys.type(new)

    def save(self):
        self.keys.press("Control+s")
        expect(self.page.locator("#saved")).to_have_text("Saved")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with opened(folder := tmp_path_factory.mktemp("job")) as server:
        server.folder = folder
        yield server


@pytest.fixture
def start(page, server, request):
    """Nothing may be fetched from anywhere else."""
    name, asked = request.node.name[5:45], []
    page.on("request", lambda each: asked.append(each.url))
    yield lambda text=TEXT: Bench(page, server.address, write(server.folder / f"{name}.md", text))
    assert all(url.startswith(server.address) for url in asked)


def test_typing_changes_the_verdict_and_the_book_but_the_file_only_on_saving(page, start):
    bench = start()
    expect(page).to_have_title(re.compile("The check passes · Flexure 0.625 · No warnings"))
    page.evaluate("""() => {
        const [send, held] = [fetch, new Promise((resume) => { window.release = resume; })];
        window.fetch = (...request) => held.then(() => send(...request));
    }""")
    bench.retype("10 ft", "20 ft")
    expect(page.locator("#verdict.stale")).to_contain_text("The check passes")
    expect(page).to_have_title(re.compile("stale"))
    page.evaluate("release()")
    expect(bench.verdict).to_contain_text(re.compile("FAILS.*Flexure.*2.500", re.DOTALL))
    expect(bench.book.locator('[data-step="M"]')).to_contain_text("5")
    assert bench.sheet.read_text() == TEXT
    bench.save()
    assert bench.sheet.read_text() == TEXT.replace("10 ft", "20 ft")
    bench.keys.press("Control+f")
    page.get_by_placeholder("Search for").press_sequentially("kip")
    expect(page.locator(".ace_search_counter")).to_contain_text("of 2")


def test_an_error_is_marked_and_mended_by_keyboard_while_the_book_stays(page, start):
    bench = start(TEXT.replace("Span", "Span 🏠").replace("10 ft", "10 ft + 0 in"))
    bench.retype("kip*ft   # Flex", "kipp*ft   # Flex")
    expect(page.locator("#marks")).to_contain_text("Did you mean kip?")
    expect(page.locator(".marked-error")).to_be_visible()
    expect(bench.book.locator('.stale [data-step="M"]')).to_contain_text("1.25")
    bench.keys.press("Control+.")
    expect(bench.verdict).to_contain_text("passes")
    bench.keys.press("Control+z")
    expect(bench.verdict).to_contain_text("1 error")


def test_completion_and_hovering(page, start):
    bench = start(TEXT.replace("L = 10", "length = 3 ft\nL = 10"))
    bench.retype("10 ft", "2*len")
    expect(page.locator(".ace_autocomplete")).to_contain_text(re.compile(r"length\s*3 ft"))
    bench.keys.press("Tab")
    expect(bench.verdict).to_contain_text("0.225")
    bench.retype("3 ft", "3 m")
    expect(page.locator(".ace_autocomplete")).to_be_visible()
    bench.keys.press("Enter")
    assert "length = 3 m\n\nL = 2*length " in bench.text
    box = page.locator(".ace_defined", has_text="w").bounding_box()
    page.mouse.move(box["x"] + 2, box["y"] + 5, steps=3)
    expect(page.locator(".hovered")).to_have_text("w = 100 plf\nLine load\nDrawing S1")


def test_a_pass_claims_no_lack_of_warnings_before_they_are_counted(page, start):
    bench, held = start(), []
    page.route("**/warnings", lambda route: held.append(route), times=1)
    with page.expect_request("**/warnings"):
        bench.select("/8")
        bench.keys.insert_text("/8*sin(2)")
    expect(bench.verdict).to_contain_text("Warnings…")
    expect(page.locator("#outcome")).to_have_css("background-color", "rgb(86, 98, 115)")
    expect(page.locator("#book")).to_have_css("opacity", "0.55")
    held[0].continue_()
    expect(bench.verdict).to_contain_text("1 warning")
    expect(page.locator("#book")).to_have_css("opacity", "1")


def test_a_member_is_picked_and_filled_in_by_keyboard(page, start):
    bench = start()
    bench.keys.press("Control+i")
    bench.keys.type("design wood_beam")
    expect(page.locator("#picker button")).to_have_count(1)
    bench.keys.press("Enter")
    expect(page.locator("#question input")).to_have_value("B1")
    bench.keys.press("Enter")
    expect(page.get_by_label("Description")).to_be_focused()
    bench.keys.type("Header")
    bench.keys.press("Tab")
    bench.keys.type("9")
    for name, typed in {
        "size": "4x12",
        "species": "DF",
        "grade": "No. 2",
        "member": "floor",
    }.items():
        page.locator(f"#form #{name}").press_sequentially(typed)
    for name, typed in {"l_u": "0", "l_b": "3"}.items():
        page.locator(f"#form #{name}").press_sequentially(typed)
    page.locator("#marks button", has_text="needs loads").press("Enter")
    expect(page.get_by_role("button", name="+ uniform(w)", exact=True)).to_be_focused()
    bench.keys.press("Enter")
    expect(page.get_by_label("Loads 1 w", exact=True)).to_be_focused()
    page.get_by_label("Loads 1 w L", exact=True).press_sequentially("100")
    expect(page.locator(".ratio", has_text="Shear")).to_contain_text("0.104")
    expect(bench.book.locator(".subhead", has_text="B1: Header")).to_be_in_viewport()
    expect(bench.book.locator("figure img").last).to_be_in_viewport()
    page.locator("#form #length").fill("1")
    page.locator("#form #length").press_sequentially("8")
    expect(page.locator(".ratio", has_text="Shear")).to_contain_text("0.209")
    bench.save()
    assert " ".join(bench.sheet.read_text().split("```calc")[-1].split()) == (
        'B1 = design.wood_beam(length = 18 ft, size = "4x12", species = "DF-L", grade = "No.2",'
        ' member = "floor", l_u = 0 ft, l_b = 3 in, loads = [uniform(load(L = 100 plf))])'
        " # Header ```"
    )


def test_a_tried_value_is_kept_and_never_hides_an_edit(start):
    bench = start()
    box = bench.book.get_by_label("Try a value of L").first
    box.fill("5 ft")
    box.press("Enter")
    expect(bench.verdict).to_contain_text(re.compile("As tried.*0.156", re.DOTALL))
    bench.retype("10 ft", "20 ft")
    expect(bench.verdict).to_contain_text("2.500")
    expect(box).to_have_value("20 ft")
    box.fill("4 ft")
    box.press("Enter")
    bench.book.get_by_role("button", name="Keep").click()
    expect(bench.book.locator("#live")).to_be_empty()
    assert bench.text == TEXT.replace("10 ft", "4 ft")


def test_the_editor_and_the_book_follow_each_other(page, start):
    lines = "\n".join(f"x_{n} = x_{n - 1} + 1" for n in range(1, 150))
    bench = start(sheet_text(f"x_0 = 1\n{lines}"))
    bench.keys.press("Control+End")
    expect(bench.book.locator('[data-step="x_149"]')).to_be_in_viewport()
    bench.book.locator('[data-step="x_140"] [data-key="x_139"]').click()
    expect(bench.book.locator("#calcbook-origin h4")).to_have_text("x_139 = 140")
    assert page.evaluate(f"{EDITOR}.getCursorPosition().row") == 4 + 139
    page.mouse.wheel(0, -100_000)
    expect(page.locator(".ace_defined", has_text="x_0")).to_be_in_viewport()


def test_a_symbol_is_questioned_by_keyboard(start):
    bench = start()
    bench.book.get_by_label("Try a value of w").focus()
    bench.keys.press("Shift+Tab")
    while not bench.book.locator("main:focus").count():
        assert bench.book.locator("main :focus").count()
        bench.keys.press("Shift+Tab")
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "Enter"):
        bench.keys.press(key)
    expect(bench.book.locator("#calcbook-origin h4:focus")).to_have_text("L = 10 ft")
    bench.keys.press("Escape")
    expect(bench.book.locator('.symbol[data-key="L"]:focus')).to_be_visible()


def test_cells_are_pasted_as_a_table(page, start):
    bench = start()
    page.evaluate("""() => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", "Level\\th [ft]\\r\\nRoof\\t24\\r\\n");
        document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }""")
    expect(bench.book.locator("main")).to_contain_text("Roof")
    assert bench.text.startswith(TEXT) and "| Roof  | 24     |" in bench.text


def test_a_change_made_outside_is_followed_or_else_put_to_the_user(page, start):
    bench = start()
    write(bench.sheet, TEXT.replace("10 ft", "4 ft"))
    expect(bench.verdict).to_contain_text("0.100")
    for mine, theirs, choice, kept in [
        ("5 ft", "6 ft", "Take the file's", "6 ft"),
        ("7 ft", "8 ft", "Save mine", "7 ft"),
    ]:
        bench.retype(re.search(r"\d ft", bench.text)[0], mine)
        write(bench.sheet, TEXT.replace("10 ft", theirs))
        bench.press("Choose a text")
        bench.press(choice)
        expect(page.locator("#saved")).to_have_text("Saved")
        assert bench.sheet.read_text() == bench.text == TEXT.replace("10 ft", kept)
    aside = bench.sheet.parent.glob(f"{bench.sheet.stem} set aside *")
    assert {each.read_text() for each in aside} == {TEXT.replace("10 ft", f"{n} ft") for n in "58"}


def test_a_file_that_the_sheet_includes_is_followed(server, start):
    loads = write(server.folder / "loads.md", sheet_text("w = 100 plf"))
    bench = start(TEXT.replace("w = 100 plf", "").replace("Test", "Test\ninclude: loads.md"))
    write(loads, sheet_text("w = 200 plf"))
    expect(bench.verdict).to_contain_text("1.250")


def test_a_second_tab_does_not_save_over_the_first(browser, server, start):
    first = start()
    with browser.new_page() as page:
        second = Bench(page, server.address, first.sheet)
        second.retype("Span", "Second")
        first.retype("Span", "First")
        first.save()
        second.keys.press("Control+s")
        expect(page.locator("#question")).to_contain_text("has changed")
    assert "First" in first.sheet.read_text()


def test_text_comes_back_after_the_browser_or_the_server_is_lost(browser, page, tmp_path):
    sheet = write(tmp_path / "s.md", TEXT)
    with opened(sheet) as server:
        address = server.address.partition("?")[0]
        with browser.new_page() as lost:
            bench = Bench(lost, address, sheet)
            with lost.expect_response(lambda r: "/sync" in r.url and "Gap" in r.request.post_data):
                bench.retype("Span", "Gap")
        bench = Bench(page, address, sheet)
        assert bench.text == TEXT.replace("Span", "Gap")
        server.kill()
    bench.retype("Flexure", "Bending")
    expect(page.locator("#notices")).to_contain_text("calcbook has stopped")
    expect(page.locator("#book")).to_have_css("opacity", "0.55")
    page.wait_for_function("() => Object.values(localStorage).join().includes('Bending')")
    with opened(tmp_path, urlsplit(address).port) as server:
        bench = Bench(page, server.address, sheet)
        bench.press("Save it")
        expect(page.locator("#saved")).to_have_text("Saved")
    assert sheet.read_text() == TEXT.replace("Span", "Gap").replace("Flexure", "Bending")


def test_a_slow_sheet_blocks_neither_typing_nor_saving(page, start):
    bench = start(TEXT.replace("L = ", "f(x) = integrate(abs(sin(t*x)), t, 0, 9)\nn = 1\nL = "))
    slow = "sum(f(range(1, 90000)))"
    bench.select("n = 1")
    bench.keys.insert_text(f"n = {slow}")
    bench.retype("Span", "Gap")
    bench.retype("M = w", "M = w")
    expect(page.locator(".ace_autocomplete")).to_contain_text(re.compile(r"w\s*100 plf"))
    bench.retype("10 ft", "10 f")
    expect(page.locator(".ace_autocomplete")).to_contain_text("ft")
    bench.keys.type("t")
    bench.save()
    assert "Gap" in bench.sheet.read_text() and page.locator("#verdict.stale").count()
    bench.retype(slow, "2")
    expect(bench.verdict).to_contain_text("passes")


def test_a_book_is_issued_with_progress(page, start):
    bench = start()
    bench.retype("Span", "Gap")
    files = {}
    for name in ("PDF", "Word"):
        with page.expect_download() as download:
            bench.press(name)
            expect(page.locator("progress")).to_be_visible()
        files[name] = download.value.path()
    assert "Gap" in "".join(each.extract_text() for each in PdfReader(files["PDF"]).pages)
    assert b"Gap" in zipfile.ZipFile(files["Word"]).read("word/document.xml")
    assert "Gap" in bench.sheet.read_text()


def test_a_sheet_is_started_from_the_list_a_starter_or_mathcad(page, server):
    write(server.folder / "old/beam.md", TEXT.replace("Test", "Old beam"))
    page.set_default_timeout(60_000)
    page.goto(server.address)
    page.get_by_role("link", name="Old beam").press("Enter")
    expect(page.locator("#outcome")).to_have_text("The check passes")
    page.click("#home")
    page.get_by_role("button", name="Sign").press("Enter")
    page.keyboard.type("Park sign\n")
    expect(page).to_have_title(re.compile("pass.* · Park sign.md"))
    page.evaluate(
        """(text) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], "lintel.xmcd"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }""",
        classic("a := (* 2 3) = 6").decode(),
    )
    page.keyboard.press("Enter")
    expect(page.locator("#notices")).to_contain_text("Stored results: 1 ")
    expect(page.frame_locator("#book").locator('[data-step="a"]')).to_contain_text("6")


def test_a_users_text_stays_text(page, server, start):
    markup = "<img src=x onerror='top.ran = 1'>"
    calc = f'x = "{markup}"  # {markup}\ncheck 1 < 2  # {markup}\nw = code.snow(exposure = x)'
    bench = start(sheet_text(calc, "asce7-22").replace("Test", markup))
    bench.retype("1 < 2", f'"{markup}" < x')
    expect(page.locator("#marks li").first).to_be_visible()
    bench.press("Form")
    expect(page.locator("#form h2")).to_be_visible()
    assert page.locator("img").count() == 0 and page.evaluate("window.ran") is None
    page.goto(server.address)
    expect(page.locator("#sheets")).to_contain_text(markup[:-2])


@pytest.mark.parametrize("width", [768, 1366])
def test_all_is_in_view(page, start, width):
    page.set_viewport_size({"width": width, "height": 768})
    bench = start(sheet_text("F1 = design.pad_footing()", "ibc-2024"))
    for part in ("#verdict", "#actions", "#add", "#editor", "#book"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    bench.press("Form")
    expect(page.locator("#form .needed #h")).to_be_in_viewport(ratio=0.99)


WOOD = 'species = "DF-L", grade = "No.2", l_u = 0, l_b = 3 in, member = "floor"'
FRAMING = sheet_text(
    f"""
L = 10 ft
J1 = design.wood_beam(length = L, size = "2x10", {WOOD},
    loads = [uniform(load(L = 50 plf))])
B1 = design.wood_beam(length = 6 ft, size = "4x12", {WOOD},
    loads = [uniform(load(D = 20 plf))])
""",
    "ibc-2024",
)


def test_a_form_never_shows_one_value_while_the_verdict_is_on_another(page, start):
    bench = start(FRAMING)
    bench.press("Form")
    box = page.locator("#form #length")
    expect(page.locator("#form .worth")).to_have_text("= 10 ft")
    box.fill("")
    box.press_sequentially("8(")
    expect(page.locator("#marks")).to_contain_text("still to be filled in")
    expect(box).to_have_attribute("aria-invalid", "true")
    assert box.input_value() == "8(" and "length = ?" in bench.text
    box.fill("9")
    expect(bench.verdict).to_contain_text("pass")
    bench.save()
    write(bench.sheet, bench.text.replace("9 ft", "7 ft"))
    expect(box).to_have_value("7")
    expect(page.locator("#form .trial")).to_be_hidden()
    bench.book.get_by_label("Try a value of L").fill("5 ft")
    bench.keys.press("Enter")
    expect(page.locator("#form .trial")).to_be_visible()


def test_reactions_at_a_spacing_are_added_to_a_load(page, start):
    bench = start(FRAMING)
    bench.press("Form")
    page.select_option("#call", "B1")
    page.get_by_label("Take Loads 1 w from").select_option("+ J1.R_2/(? in)")
    expect(page.get_by_label("Loads 1 w", exact=True)).to_be_focused()
    bench.keys.type("16")
    expect(page.locator("#saved")).to_have_text("Unsaved changes")
    bench.save()
    assert "[uniform(load(D = 20 plf) + J1.R_2/(16 in))]" in bench.sheet.read_text()
    expect(bench.verdict).to_contain_text("pass")


def test_a_slip_in_adding_a_call_is_no_dead_end_and_loses_no_text(page, start):
    bench = start(FRAMING)
    bench.keys.press("Control+i")
    bench.keys.type("snow")
    expect(page.locator("#picker button").first).to_contain_text("Roof snow load")
    bench.keys.type("\nB1\n")
    expect(page.locator("#question p")).to_contain_text("B1 is taken")
    held = []
    page.route("**/add", lambda route: held.append(route), times=1)
    with page.expect_request("**/add"):
        bench.keys.type("roof\n")
    bench.retype("10 ft", "11 ft")
    held[0].continue_()
    expect(page.locator("#form h2")).to_contain_text("Roof snow load")
    assert "11 ft" in bench.text and "roof = " in bench.text
    bench.press("Undo")
    expect(page.locator("#form")).to_contain_text("no whole call named roof")
    page.select_option("#call", "B1")
    expect(page.locator("#form #size")).to_have_value("4x12")


def test_an_error_leads_from_a_form_to_its_box_and_stops_the_issue(page, start):
    bench = start(FRAMING.replace("length = 6 ft", "length = ?"))
    bench.press("Form")
    page.click("#marks button")
    expect(page.locator("#form #length.blank")).to_be_focused()
    bench.press("Word")
    expect(page.locator("#notices")).to_contain_text("No book was made")
    page.fill("#form #length", "6")
    expect(page.locator("#notices")).to_be_empty()


def test_a_file_dropped_on_the_book_is_imported_and_a_line_with_a_tab_is_no_table(page, start):
    bench = start()
    bench.select("check M <= 2 kip*ft   # Flexure")
    page.evaluate(f"{EDITOR}.onPaste('check M < 3 kip*ft\\t# Bending\\n')")
    assert "\ncheck M < 3 kip*ft\t# Bending\n" in bench.text
    bench.book.locator("main").evaluate("""(main) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([""], "lintel.xmcd"));
        main.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }""")
    expect(page.locator("#question h1")).to_have_text("Import lintel.xmcd")
