"""Drawings that stand for the photographs of the laboratory's example: `python -m tools.simulate.laboratory`."""

from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).parents[2] / "params" / "aerospace-accelerated" / "laboratory"
SIZE = (720, 300)


def unit_on_the_shaker() -> Image.Image:
    picture = Image.new("L", SIZE, 235)
    pen = ImageDraw.Draw(picture)
    pen.rectangle((270, 235, 450, 299), fill=110)
    pen.rectangle((130, 210, 590, 235), fill=150, outline=40, width=2)
    pen.rounded_rectangle((220, 60, 500, 210), 10, fill=70, outline=20, width=2)
    for left in range(245, 380, 18):
        pen.line((left, 80, left, 190), fill=130, width=4)
    for top in (85, 145):
        pen.ellipse((425, top, 465, top + 40), fill=200, outline=20, width=3)
    return picture


def cracked_joint() -> Image.Image:
    picture = Image.new("L", SIZE, 90)
    pen = ImageDraw.Draw(picture)
    for centre in (150, 360, 570):
        pen.rectangle((centre - 12, 150, centre + 12, 299), fill=140)
        pen.ellipse((centre - 70, 70, centre + 70, 210), fill=205, outline=50, width=3)
        pen.ellipse((centre - 18, 122, centre + 18, 158), fill=120)
    pen.arc((320, 100, 400, 180), 160, 80, fill=10, width=5)
    return picture


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    unit_on_the_shaker().save(FOLDER / "object.png", optimize=True)
    cracked_joint().save(FOLDER / "failure.png", optimize=True)


if __name__ == "__main__":
    main()
