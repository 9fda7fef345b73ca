#!/usr/bin/env python3
"""Remakes plant-test.svg from a fresh test of the high-purity column in simulators/columns.yaml."""
import json
import math
import pathlib
import random
import socket
import subprocess
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
STEPS, TOLERANCE, LIMIT, POLE = 600, 0.01, 0.05, math.exp(-4 / 75)
GAIN = [[0.878, -0.864], [1.082, -1.096]]
CONTROLLER = f"""
outputs: 2
inputs: 2
strategy: identify
horizon: {STEPS}
start: {{move: 0.0072}}
cost: {{outputTolerance: {TOLERANCE}, inputTolerance: 1.02}}
limits: {{input: {{min: -6.1, max: 6.1}}, output: {{min: {-LIMIT}, max: {LIMIT}}}}}
link: {{listen: 0}}
"""


def play(control):
    """Each step's inputs and true outputs."""
    noise, y, rows = random.Random(1), [0.0, 0.0], []
    for t in range(STEPS):
        u = control(t, [value + noise.gauss(0, TOLERANCE / 5) for value in y])
        rows.append((u, y))
        y = [POLE * value + (1 - POLE) * (gain[0] * u[0] + gain[1] * u[1]) for value, gain in zip(y, GAIN)]
    return rows


def designed():
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "test.yaml").write_text(CONTROLLER)
        command = [HERE.parent.parent / "dualctl", "run", "test.yaml", "--log", "log"]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as run:
            port = next(int(line.rsplit(":", 1)[1]) for line in run.stderr if line.startswith("listening on"))
            with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
                def control(t, y):
                    link.sendall((json.dumps({"t": t, "x": y}) + "\n").encode())
                    return json.loads(replies.readline())["u"]
                rows = play(control)
            run.communicate()
    return rows


def independent():
    """Random binary signals, scaled with hindsight to fill the limits."""
    coin, signs = random.Random(2), [1, -1]

    def control(t, y):
        signs[:] = [-sign if coin.random() < 1 / 40 else sign for sign in signs]
        return list(signs)
    rows = play(control)
    scale = (LIMIT - TOLERANCE / 2) / max(abs(value) for _, y in rows for value in y)
    return [([scale * value for value in u], [scale * value for value in y]) for u, y in rows]


def chart(left, top, title, rows, limit=None):
    size = limit or max(abs(value) for row in rows for value in row)
    place = lambda t, value: f"{left + 460 * t / STEPS:.1f},{top + 75 - 65 * value / size:.1f}"
    line = lambda points, style: f'<polyline fill="none" {style} points="{" ".join(points)}"/>'
    parts = [f'<text x="{left}" y="{top - 2}" font-weight="bold">{title}</text>']
    for level in size, -size:
        parts.append(line([place(0, level), place(STEPS, level)], 'stroke="#b91c1c" stroke-dasharray="4"' if limit else 'stroke="#ddd"'))
        parts.append(f'<text x="{left - 6}" y="{top + 79 - 65 * level / size:.0f}" text-anchor="end">{level:.2g}</text>')
    for signal, colour in enumerate(("#2563eb", "#d97706")):
        parts.append(line([place(t, row[signal]) for t, row in enumerate(rows)], f'stroke="{colour}" stroke-width="1.2"'))
    return parts


parts = []
for left, name, rows in (55, "Designed test", designed()), (585, "Independent signals", independent()):
    parts += chart(left, 25, f"{name}: the two inputs", [u for u, _ in rows])
    parts += chart(left, 205, "The two outputs, and their limits", [y for _, y in rows], LIMIT)
    parts += [f'<text x="{left + 460 * t // STEPS}" y="366" text-anchor="middle">{t or "step 0"}</text>' for t in range(0, STEPS + 1, 200)]
(HERE / "plant-test.svg").write_text(
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1070 380" font-family="sans-serif" font-size="13">\n'
    '<rect width="1070" height="380" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n")
