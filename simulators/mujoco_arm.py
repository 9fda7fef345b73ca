#!/usr/bin/env python3
"""The arm of arm.xml in MuJoCo as a jsonl client. It follows a path, and sends a second of it as a preview. It needs the package mujoco.

    dualctl run config/arm.yaml --log runs/arm &
    python3 simulators/mujoco_arm.py 127.0.0.1:7600
"""
import json
import math
import pathlib
import socket
import sys

import mujoco
import numpy as np

STEPS, PERIOD, PREVIEW = 800, 0.02, 50


def angles(t):
    """Two sinusoids of four seconds, which grow from the first second on."""
    size, phase = 0.4 * min(1, max(0, t - 50) / 200), math.pi / 2 * PERIOD * t
    return size * np.array([math.sin(phase), math.cos(phase)])


def path(t):
    return [*angles(t), *(angles(t + 1) - angles(t - 1)) / (2 * PERIOD)]


host, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7600").rsplit(":", 1)
model = mujoco.MjModel.from_xml_path(str(pathlib.Path(__file__).with_name("arm.xml")))
data, noise, errors = mujoco.MjData(model), np.random.default_rng(1), []

with socket.create_connection((host, int(port))) as link, link.makefile("r") as replies:
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for t in range(STEPS):
        frame = {"t": t, "x": [*data.qpos, *data.qvel], "setpoint": path(t), "preview": [path(t + k) for k in range(1, PREVIEW + 1)]}
        link.sendall((json.dumps(frame) + "\n").encode())
        errors.append(np.abs(data.qpos - angles(t)).max())
        data.ctrl[:], data.qfrc_applied[:] = json.loads(replies.readline())["u"], noise.normal(0, 0.05, 2)
        mujoco.mj_step(model, data, round(PERIOD / model.opt.timestep))
print(f"largest error in the last 400 steps: {max(errors[-400:]):.4f} rad")
