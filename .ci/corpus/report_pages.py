"""report.html and diff.html in real Chromium, used as a person would use them. Run by report.py."""

import base64
import io
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import common
from common import Case, expect, fabgen, scratch
from PIL import Image, ImageChops, ImageFilter
from playwright.sync_api import Page, sync_playwright

REGULATOR = (common.ROOT / "examples/regulator.kicad_pcb").read_text()
HOSTILE = "<script>document.title=1</script><img src=x>"
BRIDGE = '(segment (start 106 107.46) (end 106 112.54) (width 0.4) (layer "F.Cu") (net 2)) (gr_text'
GOLD, LIT, ADDED, REMOVED = (226, 189, 95), (255, 243, 107), (92, 255, 176), (255, 64, 64)
Point = tuple[float, float]


class Viewer:
    """Knows the camera only from the coordinates that the page shows under the pointer."""

    def __init__(self, page: Page) -> None:
        self.page = page

    def settle(self) -> None:
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        self.page.wait_for_selector("#board[aria-busy=false]")

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def status(self, text: str) -> None:
        self.page.locator("#chosen", has_text=text).wait_for()
        self.settle()

    def box(self) -> tuple[float, float, float, float]:
        box = self.page.locator("#board").bounding_box()
        assert box
        return box["x"], box["y"], box["width"], box["height"]

    def camera(self) -> tuple[Point, Point]:
        """The millimetres at the canvas's upper left corner, and per pixel."""
        left, top, width, _ = self.box()
        read = []
        for x, y in ((int(width) - 120, 80), (int(width) - 20, 180)):
            self.page.mouse.move(left + x, round(top) + y)
            read.append(
                [float(number) for number in re.findall(r"-?\d+\.\d+", self.page.text_content("#pointer") or "")]
            )
        step = (read[1][0] - read[0][0]) / 100, (read[1][1] - read[0][1]) / 100
        return (read[0][0] - (int(width) - 120) * step[0], read[0][1] - 80 * step[1]), step

    def pixel(self, at: Point) -> Point:
        corner, step = self.camera()
        return (at[0] - corner[0]) / step[0], (at[1] - corner[1]) / step[1]

    def picture(self) -> Image.Image:
        url = self.page.evaluate("document.getElementById('board').toDataURL()")
        return Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))

    def shows(self, at: Point, color: tuple[int, int, int]) -> bool:
        x, y = self.pixel(at)
        return self.picture().getpixel((int(x), int(y))) == (*color, 255)

    def click(self, at: Point) -> None:
        (left, top, _, _), (x, y) = self.box(), self.pixel(at)
        self.page.mouse.click(left + x, top + y)


