#!/usr/bin/env python3
"""Gymnasium's pendulum as a jsonl client, in episodes that begin near the top. It needs the package gymnasium.

    dualctl run config/gymnasium.yaml --log runs/gymnasium &
    python3 simulators/gymnasium_pendulum.py 127.0.0.1:7600
"""
import json
import math
import socket
import sys

import gymnasium

host, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7600").rsplit(":", 1)
env = gymnasium.make("Pendulum-v1")

with socket.create_connection((host, int(port))) as link, link.makefile("r") as replies:
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    t = 0
    for episode in range(5):
        (cos, sin, spin), _ = env.reset(seed=episode, options={"x_init": 0.2, "y_init": 0.2})
        total, over = 0.0, False
        while not over:
            link.sendall((json.dumps({"t": t, "x": [math.atan2(sin, cos), float(spin)]}) + "\n").encode())
            (cos, sin, spin), reward, ended, cut, _ = env.step(json.loads(replies.readline())["u"])
            t, total, over = t + 1, total + reward, ended or cut
        t += 1  # A gap in t tells the controller that the reset was no move of the plant.
        print(f"episode {episode}: return {total:.3f}")
