"""Records the README's animation from the lecture in a fresh `ksp course -o course.html`.

Run `python -m docs.record_animation` in the project's folder, with the development requirements.
"""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageChops
from playwright.sync_api import Page, sync_playwright

from ksp_core.course.chapters import build_course
from ksp_core.course.page import course_html
from tests.browser.driving import launch

CHAPTER, SLIDES = 4, 9
FRAME_MS, MOTION_MS, READING_MS = 100, 1500, 2200
#: With fewer, the board's pale cells merge with the paper.
COLORS = 96


def record(page: Page) -> list[tuple[Image.Image, int]]:
    """Each picture that differs from the one before, with its time. The page's clock is ours."""
    frames: list[tuple[Image.Image, int]] = []
    for _ in range(SLIDES):
        page.keyboard.press("PageDown")
        if page.locator(".lecture[data-kind=words]").count():
            continue
        for _ in range(MOTION_MS // FRAME_MS):
            page.clock.run_for(FRAME_MS)
            frame = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            if not frames or ImageChops.difference(frame, frames[-1][0]).getbbox():
                frames.append((frame, FRAME_MS))
        frames[-1] = (frames[-1][0], READING_MS)
    return frames


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        file = Path(folder) / "course.html"
        file.write_text(course_html(build_course()), "utf-8")
        page = launch(playwright).new_page(viewport={"width": 860, "height": 440})
        page.clock.install(time=0)
        page.goto(f"{file.as_uri()}#{CHAPTER}")
        page.get_by_role("button", name="Present").click()
        page.add_style_tag(content=".lecture > header, .legend { display: none !important; }")
        page.clock.pause_at(3600)
        frames = record(page)
    first, *rest = (frame.quantize(COLORS, Image.Quantize.FASTOCTREE) for frame, _ in frames)
    times = [time for _, time in frames]
    target = Path(__file__).with_name("course.gif")
    first.save(target, save_all=True, append_images=rest, duration=times, loop=0, optimize=True)
    print(f"Wrote {target.name}: {len(frames)} frames, {target.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
