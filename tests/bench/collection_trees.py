"""Generated collections with planted near pairs."""

import random
from pathlib import Path
from string import ascii_lowercase

MOST_EDITS = 3
PLANTED_SHARE = 10
"""One tree in this many is an edited copy of another."""
TREES_PER_SHAPE = 20
"""Trees draw their shapes from a pool, which is quicker, and each draws its own labels."""


def shape(edges: int, rng: random.Random) -> str:
    """A tree in which each vertex hangs from any earlier one, with `%s` for each label."""
    below: list[list[str]] = [[] for _ in range(edges + 1)]
    for vertex in range(edges, 0, -1):
        below[rng.randrange(vertex)].append("{%s" + "".join(below[vertex]) + "}")
    return "{" + "".join(below[0]) + "}"


def edited(tree: str, rng: random.Random) -> str:
    """The tree with one edge relabelled, deleted, or put above another. Labels are single letters."""
    start = rng.choice([at for at in range(1, len(tree)) if tree[at] == "{"])
    end, depth = start + 1, 1
    while depth:
        depth += (tree[end] == "{") - (tree[end] == "}")
        end += 1
    old, letter = tree[start:end], rng.choice(ascii_lowercase)
    new = rng.choice(["{" + letter + old[2:], old[2:-1], "{" + letter + old + "}"])
    return tree[:start] + new + tree[end:]


def write(path: Path, count: int) -> set[tuple[int, int]]:
    """Writes trees of 20 to 60 edges and 26 labels. Returns the planted pairs, by line."""
    rng = random.Random(count)
    shapes = [shape(rng.randint(20, 60), rng) for _ in range(count // TREES_PER_SHAPE)]
    trees = [
        form % tuple(rng.choices(ascii_lowercase, k=form.count("%")))
        for form in rng.choices(shapes, k=count)
    ]
    places = rng.sample(range(count), 2 * (count // PLANTED_SHARE))
    planted = set()
    for original, copy in zip(places[::2], places[1::2], strict=True):
        trees[copy] = trees[original]
        for _ in range(rng.randint(1, MOST_EDITS)):
            trees[copy] = edited(trees[copy], rng)
        planted.add((min(original, copy) + 1, max(original, copy) + 1))
    path.write_text("\n".join(trees) + "\n")
    return planted