@contextmanager
def opened(file: Path, width: int = 1400, height: int = 850) -> Iterator[Viewer]:
    """Fails if the page logs an error or asks for anything but itself."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": width, "height": height}, offline=True)
        page.set_default_timeout(300_000)
        faults: list[str] = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: faults.append(message.text) if message.type == "error" else None)
        own = (file.as_uri(), "blob:", "data:")
        page.on("request", lambda request: None if request.url.startswith(own) else faults.append(request.url))
        page.goto(file.as_uri())
        viewer = Viewer(page)
        viewer.settle()
        yield viewer
        expect(not faults, f"the page is at fault: {faults}")


def regulator(*edits: tuple[str, str]) -> Path:
    text, file = REGULATOR, scratch() / "regulator.kicad_pcb"
    for before, after in edits:
        expect(before in text, f"the example has no {before}")
        text = text.replace(before, after)
    file.write_text(text)
    return file


def sides_and_nets() -> str:
    top_pad, bottom_pad = (124, -110.64), (127, -109)
    with opened(common.build(regulator(('4 "LED"', f'4 "{HOSTILE}"'))) / "report.html") as viewer:
        page = viewer.page
        expect(page.inner_text("h1").startswith("Passed") and "Passed" in page.title(), "the verdict is not Passed")
        expect(viewer.shows(top_pad, GOLD) and not viewer.shows(bottom_pad, GOLD), "the top shows the wrong pads")
        viewer.press("2")
        expect(viewer.shows(bottom_pad, GOLD) and not viewer.shows(top_pad, GOLD), "the bottom shows the wrong pads")
        expect(viewer.camera()[1][0] < 0, "the bottom is not mirrored")
        viewer.click(bottom_pad)
        viewer.status(HOSTILE)
        expect(viewer.shows(bottom_pad, LIT) and not viewer.shows((110, -116), LIT), "the wrong copper is lit")
        viewer.press("Escape", "1")
        page.get_by_label("copper-1", exact=True).uncheck()
        viewer.settle()
        expect(not viewer.shows(top_pad, GOLD), "copper that is switched off is drawn")
        page.get_by_label("copper-1", exact=True).check()
        page.get_by_role("tab", name="Nets").click()
        viewer.press("/", "v", "i", "n", "Enter")
        viewer.status("VIN")
        expect(viewer.shows((106.5, -107.46), LIT), "the net that was chosen by keyboard is not lit")
        expect(page.locator("img, body script").count() == 4, "a name became markup")
    return "sides, switches, picking, filter and a hostile name"


def finding_and_moves() -> str:
    report = common.build(regulator(("(gr_text", BRIDGE)), codes=(1,)) / "report.html"
    with opened(report) as viewer:
        page, whole = viewer.page, viewer.camera()
        expect(page.inner_text("h1").startswith("Rejected"), "the verdict is not Rejected")
        viewer.press("n")
        viewer.status("short")
        (left, top, width, _), (corner, step) = viewer.box(), viewer.camera()
        x = corner[0] + width / 2 * step[0]
        expect(step[0] < whole[1][0] / 3 and abs(x - 106) < 2, f"the finding zooms to X {x}")
        viewer.press("0")
        page.mouse.move(left + 400, top + 300)
        page.mouse.down()
        page.mouse.move(left + 500, top + 300, steps=4)
        page.mouse.up()
        dragged = viewer.camera()
        viewer.press("ArrowLeft")
        expect(abs(dragged[0][0] - viewer.camera()[0][0] - 60 * dragged[1][0]) < 0.05, "the arrow keys do not pan")
        viewer.press("0")
        expect(abs(viewer.camera()[0][0] - dragged[0][0] - 100 * dragged[1][0]) < 0.05, "dragging does not pan")
        before = viewer.pixel((115, -110))
        page.mouse.move(left + before[0], top + before[1])
        page.mouse.wheel(0, -300)
        viewer.settle()
        after = viewer.pixel((115, -110))
        zoomed = viewer.camera()[1][0] < dragged[1][0] / 2
        expect(
            zoomed and abs(after[0] - before[0]) + abs(after[1] - before[1]) < 8, "the wheel does not zoom on the spot"
        )
    with opened(report, 380, 700) as viewer:
        for tab in viewer.page.get_by_role("tab").all():
            tab.click()
            width = viewer.page.evaluate("document.documentElement.scrollWidth")
            expect(width <= 380, f"{tab.inner_text()} is {width} pixels wide in a window of 380")
    return "a finding, drag, keys, wheel and a narrow window"


def comparison() -> str:
    folder, old_edge, new_edge = scratch(), (123.45, -105.9), (125.1, -105.55)
    fabgen("diff", regulator(), regulator(("(at 124 106.5 -90)", "(at 124.6 106.5 -90)")), "-o", folder, codes=(1,))
    with opened(folder / "diff.html") as viewer:
        viewer.page.get_by_role("tab", name="Components").click()
        viewer.press("n")
        viewer.status("D1")
        expect(viewer.shows(old_edge, REMOVED) and viewer.shows(new_edge, ADDED), "the overlay has the wrong colours")
        copper = (229, 83, 61)
        for key, covered, bare in (("2", old_edge, new_edge), ("3", new_edge, old_edge)):
            viewer.press(key)
            expect(viewer.shows(covered, copper) and not viewer.shows(bare, copper), f"view {key} is the wrong design")
        for layer in ("copper-1", "mask-top", "paste-top", "legend-top"):
            while layer not in viewer.page.inner_text("#chosen"):
                before = viewer.page.inner_text("#chosen")
                viewer.press("n")
                expect("remake" not in before, f"stepping never comes to {layer}")
            expect(viewer.page.get_by_label(layer, exact=True).is_checked(), f"{layer} is not shown")
    return "overlay, old, new and stepping"


def against_gerbv(name: str) -> str:
    """The page's top copper and legend, each alone, against gerbv's picture of the written file."""
    package, worst = common.build(common.kicad_board(name), "--only", "fab", codes=(0, 1)), 0.0
    with opened(package / "report.html", 2400, 1500) as viewer:
        viewer.press("3")
        for layer, function in (("copper-1", "Copper,L1,"), ("legend-top", "Legend,Top")):
            for switch in viewer.page.locator("#switches label").all():
                switch.locator("input").set_checked(switch.inner_text() == layer)
            viewer.settle()
            ours, (corner, step) = viewer.picture().getchannel("A"), viewer.camera()
            # The readout is too coarse for the scale; its error would add up across the canvas.
            far = viewer.page.evaluate("page.viewer.toBoard([0, page.viewer.camera.height])")
            dpi = 25_400 * viewer.page.evaluate("page.viewer.camera.scale")
            expect(abs(far[0] / 1000 - corner[0]) < 1 and abs(25.4 / dpi / step[0] - 1) < 0.01, "the readout is off")
            file = next(file for file in (package / "fab").glob("*.gbr") if function in file.read_text()[:2000])
            window = f"--window_inch={ours.width / dpi:.6f}x{ours.height / dpi:.6f}"
            flags = [f"--origin={far[0] / 25_400:.6f};{far[1] / 25_400:.6f}", window, f"--dpi={dpi:.4f}", "--border=0"]
            common.run("gerbv", "-x", "png", "-a", *flags, "-f", "#ffffffff", "-o", package / "gerbv.png", file)
            theirs = Image.open(package / "gerbv.png").convert("L").crop((0, 0, *ours.size))
            worst = max(worst, unexplained(ours, theirs), unexplained(theirs, ours))
    expect(worst < 0.001, f"{worst:.2%} of a layer differs from gerbv's picture")
    return f"{worst:.3%} of a layer differs from gerbv's picture"


def unexplained(one: Image.Image, other: Image.Image) -> float:
    """The share of one picture's ink that has none of the other's within a pixel."""
    ink = one.point(lambda level: 255 * (level > 128))
    near = other.filter(ImageFilter.MaxFilter(3)).point(lambda level: 255 * (level > 32))
    expect(ink.histogram()[255] > 1000, "the picture is blank")
    return ImageChops.subtract(ink, near).histogram()[255] / ink.histogram()[255]


def twelve_layers() -> str:
    """The page draws a frame for each move of a drag while all layers are still being painted."""
    report = common.build(common.kicad_board("demo-vme-wren"), codes=(0, 1)) / "report.html"
    with opened(report) as viewer:
        viewer.press("3")
        for number in range(1, 13):
            viewer.page.get_by_label(f"copper-{number}", exact=True).check()
        frames = viewer.page.evaluate("""async () => {
            const times = [];
            for (let frame = 0; frame < 60; frame++) {
                await new Promise(requestAnimationFrame);
                const start = performance.now();
                page.viewer.pan(2, 1);
                page.viewer.draw();
                times.push(performance.now() - start);
            }
            return times.sort((a, b) => a - b);
        }""")
        viewer.settle()
        expect(viewer.picture().getbbox(), "the picture is blank")
    return f"{report.stat().st_size / 1e6:.1f} MB; a frame of a drag takes {frames[30]:.1f} ms of script (median)"


def cases() -> Iterator[Case]:
    yield Case("page sides-and-nets", sides_and_nets, quick=True)
    yield Case("page finding-and-moves", finding_and_moves, quick=True)
    yield Case("page comparison", comparison, quick=True)
    for name in ("demo-StickHub", "v8-touchwheel-sao", "demo-video"):
        yield Case(f"page against-gerbv {name}", partial(against_gerbv, name), name == "demo-StickHub")
    yield Case("page twelve-layers", twelve_layers)
