#!/usr/bin/env python3
"""The plant of paper.yaml as a jsonl client, in the standard library alone.

    dualctl run config/paper.yaml --log runs/python &
    python3 simulators/plant.py 127.0.0.1:7600 [SEED]
"""
import json
import random
import socket
import sys

A = [[1.2, 1.0], [0.0, 1.0]]
B = [[0.0], [1.0]]
DEVIATION = 0.3

host, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7600").rsplit(":", 1)
noise = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)

with socket.create_connection((host, int(port))) as link, link.makefile("r") as replies:
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    t, x = 0, [0.0, 0.0]
    while True:
        link.sendall((json.dumps({"t": t, "x": x}) + "\n").encode())
        line = replies.readline()
        if not line:  # The controller hangs up at its horizon.
            break
        reply = json.loads(line)
        if "error" in reply:
            sys.exit(f"step {t}: {reply['error']}")
        z = x + reply["u"]
        x = [sum(c * v for c, v in zip(a + b, z)) + noise.gauss(0, DEVIATION) for a, b in zip(A, B)]
        t += 1
print(f"{t} steps")
