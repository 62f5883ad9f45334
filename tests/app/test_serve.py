import http.client
import json
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

import calcbook
from calcbook import preview as previews
from helpers import EXAMPLES, sheet_text, write

expect.set_options(timeout=20_000)


@contextmanager
def serving(*words, folder=None, program=("-m", "calcbook")):
    """Gives the server's port."""
    words = [sys.executable, *program, "serve", *words, "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=folder) as server:
        try:
            yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
        finally:
            server.terminate()


@pytest.fixture
def served(tmp_path):
    sheet = Path(shutil.copy(EXAMPLES / "sculpture.md", tmp_path))
    text = sheet.read_text(encoding="utf-8")

    def save(old, new):
        sheet.write_text(text.replace(old, new), encoding="utf-8")

    with serving(sheet) as port:
        url = f"http://127.0.0.1:{port}/"
        yield SimpleNamespace(url=url, port=port, sheet=sheet, save=save, text=text)


def state_with(port, text):
    """The first state that holds the text."""
    version = -1
    while True:
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=20)) as connection:
            connection.request("GET", f"/state?after={version}")
            state = json.load(connection.getresponse())
        if text in json.dumps(state):
            return state
        version = state["version"]


def step(page, key):
    return page.locator(f'[data-step="{key}"]')


def test_a_save_refreshes_the_page_and_keeps_its_place(page, served):
    page.goto(served.url)
    expect(page.locator("input.try").first).to_be_visible()
    step(page, "T_u_E").evaluate("step => step.scrollIntoView()")
    top = step(page, "T_u_E").bounding_box()["y"]
    # Doubling the speed also adds a list of unmet figures above.
    served.save("V = 86 mph", "V = 172 mph")
    expect(step(page, "F_w")).to_contain_text("2,445")
    assert step(page, "T_u_E").bounding_box()["y"] == pytest.approx(top, abs=2)


MARKUP = """() => {
    const main = document.querySelector("main").cloneNode(true);
    main.querySelectorAll(".retyped").forEach((each) => each.classList.remove("retyped"));
    return [main.innerHTML.trim(), [...document.querySelectorAll("input")].map((box) => box.value)];
}"""


def test_a_page_that_has_followed_saves_is_the_same_as_one_loaded_anew(page, served):
    page.goto(served.url)
    expect(page.locator("input.try").first).to_be_visible()
    for old, new, key, shown in [
        ("V = 86 mph", "V = 87 mph", "V", "87"),
        ("# Wind force", "# Wind & <gust> force", "F_w", "Wind & <gust> force"),
        ("V = 86 mph", "V = 172 mph", "F_w", "2,445"),
        ("h_ef = 5 in", "h_ef = 5.5 in", "h_ef", "5.5"),
    ]:
        served.save(old, new)
        expect(step(page, key)).to_contain_text(shown)
    assert page.locator(".retyped").count()
    followed = page.evaluate(MARKUP)
    page.reload()
    expect(page.locator("input.try").first).to_be_visible()
    assert followed == page.evaluate(MARKUP)


def test_an_error_shows_at_its_line_over_the_last_good_book(page, served):
    page.goto(served.url)
    served.save("V = 86 mph", "V = 86 mhp")
    expect(page.locator("#live")).to_contain_text("sculpture.md:46:8")
    expect(page.locator('[data-step="V"] + .problem')).to_contain_text("Did you mean mph?")
    expect(step(page, "F_w")).to_contain_text("611.3")
    served.save("", "")
    expect(page.locator(".problem")).to_have_count(0)


def test_an_input_is_tried_out_without_changing_the_file(page, served):
    page.goto(served.url)
    box, summary = (
        step(page, "h_ef").locator("input"),
        page.locator("table", has_text="Verdict").first,
    )
    box.fill('3 1/2"')
    box.press("Enter")
    expect(summary).to_contain_text("FAIL")
    box.fill("3 kip")
    box.press("Enter")
    expect(page.locator("#live")).to_contain_text("must be a length")
    page.get_by_role("button", name="Reset").click()
    expect(summary).not_to_contain_text("FAIL")
    expect(box).to_have_value("5 in")
    assert served.sheet.read_text(encoding="utf-8") == served.text


