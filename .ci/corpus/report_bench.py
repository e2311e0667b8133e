"""Assembling from report.html: lines and their parts, ticks, guessed angles, variants and a large panel."""

import json
import time

import report_boards as boards
from browser import Page, Pane, downloads, opened, wait_for
from common import expect, scratch
from report_boards import C1, C2, C3, C4, D2, HOSTILE, U1_PIN_1, U1_PIN_2, U2
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

CHOSEN, PIN, PLACED, GUESS = (53, 224, 255), (255, 59, 48), (61, 220, 111), (255, 194, 71)
Size = tuple[int, int]


def has_edge(pane: Pane, at: tuple[float, float], color: tuple[int, int, int]) -> bool:
    return pane.shows(at, color, reach=2, tolerance=40)


def is_marked(pane: Pane, part: tuple[float, float], upright: bool = True) -> bool:
    """A chip's body is 2 by 1.25 mm; its label may cover the middle."""
    return has_edge(pane, (part[0] + 0.5, part[1] + (1 if upright else 0.625)), CHOSEN)


def current(page: Page) -> str:
    return page.one("tr[aria-current]").text


def lines_and_parts(browser: str, size: Size) -> str:
    with opened(browser, boards.bench(), size) as page:
        page.open_tab("Assembly")
        page.choose("^1u$")
        page.photograph("line")
        top, bottom = page.panes
        expect((top.caption(), bottom.caption()) == ("Top", "Bottom"), "a line on two sides does not show both")
        expect(is_marked(top, C1) and is_marked(top, C2) and is_marked(bottom, C4, False), "a part is not marked")
        expect(not is_marked(top, C3), "a part of another line is marked")
        expect(abs(bottom.pixel(C4)[0] - bottom.box()[2] / 2) < 3, "the bottom is not zoomed to its part")
        for name, caption in (("C1", "Top"), ("C2", "Top"), ("C4", "Bottom")):
            page.click("#next-place")
            expect(name in page.text("#place") and [pane.caption() for pane in page.panes] == [caption], f"no {name}")

        page.choose("^MCP1700-3302$")
        (top,) = page.panes
        expect(top.shows(U1_PIN_1, PIN, 1) and not top.shows(U1_PIN_2, PIN, 1), "pin 1 of U1 is not on its pad")
        page.choose("^D_SOD-123$")
        page.photograph("diode")
        (bottom,) = page.panes
        cathode, anode = (bottom.pixel((D2[0] + x, D2[1]))[0] for x in (-0.95, 0.95))
        signs = [label.x for label in bottom.labels() if label.text == "K"]
        expect(len(signs) == 1 and abs(signs[0] - cathode) < abs(signs[0] - anode), "the K is not at the cathode")
        expect(not bottom.shows((D2[0] + 0.95, D2[1]), PIN, 2), "the anode has a dot that may be taken for the cathode")
        expect(
            HOSTILE in current(page) and len(page.run("return [...document.scripts, ...document.images]")) == 4,
            "markup",
        )

        page.click("#views button", "Top")
        page.click("#fit")
        page.panes[0].tap(C2)
        expect("C1, C2, C4" in current(page) and "C2" in page.text("#place"), "a click on C2 does not find its line")
        page.panes[0].tap(C3)
        heading = page.one("tr[aria-current]").find_element(By.XPATH, "ancestor::section/h2").text
        expect("C3" in current(page) and heading == "Not fitted", "C3 is not listed as not fitted")
        expect(has_edge(page.panes[0], (C3[0] + 0.5, C3[1] + 0.8), CHOSEN), "C3 is not crossed out")

        for name, place in (("c4", "3 of 3: C4"), ("C1", "1 of 3: C1")):
            page.press("/", *name, Keys.ENTER)
            expect(page.text("#place") == place, f"typing {name} goes to {page.text('#place')}")
        page.press("x")
        expect("1 placed" in page.one(".ticks output").text, "after a search, the key does not tick")
        page.press("/", Keys.BACKSPACE, Keys.ESCAPE)
        page.click("th", "^Value$")
        values = [cell.text for cell in page.all("section:first-of-type td:nth-child(5)")]
        expect(values[1:5] == ["1k", "1u", "green", "MCP1700-3302"], f"the sorted values are {values}")

        # JLCPCB's SOT has pin 1 at the lower right and KiCad's at the upper left, so U2 is sent at 180 degrees.
        page.choose("^odd$")
        page.photograph("guess")
        (top,) = page.panes
        expect("U2 180°" in [label.text for label in top.labels()], "the guess has no label with its angle")
        upper_left, lower_right = (U2[0] - 1.45, U2[1] + 1), (U2[0] + 1.45, U2[1] - 1)
        expect(has_edge(top, upper_left, GUESS) and not has_edge(top, lower_right, GUESS), "the guess is not turned")
        expect("jlcpcb" in page.text("#key") and "not fitted" in page.text("#key"), "the key lacks a mark")
    return "both sides, stepping, pin 1, a cathode, picking, an unfitted part and a guess"


