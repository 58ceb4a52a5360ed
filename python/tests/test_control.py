"""The GIL, Ctrl-C, callbacks that raise, depth and memory.

The long jobs here would take minutes, so a test of stopping them ends only if they stop.
"""

import os
import signal
import sys
import threading

import pytest

import urted
from support import random_tree, run
from urted import Tree
from urted.compat import apted, zss

LARGE = [random_tree(6000, seed) for seed in range(3)]
SLOW = {"algorithm": "cubic", "kernel": "portable"}
LONG_JOBS = {
    "distance": lambda **options: urted.distance(*LARGE[:2], **SLOW, **options),
    "threads": lambda **options: urted.distance(*LARGE[:2], workers=2, **SLOW, **options),
    "align": lambda **options: urted.align(*LARGE[:2], **SLOW, **options),
    "every_rooting": lambda **options: urted.every_rooting(*LARGE[:2], **SLOW, **options),
    "cdist": lambda **options: urted.cdist(LARGE, LARGE, workers=2, **SLOW, **options),
    "pdist": lambda **options: urted.pdist(LARGE, **SLOW, **options),
    "cpdist": lambda **options: urted.cpdist(LARGE, LARGE[::-1], **SLOW, **options),
    "join": lambda **options: urted.join(LARGE, max_distance=1e6, **SLOW, **options),
    "nearest": lambda **options: urted.nearest(LARGE, **SLOW, **options),
}


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell's background job inherits SIGINT as ignored, and Python then installs no handler."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def raiser(exception):
    def callback(*_):
        raise exception

    return callback


@pytest.mark.parametrize("job", LONG_JOBS)
def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_job(job):
    is_running, reports = threading.Event(), []

    def interrupt():
        is_running.wait()
        signal.raise_signal(signal.SIGINT)

    def progress(done, planned):
        reports.append((done, planned))
        is_running.set()

    # Now the other thread gets the GIL only if the job gives it up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            LONG_JOBS[job](progress=progress)
    finally:
        sys.setswitchinterval(interval)
    assert len(reports) <= 10
    assert all(done < planned for done, planned in reports)


def test_ctrl_c_needs_no_progress_callback():
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        LONG_JOBS["distance"]()


@pytest.mark.parametrize("job", ["distance", "cdist"])
def test_progress_stops_a_job_by_raising(job):
    exception = LookupError("enough")
    with pytest.raises(LookupError) as caught:
        LONG_JOBS[job](progress=raiser(exception))
    assert caught.value is exception


@pytest.mark.parametrize("compare", [urted.distance, lambda *trees, **o: urted.pdist(trees, **o)])
def test_progress_ends_complete_on_this_thread_and_may_compare_trees(compare):
    reports = []

    def progress(done, planned):
        reports.append((done, planned, threading.get_ident(), urted.distance("{a}", "{b{c}}")))

    compare(random_tree(60, 1), random_tree(60, 2), progress=progress, workers=2)
    done = reports[-1][0]
    assert done > 0
    assert reports[-1] == (done, done, threading.get_ident(), 2)


@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, KeyboardInterrupt, TypeError])
def test_an_exception_in_a_callback_arrives_unchanged(kind):
    exception = kind("mine")
    fail = raiser(exception)
    a, b = random_tree(30, 1, "a"), random_tree(30, 2, "b")
    node, named = zss.Node("a"), apted.helpers.Tree("a")
    bad_hash = type("BadHash", (), {"__hash__": fail})()
    bad_equal = type("BadEqual", (), {"__hash__": lambda _: hash("a"), "__eq__": fail})()
    config = type("Failing", (apted.Config,), {"rename": fail})()
    for call in [
        lambda: Tree.from_objects(node, children=fail),
        lambda: Tree.from_objects(node, label=fail),
        lambda: Tree.from_objects(node, weight=fail),
        lambda: Tree.from_parents([-1], [bad_hash]),
        lambda: Tree.from_parents([-1], [bad_equal]),
        lambda: urted.distance(a, b, delete_cost=fail),
        lambda: urted.distance(a, b, relabel_cost=fail),
        lambda: urted.align(a, b, insert_cost=fail, by_node=True),
        lambda: urted.align(a, b, relabel_cost=fail, by_node=True),
        lambda: urted.distance(a, b, progress=fail),
        lambda: urted.cdist([a], [b], relabel_cost=fail),
        lambda: apted.APTED(named, named, config).compute_edit_mapping(),
        lambda: zss.simple_distance(node, node, label_dist=fail),
    ]:
        with pytest.raises(kind) as caught:
            call()
        assert caught.value is exception


