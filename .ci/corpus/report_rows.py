"""What the rows of report.html and diff.html show, how their tables read, and how they print."""

import itertools
import re
from pathlib import Path

import common
import report_boards as boards
from browser import Page, Pane, opened
from common import expect, fabgen, scratch
from PIL import Image, ImageChops
from report_bench import Size, has_edge, is_marked
from report_boards import BRIDGE, C4, TP2, TP3, chip, regulator
from selenium.webdriver.common.keys import Keys

GOLD, LIT, ADDED, REMOVED = (226, 189, 95), (255, 243, 107), (92, 255, 176), (255, 64, 64)
OLD, NEW = (255, 194, 71), (124, 196, 255)
# The names in the open tab that take more than one line.
BROKEN_REFERENCES = """return [...document.querySelectorAll("[role=tabpanel]:not([hidden]) td")].flatMap((cell) =>
    [...cell.childNodes].map((node) => node.firstChild ?? node).filter((node) => node.data).flatMap((node) =>
        [...node.data.matchAll(/(?<=^| )(B\\d+_)?[A-Z]{1,3}\\d+(?=$|[ ,])/g)].filter(({ index, 0: name }) => {
            const range = new Range();
            range.setStart(node, index);
            range.setEnd(node, index + name.length);
            return new Set([...range.getClientRects()].map((box) => box.top)).size > 1;
        }).map((match) => match[0])))"""
EMPTY_COLUMNS = """return [...document.querySelectorAll("[role=tabpanel]:not([hidden]) th:not(.tick)")].filter((heading) =>
    [...heading.closest("table").tBodies[0].rows].every((row) => !row.cells[heading.cellIndex].textContent.trim())
    && heading.closest("section").querySelector(".pager").hidden).map((heading) => heading.textContent)"""


def is_centred(pane: Pane, at: tuple[float, float], reach: float = 1) -> bool:
    """Within so many millimetres."""
    (x, y), (_, _, width, height), (_, step) = pane.pixel(at), pane.box(), pane.camera()
    return max(abs(x - width / 2), abs(y - height / 2) - 8) * abs(step[0]) < reach


def require_clear_labels(page: Page) -> int:
    labels = [pane.labels() for pane in page.panes]
    for one, other in (pair for own in labels for pair in itertools.combinations(own, 2)):
        across, down = abs(one.x - other.x) * 2, abs(one.y - other.y) * 2
        is_clear = across >= one.width + other.width or down >= one.height + other.height
        expect(is_clear, f"the labels {one.text} and {other.text} overprint")
    return sum(len(own) for own in labels)


def own_things(browser: str, size: Size) -> str:
    with opened(browser, boards.bench(), size) as page:
        page.choose("^legend-on-pad$")
        page.photograph("finding")
        seen = set()
        for _ in range(2):
            (pane,) = page.panes
            expect(pane.caption() == "Layers, from the bottom: legend-bottom, mask-bottom", pane.caption())
            seen |= {place for place in (TP2, TP3) if is_centred(pane, place)}
            page.click("#next-place")
        expect(len(seen) == 2, f"of two places, stepping shows {seen}")
        page.open_tab("Placement")
        page.choose("^C4$")
        (pane,) = page.panes
        expect(pane.caption() == "Bottom" and is_marked(pane, C4, False), "a part is shown on the finding's layers")
        page.open_tab("Warnings")
        page.choose("^outline-gap$")
        is_shown = any(is_centred(page.panes[0], (x, -100)) for x in (102.1, 127.9))
        expect(page.text("#place") == "1 of 2" and is_shown, "the place of a warning is not shown")
        page.open_tab("Nets")
        page.choose("^VIN$")
        (pane,) = page.panes
        expect(pane.caption() == "Top" and pane.shows((106.5, -107.46), LIT), "a net is shown on another row's layers")
    with opened(browser, common.build(regulator(), "--only", "test") / "report.html", size) as page:
        page.open_tab("Probes")
        page.photograph("probes")
        (pane,) = page.panes
        expect(pane.caption() == "Bottom" and page.text("#key") == "probe", "the tab does not show its marks")
        expect(pane.shows(TP2, GOLD, 9) and require_clear_labels(page) >= 4, "the probes stand on no pads")
        pane.tap(TP3)
        expect("TP3.1" in page.one("tr[aria-current]").text, "a click on a probe does not find its row")
    return "a finding's places and layers, a part after it, a warning, a net, and probes without fab files"


