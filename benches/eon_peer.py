"""Draws a graph with NetworkX, and runs one epidemic on it with EoN.

Each line of input is a JSON request, {"nodes", "seeds", "seed"}. Each line of output is
{"seconds", "infections"}. The model is that of `xtask/src/bench/simulate.rs`.
"""

import json
import random
import sys
import time

import EoN
import networkx


def measure(nodes: int, seeds: int, seed: int) -> str:
    random.seed(seed)
    start = time.perf_counter()
    graph = networkx.fast_gnp_random_graph(nodes, 5 / (nodes - 1), seed=seed)
    *_, recovered = EoN.fast_nonMarkov_SIR(
        graph,
        trans_time_fxn=lambda _source, _target: random.expovariate(0.6),
        rec_time_fxn=lambda _node: random.gammavariate(4, 0.25),
        initial_infecteds=range(seeds),
    )
    return json.dumps({"seconds": time.perf_counter() - start, "infections": int(recovered[-1])})


if __name__ == "__main__":
    for line in sys.stdin:
        print(measure(**json.loads(line)), flush=True)
