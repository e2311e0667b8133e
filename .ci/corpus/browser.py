"""A page in real Chromium or Firefox, used as a person would use it.

What it knows of the picture comes from outside the page's script: the coordinates shown under the pointer, the
canvas's pixels, and the text that is drawn on it. With SCREENSHOTS set to a folder, pictures of the pages are kept.
"""

import atexit
import base64
import io
import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from common import Failure, expect, scratch
from PIL import Image
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.common.print_page_options import PrintOptions
from selenium.webdriver.remote.webdriver import WebDriver
from selenium.webdriver.remote.webelement import WebElement

BROWSERS = ("chromium", "firefox")
DESKTOP, UPRIGHT, SIDEWAYS = (1280, 800), (390, 720), (844, 340)
# Seconds; only a page that hangs comes near it.
PATIENCE = 120
QUIET_CHROMIUM = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
# Runs before the page's own script, and notes its faults and the labels of each canvas's last frame.
SPY = """() => {
    window.faults = [];
    addEventListener("error", (event) => faults.push(event.message));
    addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
    addEventListener("securitypolicyviolation", (event) => faults.push("asks for " + event.blockedURI));
    const pen = CanvasRenderingContext2D.prototype;
    const { fillText, resetTransform } = pen;
    pen.resetTransform = function () { this.canvas.labels = []; resetTransform.call(this); };
    pen.fillText = function (text, x, y) {
        const { a, e, f } = this.getTransform();
        const size = [this.measureText(text).width, 11];
        this.canvas.labels?.push([text, e, f, ...(Math.abs(a) < 0.5 ? size.reverse() : size)]);
        fillText.call(this, text, x, y);
    };
}"""
Point = tuple[float, float]
Color = tuple[int, int, int]


class Label(NamedTuple):
    text: str
    x: float
    y: float
    width: float
    height: float


@cache
def downloads() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="fabgen-downloads-"))
    atexit.register(shutil.rmtree, folder)
    return folder


def program(*names: str) -> str:
    for name in names:
        if found := shutil.which(name):
            return found
    raise Failure(f"{names[0]} is not on the PATH")


@cache
def started(name: str) -> WebDriver:
    """One browser serves all cases."""
    driver: WebDriver
    if name == "firefox":
        firefox = webdriver.FirefoxOptions()
        firefox.unhandled_prompt_behavior = "accept"
        firefox.binary_location, firefox.enable_bidi = program("firefox-esr", "firefox"), True
        firefox.add_argument("-headless")
        firefox.set_preference("browser.download.folderList", 2)
        firefox.set_preference("browser.download.dir", str(downloads()))
        firefox.set_preference("browser.download.alwaysOpenPanel", False)
        driver = webdriver.Firefox(firefox, webdriver.FirefoxService(program("geckodriver")))
    else:
        chromium = webdriver.ChromeOptions()
        chromium.unhandled_prompt_behavior = "accept"
        chromium.binary_location, chromium.enable_bidi = program("chromium"), True
        for flag in (*QUIET_CHROMIUM.split(), "--disable-component-update", "--disable-sync"):
            chromium.add_argument(flag)
        if os.geteuid() == 0:
            chromium.add_argument("--no-sandbox")
        chromium.add_experimental_option("prefs", {"download.default_directory": str(downloads())})
        driver = webdriver.Chrome(chromium, webdriver.ChromeService(program("chromedriver")))
    atexit.register(driver.quit)
    driver.set_script_timeout(PATIENCE)
    driver.script.add_preload_script(SPY)
    return driver


def wait_for(what: str, condition: Callable[[], object]) -> None:
    end = time.monotonic() + PATIENCE
    while not condition():
        expect(time.monotonic() < end, f"waited in vain for {what}")
        time.sleep(0.02)


class Pane:
    """One canvas."""

    def __init__(self, page: "Page", name: str) -> None:
        self.page, self.canvas = page, page.find(name)

    def box(self) -> tuple[float, float, float, float]:
        left, top, width, height = self.page.box(self.canvas)
        return left, top, width, height

    def caption(self) -> str:
        return str(self.canvas.find_element(By.XPATH, "../figcaption").get_attribute("textContent"))

    def camera(self) -> tuple[Point, Point]:
        """The millimetres at the canvas's upper left corner, and per pixel."""
        left, top, width, height = self.box()
        pixels, read = [(int(left + width) - 8, int(top) + 8), (int(left) + 8, int(top + height) - 8)], []
        for x, y in pixels:
            self.page.point(x, y)
            read.append([float(number) for number in re.findall(r"-?\d+\.\d+", self.page.text("#pointer"))])
        across, down = ((read[1][axis] - read[0][axis]) / (pixels[1][axis] - pixels[0][axis]) for axis in (0, 1))
        return (read[0][0] - (pixels[0][0] - left) * across, read[0][1] - (pixels[0][1] - top) * down), (across, down)

    def pixel(self, at: Point) -> Point:
        corner, step = self.camera()
        return (at[0] - corner[0]) / step[0], (at[1] - corner[1]) / step[1]

    def picture(self) -> Image.Image:
        url = self.page.run("return arguments[0].toDataURL()", self.canvas)
        return Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGBA")

    def shows(self, at: Point, color: Color, reach: int = 0, tolerance: int = 2) -> bool:
        """Whether a pixel within `reach` of a point of the board has that colour."""
        x, y = (int(number) for number in self.pixel(at))
        patch = self.picture().crop((x - reach, y - reach, x + reach + 1, y + reach + 1)).tobytes()
        pixels = (patch[start : start + 4] for start in range(0, len(patch), 4))
        return any(all(abs(a - b) <= tolerance for a, b in zip(pixel, (*color, 255), strict=True)) for pixel in pixels)

    def labels(self) -> list[Label]:
        return [Label(*label) for label in self.page.run("return arguments[0].labels", self.canvas)]

    def tap(self, at: Point) -> None:
        (left, top, _, _), (x, y) = self.box(), self.pixel(at)
        self.page.tap_at(left + x, top + y)


