"""The example on shapes, with silhouettes that are drawn here."""

import xml.etree.ElementTree as xml

import numpy
import pytest
from skimage import draw, io

import shapes
import urted
from shapes_outline import read_mask, trace
from shapes_picture import UNMATCHED
from shapes_score import class_mates, read_classes
from shapes_skeleton import COMPARISON, describe

# A figure is a list of strokes: the start, the end, and the radius at each.
FIGURES = {
    "hand": [(-0.3j, 0j, 0.27, 0.27), (-0.3j, -0.62 - 0.05j, 0.1, 0.06)]
    + [(x + 0.1j, 2 * x + 0.75j - 0.5j * abs(x), 0.06, 0.05) for x in (-0.2, -0.06, 0.08, 0.22)],
    "person": [(0.35j, -0.15j, 0.14, 0.12), (0.5j, 0.62j, 0.05, 0.13)]
    + [(0.35j, side * 0.6 + 0.2j, 0.07, 0.04) for side in (-1, 1)]
    + [(-0.15j, side * 0.3 - 0.8j, 0.09, 0.05) for side in (-1, 1)],
    "fish": [(0.45, 0.15, 0.14, 0.25), (0.15, -0.5, 0.25, 0.05), (0.1j, -0.1 + 0.42j, 0.12, 0.02)]
    + [(-0.5, -0.75 + side * 0.25j, 0.07, 0.02) for side in (-1, 1)],
    "dog": [
        (-0.35, 0.3, 0.17, 0.19),
        (0.3, 0.5 + 0.3j, 0.12, 0.11),
        (-0.4, -0.7 + 0.3j, 0.05, 0.02),
    ]
    + [(x, 1.2 * x - 0.55j, 0.07, 0.04) for x in (-0.4, -0.2, 0.15, 0.35)]
    + [(0.5 + 0.3j, 0.75 + 0.25j, 0.11, 0.05)],
    "key": [(-0.5, -0.5, 0.28, 0.28), (-0.5, 0.75, 0.06, 0.06)]
    + [(x, x - 0.25j, 0.05, 0.05) for x in (0.45, 0.7)],
    "star": [(0, 0.8 * 1j ** (0.8 * arm), 0.22, 0.03) for arm in range(5)],
}
CHANGES = {
    "turned": {"turn": 2.0},
    "small": {"size": 90},
    "large": {"size": 700},
    "mirrored": {"mirror": True, "turn": 0.5},
    "bent": {"bend": 0.35, "turn": 4.0},
}


def silhouette(name, size=200, turn=0.0, mirror=False, bend=0.0):
    mask = numpy.zeros((size, size), bool)
    for start, end, start_radius, end_radius in FIGURES[name]:
        for share in numpy.linspace(0, 1, 100):
            point = complex(start + (end - start) * share)
            point *= numpy.exp(1j * (turn + bend * abs(point) * point.real))
            point = (point if mirror else point.conjugate()) * size * 0.48 + size * (0.5 + 0.5j)
            radius = (start_radius + (end_radius - start_radius) * share) * size * 0.48
            mask[draw.disk((point.imag, point.real), max(radius, 1), shape=mask.shape)] = True
    return mask


def disc(size, radius):
    mask = numpy.zeros((size, size), bool)
    mask[draw.disk((size / 2, size / 2), radius)] = True
    return mask


def save(path, pixels):
    io.imsave(path, (pixels * 255).astype(numpy.uint8), check_contrast=False)
    return path


def distance(a, b):
    a, b = (describe(trace(mask)).tree for mask in (a, b))
    return urted.distance(a, b, normalized=True, **COMPARISON)


def test_turned_scaled_mirrored_and_bent_figures_are_nearest_to_their_own(tmp_path, capsys):
    for name in FIGURES:
        for number, change in enumerate([{}, *CHANGES.values()]):
            mask = silhouette(name, **change)
            save(tmp_path / f"{name}-{number}.png", ~mask if number % 2 else mask)
    (tmp_path / "notes.txt").write_text("no image")
    shapes.main([str(tmp_path), "-k", str(len(CHANGES))])
    output = capsys.readouterr()
    rows = [[cell.split("-")[0] for cell in line.split("\t")] for line in output.out.splitlines()]
    assert rows == [[name] * 6 for name in sorted(FIGURES) for _ in range(6)]
    assert output.err == ""


