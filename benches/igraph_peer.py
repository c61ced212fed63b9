"""Reads an edge list with python-igraph, and finds its transitivity.

Each line of input is a JSON request, {"path"}. Each line of output is {"seconds", "clustering"}.
"""

import json
import sys
import time

from igraph import Graph


def measure(path: str) -> str:
    start = time.perf_counter()
    # Transitivity ignores repeats and self-loops, so the graph need not be simplified first.
    clustering = Graph.Read_Edgelist(path, directed=False).transitivity_undirected()
    return json.dumps({"seconds": time.perf_counter() - start, "clustering": clustering})


if __name__ == "__main__":
    for line in sys.stdin:
        print(measure(**json.loads(line)), flush=True)