def test_depth_100000_on_a_small_stack():
    run("""
        import pickle, threading
        from concurrent.futures import ThreadPoolExecutor
        import urted
        from urted.compat import apted, zss

        def work(depth=100_000):
            texts = ["{a" * depth + tip + "}" * depth for tip in ("", "{b}")]
            a, b = (pickle.loads(pickle.dumps(urted.Tree(text))) for text in texts)
            assert urted.distance(a, b) == 1
            assert urted.distance(a, b, rooted=True, insert_cost=2) == 2
            assert urted.align(a, b, rooted=True).inserted == [depth]
            a, b = map(apted.helpers.Tree.from_text, texts)
            assert repr(a) == texts[0]
            assert len(apted.APTED(a, b).compute_edit_mapping()) == depth + 1
            assert zss.simple_distance(a, b, get_label=lambda node: node.name) == 1

        threading.stack_size(512 << 10)
        ThreadPoolExecutor().submit(work).result()
    """)


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="there is no /proc")
def test_too_little_memory_raises_and_the_interpreter_lives_on():
    run("""
        import itertools, mmap, random, resource, numpy, urted

        rng = random.Random(1)
        a, b = [
            urted.Tree.from_parents([-1, *map(rng.randrange, range(1, 20_000))], [label] * 20_000)
            for label in "ab"
        ]
        chain, text, small = list(range(-1, 10**6)), "{a" * 10**6 + "}" * 10**6, urted.Tree("{a}")
        wide = "{" + "".join("{%d}" % number for number in range(400_000)) + "}"
        with open("/proc/self/statm") as sizes:
            limit = int(sizes.read().split()[0]) * mmap.PAGESIZE + (48 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        for number, call in enumerate([
            lambda: urted.every_rooting(a, b),
            lambda: urted.distance(a, b, relabel_cost=max, by_node=True),
            lambda: urted.pdist([small] * 20_000),
            lambda: urted.Tree.from_parents(chain),
            lambda: urted.Tree.from_objects(0, children=lambda _: itertools.repeat(1), label=str),
            lambda: urted.Tree(text),
            lambda: urted.Tree(wide),
        ]):
            try:
                call()
            except MemoryError:
                assert urted.distance(small, "{b}") == 1
            else:
                raise AssertionError(f"call {number} found room")
    """)


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="there is no /proc")
@pytest.mark.parametrize(
    "call",
    [
        "urted.join(trees, max_distance=1, delete_cost=2).a",
        "urted.join(trees, max_distance=1, workers=4, sort_children=True).a",
        "urted.join(trees, max_distance=1, costs={'delete': {'0': 2}}, workers=2).a",
        "urted.nearest(trees[:3], trees, max_distance=2, relabel_cost=2).tree",
        "urted.join(molecules, max_distance=0, costs='rna-sequence', both_strands=True).a",
        "urted.cdist(texts[:1], texts, max_distance=1)",
        "[len(tree) for tree in pickle.loads(pickle.dumps(trees))]",
    ],
)
def test_under_any_limit_on_memory_a_call_answers_or_raises(call):
    """Each limit is tried in a fork, which prints a checksum of its answer."""
    outcomes = run(f"""
        import mmap, os, pickle, random, resource, zlib, numpy, urted

        rng = random.Random(1)
        shapes = [[-1, *map(rng.randrange, range(1, 40))] for _ in range(2000)]
        trees = [urted.Tree.from_parents(p, rng.choices("0123456789", k=40)) for p in shapes * 2]
        trees += trees[:9]
        texts = [tree.to_text() for tree in trees]
        molecules = [urted.Tree.from_rna("".join(rng.choices("ACGU", k=40))) for _ in range(1500)]
        molecules += molecules[:9]
        with open("/proc/self/statm") as sizes:
            used = int(sizes.read().split()[0]) * mmap.PAGESIZE
        for mebibytes in [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 27, 33, 42, 70, 140, 1000]:
            if not os.fork():
                limit = used + (mebibytes << 20)
                resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
                try:
                    outcome = zlib.crc32(numpy.array({call}))
                except MemoryError:
                    outcome = "refused"
                os.write(1, f"{{outcome}} ".encode())
                os._exit(0)
            assert os.wait()[1] == 0, f"it died with {{mebibytes}} MiB to spare"
    """).split()
    assert outcomes[0] == b"refused" != outcomes[-1]
    assert set(outcomes) == {b"refused", outcomes[-1]}
