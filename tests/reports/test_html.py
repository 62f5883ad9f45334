import pytest
from playwright.sync_api import expect

import calcbook
from calcbook.engine.analysis.trace import Trace
from helpers import EXAMPLES, sheet_text


@pytest.fixture
def sculpture(page, tmp_path):
    path = calcbook.load(EXAMPLES / "sculpture.md").solve().write(tmp_path / "b.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    assert requests == [path.as_uri()]
    return page


def test_pointing_at_a_symbol_gives_its_meaning_and_value(sculpture):
    sculpture.hover('[data-step="wind.F"] math [data-key="wind.q_z"]')
    assert sculpture.inner_text("#calcbook-tip") == "wind.q_z = 9.249 psf\nVelocity pressure"


def test_clicking_a_symbol_goes_to_its_definition(sculpture):
    sculpture.click('[data-step="base.M_ot"] [data-key="base.F"]')
    assert sculpture.get_attribute(":target", "data-step") == "base.F"


def test_clicking_a_step_lights_up_all_that_it_depends_on(sculpture):
    sculpture.click('[data-step="W_p"] .about')
    lit = sculpture.eval_on_selector_all(".lit .symbol", "all => all.map(e => e.dataset.key)")
    assert set(lit) == {f"{name}_{part}" for name in "BwHW" for part in ("bronze", "base")}


def test_the_contents_stand_at_the_side_of_a_wide_window(sculpture):
    sculpture.set_viewport_size({"width": 1400, "height": 800})
    contents, text = (sculpture.locator(part).bounding_box() for part in ("nav", "main"))
    assert contents["x"] + contents["width"] <= text["x"]
    sculpture.click("nav >> text=Anchorage")
    assert "Anchorage" in sculpture.inner_text(":target")


def test_a_users_text_stays_text(page, tmp_path):
    markup = "</main><script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"
    text = sheet_text(f'x = "{markup}"  # {markup} [{markup}]', front=f"firm: {markup}\n")
    text += f"# {markup}\n\n{markup} $\\text{{{markup}}}$ [link](javascript:alert(1))"
    page.goto(calcbook.loads(text).solve().write(tmp_path / "b.html").as_uri())
    page.hover('[data-key="x"]')
    assert page.evaluate("window.ran") is None
    assert page.locator("img, a[href^=javascript]").count() == 0
    assert page.inner_text("body").count(markup) >= 5


MEMBERS = sheet_text(
    """
S = 38 psf   # Snow
roof = load(D = 17 psf, S = S)
B1 = design.wood_beam(length = 20 ft, product = "24F-V4", size = "5.125x16.5", l_u = 2 ft,
    l_b = 3.5 in, member = "roof_ceiling", loads = [uniform(roof * 14 ft)])
P1 = design.wood_post(height = 9 ft, species = "DF-L", grade = "No.1", size = "6x6", P = B1.R_1)
""",
    "ibc-2024",
)
ALL = "const all = new Map(Object.entries(JSON.parse(await calcbook.everyStep())));"


@pytest.fixture(
    scope="module", params=["whole-job/job.md", "members", "floor/job.md", "beams.md", "canopy.md"]
)
def job(request, browser, tmp_path_factory):
    is_file = request.param != "members"
    solved = (
        calcbook.load(EXAMPLES / request.param) if is_file else calcbook.loads(MEMBERS)
    ).solve()
    with browser.new_page() as page:
        page.goto(solved.write(tmp_path_factory.mktemp("job") / "b.html").as_uri())
        page.solution, page.name = solved._solution, request.param
        yield page


def test_every_symbol_is_known_and_leads_only_to_a_line_that_defines_it(job):
    found = job.evaluate(f"""async () => {{ {ALL}
        const keysIn = (part) => [...part.querySelectorAll(".symbol")].map((e) => e.dataset.key);
        return [...new Set(keysIn(document))].map((key) => {{
            const line = all.has(key) && calcbook.lineOf(key, all.get(key));
            const named = line && keysIn(line);
            return [key, all.has(key), all.get(key)?.whole ?? key, line?.dataset?.step, named];
        }});
    }}""")
    assert [key for key, known, *_ in found if not known] == []
    led = [each for each in found if each[4]]
    assert len(led) > len(found) / 2
    for key, _, whole, step, named in led:
        assert step == whole or {key, whole} & {*named}, key
        # Factors that are all 1 for one reason share a line.
        assert step in (None, whole) or job.solution.steps[whole].value == 1, key
    dead = "links => links.filter((a) => !document.getElementById(a.hash.slice(1))).length"
    assert job.eval_on_selector_all("a[href^='#']", dead) == 0


def test_what_is_lit_is_what_a_trace_finds(job):
    steps = job.solution.values.values()
    deep = [step.key for step in steps if step.uses and not step.key.aside][::-1]
    for key in deep[:: len(deep) // 12]:
        upstream = job.evaluate(
            f"async (key) => {{ {ALL} return calcbook.upstream(key, all); }}", key
        )
        assert {*upstream} == {step.key for step in Trace(job.solution, key).links} - {key}
    if lines := job.eval_on_selector_all(
        "[data-step]:not(.check)", "all => all.map((e) => e.dataset.step)"
    ):
        key = max(lines, key=lambda each: len(Trace(job.solution, each).links))
        job.locator(f'[data-step="{key}"]').first.dispatch_event("click")
        expect(job.locator(".chosen")).to_have_count(1)
        traced = {
            (step.load or step).whole or step.load or step
            for step in Trace(job.solution, key).links
        }
        lit = job.eval_on_selector_all("[data-step].lit", "all => all.map((e) => e.dataset.step)")
        assert {*lit} == {step.key for step in traced} & {*lines} - {key}


@pytest.mark.parametrize("job", ["whole-job/job.md", "members"], indirect=True)
def test_a_check_at_the_foot_of_a_job_leads_by_clicks_to_the_snow(job):
    snow, check = ("S", "Compression") if job.name == "members" else ("p_g", "Soil pressure")
    symbols = job.locator("tr:has(.badge):has(.symbol)", has_text=check).last.locator(".symbol")
    keys = symbols.evaluate_all("all => all.map((each) => each.dataset.key)")
    key = next(k for k in keys if snow in {s.key for s in Trace(job.solution, k).links})
    symbols.nth(keys.index(key)).click()
    card = job.locator("#calcbook-origin")
    while key != snow:
        uses = job.solution.used_by(job.solution.step(key))
        key = next(s.key for s in uses if snow in {t.key for t in Trace(job.solution, s.key).links})
        card.locator(f'details[open] [data-key="{key}"]').click()
    expect(job.locator(":target")).to_contain_text("psf")
    expect(card.locator("h4")).to_contain_text(f"{snow} = ")
    job.keyboard.press("Escape")


CUT_OFF = """() => [...document.querySelectorAll("main math, main .badge")]
    .filter((each) => each.getBoundingClientRect().right > document.documentElement.clientWidth)
    .map((each) => each.textContent)"""


@pytest.mark.parametrize(
    ("media", "width"), [("print", 720), *(("screen", w) for w in (740, 840, 900, 1260))]
)
def test_no_result_is_cut_off(job, media, width):
    job.emulate_media(media=media)
    job.set_viewport_size({"width": width, "height": 800})
    assert job.evaluate(CUT_OFF) == []
    job.emulate_media(media="screen")


WORKED_BEAMS = sheet_text(
    """
E_s = 29000 ksi   # Modulus
a = statics.beam(length = 10 ft, supports = [pin(0), pin(10 ft)], E = E_s, I = 100 in^4,
    D = [uniform(1 klf)], combinations = code.strength_combinations)
b = statics.beam(length = 8 ft, supports = [fixed(0), pin(8 ft)], E = E_s, I = 100 in^4,
    D = [uniform(1 klf)], combinations = code.strength_combinations)
M = a.M + b.M
R = b.R_2
""",
    "asce7-22",
)


def test_a_beams_working_leads_to_its_own_loading_and_on_to_the_inputs(page, tmp_path):
    page.goto(calcbook.loads(WORKED_BEAMS).solve().write(tmp_path / "b.html").as_uri())
    bare = "all => all.filter((each) => !each.closest('.symbol')).map((each) => each.textContent)"
    assert page.eval_on_selector_all(".lines mi, th mi", bare) == []
    card = page.locator("#calcbook-origin")
    # 1.4 times 3wL/8, and not the reaction with no factors that the sheet takes.
    page.locator(".step", has_text="Vertical forces").locator(".symbol").last.click()
    expect(card).to_contain_text("R_2 = 4.2 kipReaction at support 2, under 1.4D")
    expect(page.locator(":target")).to_contain_text("These give")
    expect(page.locator("#calcbook-tip")).to_be_hidden()
    expect(card.locator('details[open] [data-key="b.D.w_1"]')).to_contain_text("1 klf")
    page.locator('main [data-key="a.working.Delta"]').dispatch_event("click")
    for key, stated in (("a.E", "a.E = 29,000 ksi"), ("E_s", "E_s = 29,000 ksi")):
        card.locator(f'details[open] [data-key="{key}"]').click()
        expect(card.locator("h4")).to_have_text(stated)
    page.locator('th [data-key="a.V"]').dispatch_event("click")
    expect(card.locator("h4")).to_have_text("a.V = 7 kip")


@pytest.mark.parametrize("job", ["members"], indirect=True)
def test_the_list_of_symbols_leads_to_the_first_of_each(job):
    job.locator('h2:text("Symbols") + .table [data-key$=".C_V"]').click()
    expect(job.locator("#calcbook-origin h4")).to_contain_text("B1.")
    job.keyboard.press("Escape")
