"""Generated trees, and an oracle that shares nothing with urted. A tree is (label, children)."""

import random
import subprocess
import sys
import textwrap
from functools import cache
from operator import itemgetter
from pathlib import Path

from hypothesis import strategies

import urted

PROJECT = Path(__file__).parents[2]
SAMPLES = PROJECT / "cli" / "samples"
COSTS = strategies.sampled_from([0, 0.25, 0.5, 1, 1, 2, 3, 7])


def grow(choices, labels):
    """Node i + 1 hangs from one of the nodes before it, which `choices[i]` picks."""
    children = [[] for _ in labels]
    for node, choice in enumerate(choices, 1):
        children[choice % node].append(node)

    def below(node):
        return labels[node], tuple(map(below, children[node]))

    return below(0)


@strategies.composite
def trees(draw, labels="abc", least=1, most=9):
    names = draw(strategies.lists(strategies.sampled_from(labels), min_size=least, max_size=most))
    return grow([draw(strategies.integers(0, node)) for node in range(len(names) - 1)], names)


def random_tree(nodes, seed, labels="abcd"):
    rng = random.Random(seed)
    parents = [-1] + [rng.randrange(node) for node in range(1, nodes)]
    return urted.Tree.from_parents(parents, rng.choices(labels, k=nodes))


def bracket(tree):
    return "{" + tree[0] + "".join(map(bracket, tree[1])) + "}"


def as_urted(tree):
    return urted.Tree.from_objects(tree, children=itemgetter(1), label=itemgetter(0))


def convert(tree, make):
    return make(tree[0], [convert(child, make) for child in tree[1]])


def unit(_):
    return 1


def differ(old, new):
    return int(old != new)


def forest_distance(a, b, delete=unit, insert=unit, relabel=differ):
    """The plain recurrence, under costs by label."""

    @cache
    def solve(f, g):
        options = []
        if f:
            options.append(solve(f[:-1] + f[-1][1], g) + delete(f[-1][0]))
        if g:
            options.append(solve(f, g[:-1] + g[-1][1]) + insert(g[-1][0]))
        if f and g:
            inside = solve(f[-1][1], g[-1][1]) + relabel(f[-1][0], g[-1][0])
            options.append(solve(f[:-1], g[:-1]) + inside)
        return min(options, default=0)

    return solve(a, b)


def rootings(forest):
    """The forest as seen from each place on the walk round it."""

    def walk(forest):
        for label, children in forest:
            edge = (label, object())
            yield from (edge, *walk(children), edge)

    steps = list(walk(forest))
    for start in range(max(len(steps), 1)):
        path, levels = [], [[]]
        for edge in steps[start:] + steps[:start]:
            if path and path[-1] is edge:
                children = tuple(levels.pop())
                levels[-1].append((path.pop()[0], children))
            else:
                path.append(edge)
                levels.append([])
        yield tuple(levels[0])


def edges(tree, rooted):
    return (tree,) if rooted or tree[0] else tree[1]


def expected(a, b, rooted, *costs):
    a, b = edges(a, rooted), edges(b, rooted)
    return min(forest_distance(a, turned, *costs) for turned in ([b] if rooted else rootings(b)))


def run(program, **options):
    """Runs a program in a new interpreter, which must end well, and returns its output."""
    command = [sys.executable, "-c", textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, timeout=600, check=False, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout
