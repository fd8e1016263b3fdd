"""Pages in headless Chromium, and the checks that every page must pass."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

WIDTHS = {1400: 900, 390: 844}  # a desktop and a phone, with their heights
MODEL = "((name) => Bokeh.documents.map((own) => own.get_model_by_name(name)).find(Boolean))"

# Each line of text, control and pin that can be seen, and those of them that meet or stick out.
_CLASHES = """() => {
    const boxes = [], clashes = [];
    const add = (owner, name, box) => {
        let {left, top, right, bottom} = box;
        for (let outer = owner; outer; outer = outer.parentElement) {
            if (getComputedStyle(outer).overflowY == "visible") continue;
            const frame = outer.getBoundingClientRect();
            if (outer.id == "panel" && right > frame.right) clashes.push(`${name} sticks out`);
            [left, right] = [Math.max(left, frame.left), Math.min(right, frame.right)];
            [top, bottom] = [Math.max(top, frame.top), Math.min(bottom, frame.bottom)];
        }
        if (left < right && top < bottom) boxes.push({owner, name, left, top, right, bottom});
    };
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const {currentNode: text} = texts, owner = text.parentElement, range = new Range();
        range.selectNode(text);
        if (!text.data.trim() || !owner.checkVisibility()) continue;
        for (const box of range.getClientRects()) add(owner, text.data, box);
    }
    for (const one of document.querySelectorAll("#map, #chart, .badge, .name, #controls, input")) {
        if (one.checkVisibility()) add(one, one.id || one.className, one.getBoundingClientRect());
    }
    boxes.forEach((a, i) => {
        if (a.left < 0 || a.right > innerWidth) clashes.push(`${a.name} sticks out`);
        for (const b of boxes.slice(0, i)) {
            const wide = Math.min(a.right, b.right) - Math.max(a.left, b.left);
            const high = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
            const isNested = a.owner.contains(b.owner) || b.owner.contains(a.owner);
            if (wide > 1 && high > 1 && !isNested) clashes.push(`${a.name} meets ${b.name}`);
        }
    });
    return clashes;
}"""

_SETTLE = """async () => {
    for (let still = 0; still < 10; ) {
        const before = scrollY;
        await new Promise(requestAnimationFrame);
        still = scrollY == before ? still + 1 : 0;
    }
}"""


@contextmanager
def chromium():
    if (path := shutil.which("chromium")) is None:
        pytest.skip("pages are tested in Chromium, which is not installed")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)


@contextmanager
def opener(browser):
    """Gives a function that opens a file. Any error fails, and so does any other request."""
    contexts, faults = [], []

    def open_file(path, width=1400, server=None):
        size = {"width": width, "height": WIDTHS[width]}
        contexts.append(browser.new_context(viewport=size, has_touch=width < 900))
        page, allowed = contexts[-1].new_page(), ("data:", path.as_uri(), *filter(None, [server]))

        def check(route):
            if route.request.url.startswith(allowed):
                return route.continue_()
            faults.append(route.request.url)
            return route.abort()

        page.route("**/*", check)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]", state="attached")
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert not faults, faults


def settle(page):
    """Wait until the page has followed a change, and has not scrolled for some frames."""
    page.evaluate(_SETTLE)


def clashes(page):
    return page.evaluate(_CLASHES)


def source(page, name, column):
    return page.evaluate(f"Array.from({MODEL}({name!r}).data.{column})")


def _view(page):
    """The map's ranges in x and y, and its box in the window."""
    ranges = (
        page.evaluate(f"['start', 'end'].map((end) => {MODEL}('plan').{axis}_range[end])")
        for axis in "xy"
    )
    return *ranges, page.locator("#plan").bounding_box()


def pixel_size(page):
    """The width and the height of a pixel on the map."""
    (left, right), (bottom, top), box = _view(page)
    return (right - left) / box["width"], (top - bottom) / box["height"]


def on_screen(page, x, y):
    """From a point of the map to one of the window."""
    (left, right), (bottom, top), box = _view(page)
    across, down = (x - left) / (right - left), (top - y) / (top - bottom)
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def dot(page, label):
    i = next(i for i, own in enumerate(source(page, "dots", "label")) if label in own)
    return on_screen(page, *(source(page, "dots", axis)[i] for axis in "xy"))


def tip_at(page, x, y):
    page.mouse.move(x, y, steps=2)
    return page.locator("#tip:visible > div").all_inner_texts()


def rows(page, table="#tables > table"):
    script = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText))"
    return page.locator(table).first.locator("tbody tr").evaluate_all(script)
