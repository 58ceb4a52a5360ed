"""keeps_keys.py OLD NEW fails unless the JSON in NEW has all that OLD has, with the same values."""

import json
import sys
from pathlib import Path

NOT_PROMISED = {"cells", "error_bound", "seconds", "workspace_bytes", "min_workspace_bytes"}


def keeps(old, new):
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and (key in NOT_PROMISED or keeps(old[key], new[key])) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(keeps, old, new))
    return old == new


texts = [Path(path).read_text() for path in sys.argv[1:]]
if not keeps(*map(json.loads, texts)):
    sys.exit("".join(texts))
