"""report.html and diff.html in Chromium and Firefox, on a desktop and a phone. Run by report.py."""

from collections.abc import Callable, Iterator
from functools import partial

import common
import report_bench as bench
import report_rows as rows
from browser import BROWSERS, DESKTOP, SIDEWAYS, UPRIGHT, opened
from common import Case, expect
from PIL import Image, ImageChops, ImageFilter


def against_gerbv(name: str) -> str:
    """The page's top copper and legend, each alone, against gerbv's picture of the written file."""
    package, worst = common.build(common.kicad_board(name), "--only", "fab", codes=(0, 1)), 0.0
    with opened("chromium", package / "report.html", (2400, 1500)) as page:
        page.press("3")
        page.click("#layers summary")
        for layer, function in (("copper-1", "Copper,L1,"), ("legend-top", "Legend,Top")):
            for switch in page.all("#switches label"):
                if switch.find_element("tag name", "input").is_selected() != (switch.text == layer):
                    switch.click()
            page.settle()
            ours, (corner, step) = page.panes[0].picture().getchannel("A"), page.panes[0].camera()
            # The readout is too coarse for the scale; its error would add up across the canvas.
            camera = page.run("return page.viewer.panes[0].camera")
            scale = camera["scale"]
            far, dpi = (
                (camera["x"] - camera["width"] / 2 / scale, camera["y"] - camera["height"] / 2 / scale),
                25_400 * scale,
            )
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
    with opened("chromium", report) as page:
        page.press("3")
        page.click("#layers summary")
        for number in range(2, 12):
            page.one("#switches label", f"^copper-{number}$").click()
        frames = page.driver.execute_async_script("""const done = arguments[0], [pane] = page.viewer.panes;
            (async () => {
                const times = [];
                for (let frame = 0; frame < 60; frame++) {
                    await new Promise(requestAnimationFrame);
                    const start = performance.now();
                    pane.pan(2, 1);
                    pane.draw();
                    times.push(performance.now() - start);
                }
                done(times.sort((a, b) => a - b));
            })();""")
        page.settle()
        expect(page.panes[0].picture().getbbox(), "the picture is blank")
    return f"{report.stat().st_size / 1e6:.1f} MB; a frame of a drag takes {frames[30]:.1f} ms of script (median)"


def cases() -> Iterator[Case]:
    """Each behaviour in both browsers at every size. The quick selection has each once, in the setting named here."""
    behaviours: list[tuple[str, Callable[[str, bench.Size], str], str, bench.Size]] = [
        ("lines-and-parts", bench.lines_and_parts, "firefox", DESKTOP),
        ("ticks", bench.ticks, "chromium", UPRIGHT),
        ("variants-and-panels", bench.variants_and_panels, "chromium", DESKTOP),
        ("large-panel", bench.large_panel, "chromium", DESKTOP),
        ("own-things", rows.own_things, "chromium", SIDEWAYS),
        ("luna", rows.luna, "chromium", UPRIGHT),
        ("small-screens", rows.small_screens, "firefox", SIDEWAYS),
        ("picture-and-moves", rows.picture_and_moves, "chromium", DESKTOP),
        ("comparison", rows.comparison, "firefox", DESKTOP),
        ("printing", partial(rows.printing, "bench"), "firefox", DESKTOP),
    ]
    for browser in BROWSERS:
        for size in (DESKTOP, UPRIGHT, SIDEWAYS):
            for name, behaviour, *quick in behaviours:
                yield Case(
                    f"page {name} {browser} {size[0]}", partial(behaviour, browser, size), quick == [browser, size]
                )
        yield Case(f"page long-print {browser}", partial(rows.printing, "demo-vme-wren", browser, DESKTOP))
    for name in ("demo-StickHub", "v8-touchwheel-sao", "demo-video"):
        yield Case(f"page against-gerbv {name}", partial(against_gerbv, name), name == "demo-StickHub")
    yield Case("page twelve-layers", twelve_layers)