def test_it_serves_nothing_but_the_book_and_only_under_its_own_name(served):
    def status(path, method="GET", body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", served.port, timeout=20)
        connection.request(method, path, body, headers)
        answer = connection.getresponse().status
        connection.close()
        return answer

    assert status("/") == status("/try", "POST", '{"V": "90 mph"}') == 200
    assert status("/sculpture.md") == status("/../sculpture.md") == 404
    assert (
        status("/", Host="example.test")
        == status("/try", "POST", "{}", Origin="http://example.test")
        == 403
    )
    assert status("/try", "POST", "[1") == 400


def test_every_file_that_the_sheet_names_is_followed(page, served):
    page.goto(served.url)
    served.sheet.write_text(served.text + "\n```sweep\ntable: a/b/sites.txt\n```\n", "utf-8")
    expect(page.locator("#live")).to_contain_text("no such file")
    for depth, verdict in ((5, "pass"), (3, "NOT passed")):
        write(served.sheet.parent / "a/b/sites.txt", f"h_ef [in]\n{depth}\n")
        expect(page.locator("#live")).to_be_empty()
        expect(page.locator("header .verdict")).to_contain_text(verdict)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a folder that is in use")
def test_the_folder_is_deleted_and_replaced(tmp_path):
    job = write(tmp_path / "job/s.md", "First words").parent
    with serving("s.md", folder=job) as port:
        shutil.rmtree(job)
        assert "First words" in str(state_with(port, "error:")["book"])
        for words in ("Second words", "Third words"):
            write(job / "s.md", words)
            assert not state_with(port, words)["problems"]


def test_a_drive_that_drops_out_and_comes_back_with_no_file_changed(tmp_path):
    sheet, outage = write(tmp_path / "s.md", "First words"), tmp_path / "outage"
    program = f"""
import pathlib, calcbook.cli
read = pathlib.Path.read_bytes
def flaky(path):
    if pathlib.Path({str(outage)!r}).exists():
        raise OSError(64, "The specified network name is no longer available")
    return read(path)
pathlib.Path.read_bytes = flaky
calcbook.cli.main()
"""
    with serving(sheet, program=("-c", program)) as port:
        outage.touch()
        write(sheet, "Second words")
        assert state_with(port, "network name")["problems"]
        outage.unlink()
        assert not state_with(port, "Second words")["problems"]


def test_a_new_template_is_noticed(tmp_path):
    office = write(tmp_path / "office/style.css.j2", "p {}").parent
    with serving(write(tmp_path / "s.md", "Words"), "--templates", office) as port:
        write(office / "title_block.html.j2", "Our own head")
        assert not state_with(port, "Our own head")["problems"]


class Panic(BaseException):
    pass


@pytest.mark.parametrize("fault", [KeyError, RecursionError, MemoryError, Panic])
def test_any_error_in_a_build_is_shown_over_the_last_good_book(monkeypatch, fault):
    def broken(*_, **__):
        raise fault("oops")

    preview = previews.Preview(lambda: calcbook.loads(sheet_text("x = 1  # Good")), {}, {}, None)
    preview.refresh()
    with monkeypatch.context() as patch:
        patch.setattr(previews, "book", broken)
        preview.refresh()
        state = preview.state_after(-1, 0)
        assert fault.__name__ in state["problems"][0]["text"] and "Good" in str(state["book"])
        assert preview.try_out({"x": "2"}) == {"book": None, "problems": state["problems"]}
    preview.refresh()
    assert not preview.state_after(-1, 0)["problems"]


def test_a_faulty_page_template_still_gives_a_page_that_tells_of_it(tmp_path):
    write(tmp_path / "page.html.j2", "<< nothing >>")
    preview = previews.Preview(lambda: calcbook.loads("Words"), {}, {}, tmp_path)
    preview.refresh()
    assert 'id="live"' in preview.page()
    assert preview.state_after(-1, 0)["problems"][0]["file"] == "page.html.j2"