def test_the_picture_gives_matched_parts_one_colour(tmp_path):
    a = save(tmp_path / "a&b.png", silhouette("dog"))
    b = save(tmp_path / "b.png", silhouette("dog", mirror=True, turn=1.0))
    shapes.main([str(a), str(b), "--svg", str(tmp_path / "pair.svg")])
    sides, titles = [], []
    for element in xml.parse(tmp_path / "pair.svg").getroot():
        if element.tag.endswith("text"):
            titles.append(element.text)
            sides.append({})
        elif element.tag.endswith("polyline") and element.get("stroke") != UNMATCHED:
            points = [point.split(",") for point in element.get("points").split()]
            middle = numpy.array(points, float).mean(axis=0) % [420, numpy.inf]
            sides[-1].setdefault(element.get("stroke"), []).append(middle)
    assert titles == ["a&b.png", "b.png (mirrored)"]
    assert sides[0].keys() == sides[1].keys() and len(sides[0]) > 5
    for colour, middles in sides[0].items():
        assert len(middles) == len(sides[1][colour])
        assert numpy.mean(middles, 0) == pytest.approx(numpy.mean(sides[1][colour], 0), abs=30)


@pytest.mark.parametrize(
    ("name", "paint"),
    [
        ("dark.png", lambda mask: ~mask),
        ("grey.bmp", lambda mask: 0.2 + 0.3 * mask),
        ("red.tif", lambda mask: numpy.dstack([mask | True, ~mask, ~mask])),
        ("clear.png", lambda mask: numpy.dstack([mask & False] * 3 + [mask])),
        ("opaque.png", lambda mask: numpy.dstack([mask] * 3 + [mask | True])),
        ("one-frame.gif", lambda mask: mask),
    ],
)
def test_the_ground_is_what_most_of_the_border_has(tmp_path, name, paint):
    mask = silhouette("key")[:, 30:]
    assert mask[:, 0].any()
    assert (read_mask(save(tmp_path / name, paint(mask))) == mask).all()


def test_holes_are_filled_and_lesser_blobs_left_out_with_a_warning(tmp_path, capsys):
    whole = silhouette("key")
    holed, crowded, speckled = whole.copy(), whole.copy(), whole.copy()
    holed[draw.disk((100, 52), 12)] = False
    crowded[10:30, 10:30] = True
    speckled[5, 5], speckled[100, 52] = True, False
    masks = {"whole": whole, "holed": holed, "crowded": crowded, "speckled": speckled}
    shapes.main([str(save(tmp_path / f"{name}.png", mask)) for name, mask in masks.items()])
    output = capsys.readouterr()
    assert output.out.count("(0.000)") == 12
    assert output.err.replace(str(tmp_path), "").splitlines() == [
        f"{tmp_path.anchor[-1]}holed.png: warning: its holes were filled",
        f"{tmp_path.anchor[-1]}crowded.png: warning: it has 2 blobs, and only the largest counts",
    ]


def test_images_without_a_shape_are_named(tmp_path, capsys):
    save(tmp_path / "black.png", numpy.zeros((20, 20)))
    save(tmp_path / "dot.png", disc(20, 1.5))
    (tmp_path / "torn.png").write_bytes(b"\x89PNG")
    save(tmp_path / "white.png", numpy.ones((20, 20)))
    with pytest.raises(SystemExit, match="two shapes are needed, but the images gave 0"):
        shapes.main([str(tmp_path)])
    causes = ["one colour", "only 9 pixels", "cannot be read", "one colour"]
    for line, cause in zip(capsys.readouterr().err.splitlines(), causes, strict=True):
        assert cause in line


def test_a_disc_is_nearest_to_a_disc():
    square = numpy.pad(numpy.ones((60, 60), bool), 10)
    others = [distance(disc(200, 80), mask) for mask in (square, silhouette("star"))]
    assert max(
        distance(disc(200, 80), disc(50, 17)), distance(disc(200, 80), disc(900, 400))
    ) < min(others)


def test_a_hairline_stays_part_of_the_shape():
    dumbbell = numpy.hstack([disc(200, 60), numpy.zeros((200, 600), bool), disc(200, 60)])
    dumbbell[draw.line(80, 100, 120, 900)] = True
    ends = [piece.path.real.mean() for piece in describe(trace(dumbbell)).pieces]
    assert min(ends) < -2 and max(ends) > 2


def test_ragged_blobs_have_a_skeleton():
    generator = numpy.random.default_rng(0)
    for size in (6, 10, 20, 60):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("shapes_outline.SPECK", numpy.inf)
            shape = describe(trace(generator.random((size, size)) < 0.65))
        assert urted.distance(shape.tree, shape.tree, **COMPARISON) == 0 < len(shape.pieces)


def test_an_outline_that_crosses_itself_is_refused():
    with pytest.raises(ValueError, match="crosses itself"):
        describe(numpy.array([0, 3 + 2j, 3, 1j]))


def test_the_recipe_finds_the_class_mates_of_kimia_99(shared):
    found, classes = read_classes(shared / "shapes" / "kimia-99.jsonl.gz")
    mates, possible = class_mates([shape.tree for shape in found], classes, **COMPARISON)
    assert mates >= 945 and possible == 990
