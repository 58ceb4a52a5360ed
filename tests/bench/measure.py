"""Running urted's timer and the peers."""

import json
import queue
import statistics
import subprocess
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from peers import is_rna

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
PEER_RUNS = 3
START_SECONDS = 20.0
"""What a peer from PyPI may take to load, beyond its time limit."""
PEER_SECONDS = 0.5
"""A peer gets no further run once it has had this long."""
GRACE_SECONDS = 0.2
"""A peer is stopped once it has taken this much longer than the fastest."""


class BenchmarkError(Exception):
    """A program failed, or two disagree."""


@dataclass(frozen=True)
class Timing:
    pair: str
    setting: str
    distance: float
    seconds: float
    cells: int = 0
    workspace_bytes: int = 0
    touched_bytes: int | None = None


Timings = dict[str, dict[str, Timing]]
"""By pair, then by setting or peer."""


@dataclass(frozen=True)
class Peer:
    name: str
    command: Sequence[str]
    says_ready: bool = False
    rna_only: bool = False


@dataclass
class Bench:
    timer: Sequence[str]
    runs: int
    limit: float
    peers: list[Peer] = field(default_factory=list)
    """The winner of the last race comes first."""

    def urted(self, *arguments: str) -> Timings:
        command = [*self.timer, "--json", f"--runs={self.runs}", *arguments]
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        if done.returncode != 0:
            raise BenchmarkError(f"failed: {' '.join(command)}")
        timings: Timings = {}
        for line in done.stdout.splitlines():
            timing = Timing(**json.loads(line))
            timings.setdefault(timing.pair, {})[timing.setting] = timing
        return timings

    def write_pairs(self, folder: Path, *selection: str) -> list[str]:
        """Writes the selected pairs with plain labels, which every peer can read. Small ones come first."""
        self.urted(*selection, f"--write={folder}")
        files = sorted(
            folder.glob("*.a.tree"), key=lambda path: (path.stat().st_size, path)
        )
        return [path.name.removesuffix(".a.tree") for path in files]

    def race(self, folder: Path, ours: Timing) -> dict[str, Timing]:
        """The time of each peer that finishes, on the pair that urted took `ours` for, rooted."""
        pair, files = ours.pair, pair_files(folder, ours.pair)
        timings: dict[str, Timing] = {}
        # Peers that start at once get a short try first: one that finishes spares the others' time.
        tries = [(peer, GRACE_SECONDS) for peer in self.peers if not peer.says_ready]
        limit = self.limit
        for peer, most in tries + [(peer, limit) for peer in self.peers]:
            if peer.name in timings or peer.rna_only and not all(map(is_rna, files)):
                continue
            expected = ours.distance
            if peer.rna_only:
                rna = self.urted(
                    *select(folder, pair), "--mode=rooted", "--costs=rna", "--once"
                )
                expected = rna[pair]["rooted rna"].distance
            runs = run_peer(peer, files, min(limit, most))
            for distance, _ in runs:
                if distance != expected:
                    raise BenchmarkError(
                        f"{pair}: {peer.name} gives {distance}, urted {expected}"
                    )
            if runs:
                seconds = statistics.median(seconds for _, seconds in runs)
                timings[peer.name] = Timing(pair, peer.name, expected, seconds)
                limit = min(limit, GRACE_SECONDS + seconds)
        if timings:
            winner = fastest(timings.values()).setting
            self.peers.sort(key=lambda peer: peer.name != winner)
        return timings


def fastest(timings: Iterable[Timing]) -> Timing:
    return min(timings, key=lambda timing: timing.seconds)


def median(timings: Sequence[Timing]) -> Timing:
    return sorted(timings, key=lambda timing: timing.seconds)[len(timings) // 2]


def select(folder: Path, pair: str) -> list[str]:
    """The timer's arguments for one pair."""
    return [f"--pairs={folder}", f"--name={pair}"]


def pair_files(folder: Path, pair: str) -> list[Path]:
    return [folder / f"{pair}.{side}.tree" for side in "ab"]


def run_peer(
    peer: Peer, files: Sequence[Path], limit: float
) -> list[tuple[float, float]]:
    """The distance and seconds of each run. The limit is for one run."""
    command = [*peer.command, *map(str, files), str(PEER_RUNS)]
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()
    runs: list[tuple[float, float]] = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:

        def forward() -> None:
            for line in process.stdout or ():
                lines.put(line)
            lines.put("")

        reader = threading.Thread(target=forward, daemon=True)
        reader.start()
        line = ""
        try:
            if peer.says_ready:
                line = lines.get(timeout=START_SECONDS)
                if not line:
                    raise BenchmarkError(f"{peer.name} did not start")
            while len(runs) < PEER_RUNS and sum(run[1] for run in runs) < PEER_SECONDS:
                line = lines.get(timeout=limit)
                if runs and not line:
                    break
                distance, seconds = line.split()
                runs.append((float(distance), float(seconds)))
        except queue.Empty:
            pass
        except ValueError:
            raise BenchmarkError(
                f"{peer.name} gave {line!r} for {files[0].name}, not a distance and seconds"
            ) from None
        finally:
            process.kill()
            reader.join(timeout=1.0)
    return runs