def luna(browser: str, size: Size) -> str:
    """Every tab of a real board: its table can be read, and its first row can be reached and is shown."""
    board = common.kicad_board("v6-luna-r0.6")
    with opened(browser, common.build(board, "--fab", "jlcpcb", "--machine", "jlcpcb") / "report.html", size) as page:
        expect(page.all("tr", "^Dearer: "), "the quote form lacks the dearer options")
        page.choose("^mask-dam$")
        page.open_tab("Placement")
        page.choose("^C13$")
        page.photograph("luna")
        (pane,) = page.panes
        expect(pane.caption() == "Bottom" and "C13" in [label.text for label in pane.labels()], "C13 is not shown")
        labels = 0
        for tab in page.all("[role=tab]"):
            page.click(f"#{tab.get_attribute('id')}")
            labels += require_clear_labels(page)
            faults = page.run(BROKEN_REFERENCES) + page.run(EMPTY_COLUMNS)
            expect(not faults, f"{tab.text} has broken references or empty columns: {faults}")
            width = page.run("return [document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
            expect(tuple(width) == size, f"{tab.text} makes the page {width} pixels large")
        page.open_tab("Assembly")
        headings = [heading.text for heading in page.all("th")[:5]]
        expect(headings == ["sourced", "placed", "References", "Qty", "Value"], f"the BOM begins with {headings}")
        page.find("#filter").send_keys("no such part")
        expect(page.all("#nothing", "No row of Assembly matches") and not page.all("tbody tr"), "the filter is silent")
    return f"{labels} labels are clear of each other; no reference is broken, and no column empty"


def small_screens(browser: str, size: Size) -> str:
    with opened(browser, boards.bench(), size) as page:
        page.photograph("first")
        table, picture = page.box(page.find("#panels"))[3], page.panes[0].box()[3]
        expect(table >= 0.3 * size[1] and picture >= 0.3 * size[1], f"table and picture have {table} and {picture} px")
        page.open_tab("Test program")
        for _ in range(10):
            page.click("#next")
            for selector in ("#next", "tr[aria-current]", "#fit", "#print summary"):
                expect(page.is_uncovered(page.one(selector)), f"after Next, {selector} is covered or out of sight")
        page.click("#layers summary")
        page.point(size[0] - 1, 1)
        faded = "return [...document.querySelectorAll('button')].filter((one) => getComputedStyle(one).opacity === '0')"
        expect(not page.run(faded), "a button needs a pointer to hover over it")
        page.click("[aria-label='Show only copper-1'], [aria-label='Show only copper-2']")
    return f"the table has {table:.0f} px and the picture {picture:.0f}; Next and its row stay in sight"


def picture_and_moves(browser: str, size: Size) -> str:
    top_pad, bottom_pad = (124, -110.64), (127, -109)
    with opened(browser, common.build(regulator(more=BRIDGE), codes=(1,)) / "report.html", size) as page:
        (pane,) = page.panes
        expect(page.text("h1").startswith("Rejected"), "the verdict is not Rejected")
        expect(pane.shows(top_pad, GOLD) and not pane.shows(bottom_pad, GOLD), "the top shows the wrong pads")
        page.press("2")
        expect(pane.shows(bottom_pad, GOLD) and not pane.shows(top_pad, GOLD), "the bottom shows the wrong pads")
        expect(pane.camera()[1][0] < 0, "the bottom is not mirrored")
        pane.tap(bottom_pad)
        expect(page.text("#chosen") == "LED" and pane.shows(bottom_pad, LIT), "a click does not light up the net")
        page.press(Keys.ESCAPE, "1")
        page.click("#layers summary")
        page.click("#switches label", "^copper-1$")
        page.click("#layers summary")
        expect(not pane.shows(top_pad, GOLD), "copper that is switched off is drawn")
        whole = pane.camera()
        page.press("n")
        expect("short" in page.text("#chosen") and pane.camera()[1][0] < whole[1][0] / 2, "the short is not shown")
        page.press("0")
        left, top, width, height = pane.box()
        middle = round(left + width / 2), round(top + height / 2)
        page.drag(middle, 100)
        expect(abs(whole[0][0] - pane.camera()[0][0] - 100 * whole[1][0]) < 0.05, "dragging does not pan")
        pane.canvas.send_keys(Keys.ARROW_RIGHT)
        expect(abs(whole[0][0] - pane.camera()[0][0] - 40 * whole[1][0]) < 0.05, "the arrow keys do not pan")
        before = pane.pixel((113, -110))
        page.wheel((left + before[0], top + before[1]), -300)
        after, is_zoomed = pane.pixel((113, -110)), pane.camera()[1][0] < whole[1][0] / 1.5
        expect(is_zoomed and abs(after[0] - before[0]) + abs(after[1] - before[1]) < 8, "the wheel zooms elsewhere")
    return "sides, switches, picking, a finding, drag, keys and wheel"


def comparison(browser: str, size: Size) -> str:
    folder, old_edge, new_edge, moved = scratch(), (123.45, -105.9), (125.1, -105.55), (C4[0] + 3, C4[1] + 1)
    old = regulator(more=chip("C4", "1u", "C_0805", "B", C4), folder=folder / "rev-a")
    edits = ("(at 124 106.5 -90)", "(at 124.6 106.5 -90)"), ('"1k"', '"2k2"'), ("(thickness 1.6)", "(thickness 1)")
    new = regulator(*edits, more=chip("C4", "1u", "C_0805", "B", moved), folder=folder / "rev-b")
    fabgen("diff", old, new, "-o", folder, codes=(1,))
    with opened(browser, folder / "diff.html", size) as page:
        page.photograph("diff")
        names = page.text("#subject strong")
        expect(names == "rev-a/regulator.kicad_pcb (A) → rev-b/regulator.kicad_pcb (A)", f"the files are {names}")
        expect(page.all("tr", "^order\\s+bare boards\\s+thickness 1.600 mm → 1.000 mm"), "no word of bare boards")
        page.open_tab("Components")
        page.choose("^C4$")
        page.photograph("moved")
        (pane,) = page.panes
        expect(pane.caption() == "Overlay, from the bottom: copper-2", f"C4 is shown on {pane.caption()}")
        outlines = has_edge(pane, (C4[0], C4[1] + 0.625), OLD), has_edge(pane, (moved[0], moved[1] + 0.625), NEW)
        expect(all(outlines) and require_clear_labels(page) == 2, "C4 lacks its old or its new outline")
        page.open_tab("Parts to buy")
        rows = [re.sub(r"\s+", " ", row.text) for row in page.all("h2, tbody tr")]
        expect(rows == ["To buy", "1 2k2 R_0805 R1", "Left over", "1 1k R_0805 R1"], f"the parts are {rows}")
        page.open_tab("Artwork")
        for row in range(len(page.all("tbody tr"))):
            page.click("#next")
            layer = page.one("tr[aria-current] td").text
            side = "bottom" if layer in ("copper-2", "mask-bottom", "paste-bottom") else "top"
            expect(pane.caption() == f"Overlay, from the {side}: {layer}", f"row {row} of {layer}: {pane.caption()}")
        page.choose("^copper-1$")
        expect(pane.shows(old_edge, REMOVED, 1) and pane.shows(new_edge, ADDED), "the overlay has the wrong colours")
        for key, covered, bare in (("2", old_edge, new_edge), ("3", new_edge, old_edge)):
            page.press(key)
            copper = (229, 83, 61)
            expect(pane.shows(covered, copper) and not pane.shows(bare, copper), f"view {key} is the wrong design")
    return "names, bare boards, outlines, parts to buy, and each row on its side and layer"


def pages_of(pdf: Path) -> list[str]:
    return common.run("pdftotext", "-layout", pdf, "-").stdout.split("\f")[:-1]


def printed_boards(pdf: Path) -> list[float]:
    """Width over height of each green board on the first page."""
    common.run("pdftoppm", "-png", "-r", "100", "-singlefile", pdf, pdf.with_suffix(""))
    red, green, _ = Image.open(pdf.with_suffix(".png")).convert("RGB").split()
    ink = ImageChops.subtract(green, red).point(lambda level: 255 * (level > 20))

    def runs(image: Image.Image, axis: int) -> list[tuple[int, int]]:
        marks = itertools.groupby(enumerate(image.getprojection()[axis]), key=lambda mark: mark[1])
        spans = ([place for place, _ in span] for is_inked, span in marks if is_inked)
        return [(span[0], span[-1] + 1) for span in spans if len(span) > 60]

    bands = [(ink.crop((0, top, ink.width, bottom)), bottom - top) for top, bottom in runs(ink, 1)]
    return [(right - left) / height for band, height in bands for left, right in runs(band, 0)]


def printing(name: str, browser: str, size: Size) -> str:
    report = boards.bench() if name == "bench" else common.build(common.kicad_board(name), codes=(0, 1)) / "report.html"
    with opened(browser, report, size) as page:
        width, height = (float(number) for number in re.findall(r"[\d.]+", page.one("tr", "^Size").text))
        pdf = page.pdf(f"{name}-short")
        short, ratios = len(pages_of(pdf)), printed_boards(pdf)
        expect(short <= 4 and "Centre X" not in "".join(pages_of(pdf)), f"unasked, {short} pages are printed")
        is_true = len(ratios) == 2 and all(abs(ratio / (width / height) - 1) < 0.02 for ratio in ratios)
        expect(is_true, f"a board of {width} by {height} mm is printed in the ratios {ratios}")
        page.click("#print summary")
        for title in ("Assembly", "Placement", "Stencil changes", "Test program", "Test coverage"):
            page.click("#in-full label", f"^{title}")
        pdf = page.pdf(f"{name}-full")
        text, count = "".join(pages_of(pdf)), len(pages_of(pdf))
        for row in common.rows(report.with_name("assembly") / "placement.csv"):
            y, center = (f"{float(row[column]):.3f}" for column in ("y_mm", "center_y_mm"))
            line = rf"{re.escape(row['ref'])} .* {y[:-1]}\d +{row['rotation_deg']}(\.0)? +{row['side']} .* {center[:-1]}\d\n"
            expect(re.search(line, text), f"the print lacks a column of {row}")
        # Both browsers would rather shrink a table that is too wide than cut it.
        words = common.run("pdftotext", "-bbox", pdf, "-").stdout
        heights = re.findall(r'yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">Qty<', words)
        expect(heights and all(float(low) - float(high) > 7 for high, low in heights), "the tables are shrunk")
        for last in ("Foil", "Guards" if "Guards" in page.text("#panels") else "Measure", "Opens"):
            expect(last in text, f"the print lacks the column {last}")
        expect(len(page.all("[role=tabpanel]")) == 1, "printing has changed the page")
    return f"{short} pages, or {count} with five tabs in full; both sides within 2 % of their proportions"