class Page:
    def __init__(self, driver: WebDriver, size: tuple[int, int]) -> None:
        self.driver, self.size = driver, size

    def run(self, script: str, *arguments: object) -> Any:
        return self.driver.execute_script(script, *arguments)

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector: str, text: str = "") -> list[WebElement]:
        """Those that are displayed, and whose text matches the pattern."""
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter((one) => one.checkVisibility() && new RegExp(arguments[1]).test(one.innerText.trim()))"""
        return list(self.run(script, selector, text))

    def one(self, selector: str, text: str = "") -> WebElement:
        found = self.all(selector, text)
        expect(found, f"the page shows no {selector} with {text!r}")
        return found[0]

    def text(self, selector: str) -> str:
        return str(self.find(selector).get_attribute("textContent"))

    def box(self, element: WebElement) -> list[float]:
        script = "const { x, y, width, height } = arguments[0].getBoundingClientRect(); return [x, y, width, height]"
        return list(self.run(script, element))

    @property
    def panes(self) -> list[Pane]:
        return [Pane(self, name) for name in ("#board", "#underside") if self.all(name)]

    def settle(self) -> None:
        frames = "const done = arguments[0]; requestAnimationFrame(() => requestAnimationFrame(() => done()))"
        for _ in range(2):
            self.driver.execute_async_script(frames)
            wait_for("the picture", lambda: not self.all("canvas:not([aria-busy=false])"))

    def point(self, x: float, y: float) -> None:
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(round(x), round(y))
        actions.perform()

    def tap_at(self, x: float, y: float) -> None:
        """With a finger on a small screen, and with the mouse on a large one."""
        kind = "mouse" if self.size == DESKTOP else "touch"
        actions = ActionBuilder(self.driver, mouse=PointerInput(kind, kind), duration=0)
        actions.pointer_action.move_to_location(round(x), round(y)).pointer_down().pointer_up()
        actions.perform()
        self.settle()

    def drag(self, start: Point, right: int) -> None:
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(*start).pointer_down().move_by(right, 0).pointer_up()
        actions.perform()
        self.settle()

    def wheel(self, at: Point, down: int) -> None:
        ActionChains(self.driver).scroll_from_origin(ScrollOrigin.from_viewport(*map(round, at)), 0, down).perform()
        self.settle()

    def click(self, selector: str, text: str = "") -> None:
        """Fails if something covers it."""
        element = self.one(selector, text)
        self.run("arguments[0].scrollIntoView({ block: 'center', inline: 'nearest' })", element)
        element.click()
        self.settle()

    def open_tab(self, title: str) -> None:
        self.click("[role=tab]", f"^{title}( \\d+)?$")

    def choose(self, text: str) -> None:
        """The row that has a cell of this pattern."""
        self.click("tr[tabindex] td", text)

    def press(self, *keys: str) -> None:
        ActionChains(self.driver).send_keys(*keys).perform()
        self.settle()

    def is_uncovered(self, element: WebElement) -> bool:
        """Its upper left part is in the window, and a finger there would touch it."""
        script = """const { x, y, height } = arguments[0].getBoundingClientRect();
            return arguments[0].contains(document.elementFromPoint(Math.max(x, 0) + 9, y + Math.min(height / 2, 9)))"""
        return bool(self.run(script, element))

    def reload(self) -> None:
        self.require_no_fault()
        self.driver.refresh()
        self.settle()

    def pdf(self, name: str) -> Path:
        file = scratch() / "page.pdf"
        if isinstance(self.driver, webdriver.Chrome):
            # Its driver gives a print ten seconds, which a long one on a busy machine exceeds.
            data = self.driver.execute_cdp_cmd("Page.printToPDF", {"paperWidth": 8.27, "paperHeight": 11.69})["data"]
        else:
            options = PrintOptions()
            options.set_page_size(PrintOptions.A4)
            data = self.driver.print_page(options)
        file.write_bytes(base64.b64decode(data))
        if folder := os.environ.get("SCREENSHOTS"):
            shutil.copyfile(file, Path(folder) / f"{name}-{self.driver.name}.pdf")
        return file

    def photograph(self, name: str) -> None:
        if folder := os.environ.get("SCREENSHOTS"):
            self.driver.save_screenshot(Path(folder) / f"{name}-{self.size[0]}-{self.driver.name}.png")

    def require_no_fault(self) -> None:
        """The page's content policy refuses every request, and each refusal is a fault."""
        faults = self.run("return faults")
        expect(not faults, f"the page is at fault: {faults}")


@contextmanager
def opened(browser: str, file: Path, size: tuple[int, int] = DESKTOP) -> Iterator[Page]:
    driver = started(browser)
    driver.get("about:blank")
    viewport = {"width": size[0], "height": size[1]}
    driver.browsing_context.set_viewport(context=driver.current_window_handle, viewport=viewport)
    driver.get(file.as_uri())
    page = Page(driver, size)
    page.settle()
    try:
        yield page
        page.require_no_fault()
    except Failure:
        page.photograph("failure")
        raise
    finally:
        page.run("localStorage.clear()")
