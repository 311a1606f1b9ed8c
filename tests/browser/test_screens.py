"""Every page on a phone, a tablet, a projector and a large screen."""

import pytest
from playwright.sync_api import expect

from ksp_core.ui.shell import PAGES
from tests.browser.driving import illegible

PHONE = {"width": 390, "height": 844}
SCREENS = [(1920, 1080), (1366, 768), (1024, 768), (390, 844)]
WITHOUT_PLAYER = ("Compare", "Learn")

# Looks into shadow trees and charts too. A label kept for screen readers is one pixel wide.
_FAULTS = """() => {
  const faults = new Set();
  const look = (root) => {
    for (const element of root.querySelectorAll("*")) {
      if (element.shadowRoot) look(element.shadowRoot);
      const box = element.getBoundingClientRect();
      const seen = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
      if (!seen || box.width <= 1 || element.closest(".katex-mathml")) continue;
      const style = getComputedStyle(element);
      const name = `${element.dataset.testid ?? element.className?.baseVal ?? element.className}`;
      const text = [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE)
        .map((node) => node.data.replaceAll("\\u200b", "").trim()).join("").slice(0, 30);
      const { a, b } = element.getScreenCTM?.() ?? { a: 1, b: 0 };
      const px = parseFloat(style.fontSize) * Math.hypot(a, b);
      if (text && px < 11.95) faults.add(`${px} px: ${text}`);
      const edge = element.ownerSVGElement?.getBoundingClientRect().right ?? innerWidth;
      if (text && box.right > Math.min(edge, innerWidth) + 1) faults.add(`cut off: ${text}`);
      const scrolls = /auto|scroll/.test(style.overflowX);
      if (scrolls && element.scrollWidth > element.clientWidth + 1) faults.add(`scrolls: ${name}`);
    }
  };
  look(document);
  if (document.documentElement.scrollWidth > innerWidth) faults.add("the page scrolls");
  return [...faults];
}"""


def faults_of(visitor):
    """Charts and pictures follow a new size a moment later, so only a lasting fault counts."""
    for _ in range(10):
        visitor.page.wait_for_timeout(200)
        if not (faults := visitor.page.evaluate(_FAULTS)):
            break
    return faults


def first_screen_faults(visitor):
    screen, pictures = visitor.page.viewport_size, visitor.pictures()
    caption = visitor.page.locator(".ksp-player .caption").first.bounding_box()
    faults = [fault for picture in pictures for fault in illegible(picture)]
    if caption["y"] > screen["height"] / 3:
        faults.append(f"the caption starts at {caption['y']}")
    if screen == PHONE and len(pictures) != 1:
        faults.append(f"{len(pictures)} pictures")
    lowest = max(picture["box"]["bottom"] for picture in pictures)
    return faults + [f"the picture ends at {lowest}"] * (lowest > screen["height"])


def test_every_page_fits_every_screen(new_visitor):
    visitor, faults = new_visitor(reduced_motion="reduce").open(), {}
    for title in PAGES:
        visitor.go_to(title)
        for width, height in SCREENS:
            visitor.page.set_viewport_size({"width": width, "height": height})
            found = faults_of(visitor)
            if title not in WITHOUT_PLAYER:
                found += first_screen_faults(visitor)
            if found:
                faults[title, width] = found
    assert not faults, str(faults)


@pytest.fixture
def phone(new_visitor):
    return new_visitor(viewport=PHONE, has_touch=True, is_mobile=True).open()


def test_a_phone_folds_the_pages_and_the_options_away_and_its_menus_and_tabs_fit(phone):
    page, faults = phone.page, {}
    expect(page.get_by_role("link", name="Practice")).to_be_hidden()
    expect(page.get_by_role("button", name="Export")).to_be_hidden()
    page.get_by_text("Options", exact=True).tap()
    for menu in ("Open or generate", "Fürer–Yu LI", "Export", "Share"):
        page.get_by_role("button", name=menu).tap()
        phone.settle()
        expect(page.get_by_test_id("stPopoverBody")).to_be_visible()
        faults[menu] = faults_of(phone)
        page.keyboard.press("Escape")
    for title in ("Instance", "Compare"):
        phone.go_to(title)
        expect(page.get_by_role("link", name="Practice")).to_be_hidden()
        for tab in page.get_by_test_id("stTabs").get_by_role("tab").all()[1:]:
            tab.tap()
            phone.settle()
            faults[tab.inner_text()] = faults_of(phone)
    phone.go_to("Analysis")
    if (options := page.locator(".options:not([open]) summary")).count():
        options.tap()
    for view in page.locator("[class*=st-key-analysis_view] button").all()[1:]:
        view.tap()
        phone.settle()
        faults[view.inner_text()] = faults_of(phone)
    assert {"Ledger", "Known ratios", "Text"} <= faults.keys()
    assert not any(faults.values()), str(faults)