def ticks(browser: str, size: Size) -> str:
    def counter(page: Page) -> str:
        return page.one(".ticks output").text

    def load(page: Page, file: object, words: str) -> None:
        page.one("[role=tabpanel]").find_element(By.CSS_SELECTOR, "[type=file]").send_keys(str(file))
        wait_for(words, lambda: words in counter(page))

    with opened(browser, boards.bench(), size) as page:
        page.open_tab("Assembly")
        page.click("[aria-label=sourced]")
        page.click("#next-place")
        page.click("#placed")
        expect(counter(page) == "3 sourced, 1 placed of 9.", counter(page))
        page.reload()
        page.photograph("ticks")
        expect(counter(page) == "3 sourced, 1 placed of 9.", f"after a reload: {counter(page)}")
        expect(page.one("[aria-label=sourced]").is_selected(), "the tick is gone")
        expect(page.one("[aria-label=placed]").get_property("indeterminate"), "one part of three ticks the whole line")
        page.choose("^MCP1700-3302$")
        expect(page.panes[0].shows((C1[0], C1[1] + 1), PLACED, 2, 70), "a placed part is not green")
        page.click(".ticks button", "Save")
        wait_for("the file", lambda: [file for file in downloads().glob("*-ticks.json") if file.stat().st_size])
        saved = next(downloads().glob("*-ticks.json")).rename(scratch() / "ticks.json")
        placed = json.loads(saved.read_text())["placed"]
        expect(placed == [{"value": "1u", "package": "C_0805", "references": ["C1"]}], f"the file has {placed}")
        page.one(".ticks button", "Clear").click()
        wait_for("no ticks", lambda: counter(page).startswith("0 sourced, 0 placed"))
        load(page, saved, "3 sourced, 1 placed")
        (wrong := scratch() / "wrong.json").write_text('{"fabgen_ticks": 1, "sourced": 7}')
        load(page, wrong, "3 sourced, 1 placed of 9. wrong.json is no file of ticks")
    with opened(browser, boards.bench(edits=(('"1u" (at', '"2u2" (at'),)), size) as page:
        page.open_tab("Assembly")
        load(page, saved, "1 sourced, 0 placed of 9. Ticks added: 1. For parts that are not here: 3.")
    return "by line and by part; reload, save, clear and load; changed parts lose theirs"


def variants_and_panels(browser: str, size: Size) -> str:
    settings = '[variants.lite]\nomit = ["C1"]\n[panel]\ncolumns = 2\nrows = 1\nflip = "columns"'
    with opened(browser, boards.bench("--all-variants", settings=settings), size) as page:
        expect(page.all("tr", "^Boards in the panel\\s+2$"), "the quote form lacks the boards in the panel")
        expect(page.all("tr", "^Often dearer\\s+your own panel"), "the quote form lacks the dearer options")
        page.open_tab("Assembly: lite")
        expect(page.all("tr", "C2, C4\\s+4\\s") and page.all("tr.unfitted", "^C1"), "the variant has the wrong lines")
        page.open_tab("Placement")
        for name in ("B1_C1", "B2_C1"):
            page.choose(f"^{name}$")
            x, y, _, side = (cell.text for cell in page.all("tr[aria-current] td")[3:7])
            (pane,) = page.panes
            expect(pane.caption().lower() == side and is_marked(pane, (float(x), float(y))), f"{name} is elsewhere")
        expect(side == "bottom", "the second board is not flipped")
        page.photograph("panel")
    return "a variant's own lines; parts of a flipped copy"


def large_panel(browser: str, size: Size) -> str:
    """What a filter costs is reported, and not judged. That so few rows are laid out is what keeps it quick."""
    report, start = boards.crowded_panel(), time.monotonic()
    with opened(browser, report, size) as page:
        loading = time.monotonic() - start
        page.open_tab("Placement")
        expect(page.one("[aria-selected=true]").text == "Placement 9000", "the tab lacks rows")
        expect(
            page.all(".pager", "Rows 1 to 250 of 9000") and len(page.all("tbody tr")) == 250, "all rows are laid out"
        )
        cost = page.run("""const filter = document.getElementById("filter"), times = [];
            for (const text of ["r", "r9", "_r90", "", "b100_r90"]) {
                const start = performance.now();
                filter.value = text;
                filter.dispatchEvent(new Event("input"));
                document.body.offsetHeight;
                times.push(performance.now() - start);
            }
            return Math.max(...times);""")
        page.find("#filter").send_keys(Keys.ENTER)
        page.settle()
        expect(current(page).split()[0] == "B100_R90" and page.panes[0].caption() == "Bottom", "the last part is lost")
        page.open_tab("Assembly")
        page.choose("^7k$")
        page.photograph("large")
        expect(page.text("#place") == "all 300 parts", f"the line marks {page.text('#place')}")
    return f"{report.stat().st_size / 1e6:.1f} MB; drawn after {loading:.1f} s; the slowest filter takes {cost:.0f} ms"
