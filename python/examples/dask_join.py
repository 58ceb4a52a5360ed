"""Spreads a join over a Dask cluster, and prints the pairs of trees that are within a distance.

    python dask_join.py FILE MAX_DISTANCE [--costs rna] [--scheduler ADDRESS]

Without a scheduler it starts a cluster on this machine, which listens on loopback alone. Every
worker needs urted installed.
"""

import argparse
from contextlib import ExitStack
from typing import Any

import numpy
from distributed import Client, LocalCluster

import urted


def spread_join(client: Any, trees: list[urted.Tree], shards: int, **options: Any) -> urted.Matches:
    """As ``urted.join(trees, **options)``. Use several shards for each worker."""
    # Scattered as one item, the collection goes to each worker once.
    [shared] = client.scatter([trees], broadcast=True, hash=False)
    tasks = [
        client.submit(join_shard, shared, (number, shards), options)
        for number in range(1, shards + 1)
    ]
    parts = client.gather(tasks)
    return urted.Matches(*(numpy.concatenate(field) for field in zip(*parts, strict=True)))


def join_shard(trees: list[urted.Tree], shard: tuple[int, int], options: Any) -> urted.Matches:
    return urted.join(trees, shard=shard, **options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("max_distance", type=float)
    parser.add_argument("--costs", default="unit")
    parser.add_argument("--scheduler")
    arguments = parser.parse_args()
    trees = urted.read(arguments.file)
    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        shards = 4 * max(1, sum(client.nthreads().values()))
        options = {"max_distance": arguments.max_distance, "costs": arguments.costs}
        for a, b, distance in zip(*spread_join(client, trees, shards, **options), strict=True):
            print(trees[a].name, trees[b].name, f"{distance:g}", sep="\t")


def local_cluster() -> Any:
    # The scheduler serves HTTP even without a dashboard, and by default on every interface.
    return LocalCluster(
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        n_workers=2,
    )


if __name__ == "__main__":
    main()
