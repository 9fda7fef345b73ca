#!/usr/bin/env python3
"""Records the runs in this folder that are missing. Delete one to record it again."""
import json
import pathlib
import random
import socket
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
PAPER = """
states: [position, velocity]
inputs: [force]
cost: {Q: 1, R: 1}
noise: 0.09
start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
link: {listen: 0}
"""
ROUGH = PAPER + """
history: 1
limits: {input: {min: -6, max: 6, rate: 5}, state: {min: -5, max: 5}}
timing: {period: 20ms}
"""
BEHIND = """
states: [position, velocity]
inputs: [force]
cost: {Q: 1, R: 0.1}
horizon: 400
history: 0
start: {gain: [[0.6, 0.6]]}
link: {listen: 0, format: csv, frame: [t, x]}
"""
ROOM = """
outputs: [room]
inputs: [heater]
disturbances: [outside]
cost: {outputTolerance: 0.5, inputTolerance: 10, moveTolerance: 10}
start: {pid: {kp: 4, ki: 0.2, kd: 2}}
limits: {input: {min: 0, max: 100, safe: 40, rate: 8}, output: {max: 22}}
history: 12
horizon: 300
link: {listen: 0}
"""
HEATER = """
outputs: [temperature]
inputs: [heater]
cost: {outputTolerance: 0.5, inputTolerance: 20}
setpoint: 60
limits: {input: {min: 0, max: 100}}
link: {listen: 0}
"""
TANKS = """
outputs: [left, right]
inputs: [leftPump, rightPump]
cost: {outputTolerance: 0.5, inputTolerance: 20, moveTolerance: %d}
limits: {input: {min: 0, max: %d, rate: 25}, output: {max: 60}}
history: 16
link: {listen: 0}
"""


def start(name, config, *flags):
    """Starts a run, and returns its process and its port."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        file.write(config)
        file.flush()
        command = ["./dualctl", "run", file.name, "--log", f"replay-data/{name}", *flags]
        run = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True)
        for line in run.stderr:
            if line.startswith("listening on"):
                return run, int(line.rsplit(":", 1)[1])
            print(line, end="", file=sys.stderr)
    sys.exit(f"{name} did not start")


def paper():
    run, port = start("paper", PAPER + "horizon: 500")
    subprocess.run([sys.executable, ROOT / "simulators/plant.py", f"127.0.0.1:{port}"], check=True)
    run.wait()


def rough():
    noise, x = random.Random(1), [0.0, 0.0]
    for steps, flags in (range(0, 150), []), (range(150, 300), ["--resume"]):
        run, port = start("rough", ROUGH, *flags)
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
            for t in steps:
                frame = json.dumps({"t": t, "x": x} | ({"setpoint": [1, -0.2]} if t == 200 else {}))
                stale = json.dumps({"t": t - 1, "x": x})
                lines = {40: ["garbage", frame], 60: [frame, frame], 80: [], 81: [stale, frame]}.get(t, [frame])
                link.sendall("".join(line + "\n" for line in lines).encode())
                for _ in lines:
                    u = json.loads(replies.readline())["u"][0]
                kick = 6 if t == 110 else 0
                x = [1.2 * x[0] + x[1] + noise.gauss(kick, 0.3), x[1] + u + noise.gauss(0, 0.3)]
                time.sleep(0.02)
            run.terminate() if flags else run.kill()
        run.wait()


def behind():
    """From step 200 on the client applies each reply a step late, which only the start gain can bear."""
    run, port = start("behind", BEHIND)
    noise, x, unread = random.Random(3), [0.0, 0.0], []
    with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
        for t in range(400):
            link.sendall(f"{t},{x[0]},{x[1]}\n".encode())
            unread.append(float(replies.readline()))
            u = 0 if t == 200 else unread.pop(0)
            x = [1.05 * x[0] + 0.3 * x[1] + noise.gauss(0, 0.05), 0.95 * x[1] + u + noise.gauss(0, 0.05)]
    run.wait()


def room():
    """An operator holds the heater from step 100 to 130, and the last setpoint is beyond the limit."""
    run, port = start("room", ROOM)
    noise, level, pipe = random.Random(4), 20.0, [40.0, 40.0]
    with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
        for t in range(300):
            outside, manual = 5 + 4 * (t // 70 % 2), 100 <= t < 130
            frame = {"t": t, "x": [level + noise.gauss(0, 0.02)], "d": [outside], "applied": [pipe[-1]], "manual": manual}
            link.sendall((json.dumps(frame | {"setpoint": [21 if t < 200 else 23]}) + "\n").encode())
            answer = json.loads(replies.readline())["u"][0]
            pipe.append(45 if manual else answer)
            level += (9.5 + 0.2 * pipe.pop(0) + 0.5 * outside - level) / 8
    run.wait()


def trimmed():
    """Two kills, each followed by a resumption. Then the first segment is deleted, so the log begins with a checkpoint."""
    noise, level, pipe = random.Random(5), 20.0, [40.0, 40.0]
    for steps in range(0, 100), range(100, 200), range(200, 300):
        run, port = start("trimmed", ROOM, *(["--resume"] if steps.start else []))
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
            for t in steps:
                frame = {"t": t, "x": [level + noise.gauss(0, 0.02)], "d": [5], "setpoint": [20 + t // 75 % 2]}
                link.sendall((json.dumps(frame) + "\n").encode())
                pipe.append(json.loads(replies.readline())["u"][0])
                level += (12 + 0.2 * pipe.pop(0) - level) / 8
            if steps.stop < 300:
                run.kill()
        run.wait()
    for file in (ROOT / "replay-data/trimmed").glob("*.cq4*"):
        file.unlink()


def resting():
    """A heater is learnt from cold, and comes to rest. Only the steps after a kill and a resumption are kept."""
    noise, element, level, pipe = random.Random(6), 20.0, 20.0, [0.0] * 3
    for steps in range(0, 900), range(900, 1050):
        run, port = start("resting", HEATER, *(["--resume"] if steps.start else []))
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
            for t in steps:
                frame = {"t": t, "x": [level + noise.gauss(0, 0.05)], "setpoint": [55 if 250 <= t < 450 else 60]}
                link.sendall((json.dumps(frame) + "\n").encode())
                pipe.append(json.loads(replies.readline())["u"][0])
                element += (20 + 0.8 * pipe.pop(0) - element) / 5
                level += (element - level) / 30
            run.terminate() if steps.start else run.kill()
        run.wait()
    for file in (ROOT / "replay-data/resting").glob("*.cq4*"):
        file.unlink()


def faulty():
    """The heater is still cooling at the start. Later its sensor gives an error value, then freezes, and then its power is cut."""
    noise, element, level, pipe = random.Random(7), 20.0, 58.0, [0.0] * 3
    run, port = start("faulty", HEATER)
    with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
        for t in range(560):
            if not 320 <= t < 360:
                reading = -127 if 260 <= t < 275 else level + noise.gauss(0, 0.05)
            link.sendall((json.dumps({"t": t, "x": [reading]}) + "\n").encode())
            pipe.append(json.loads(replies.readline())["u"][0] * (not 420 <= t < 450))
            element += (20 + 0.8 * pipe.pop(0) - element) / 5
            level += (element - level) / 30
        run.terminate()
    run.wait()


def changed():
    """Two coupled tanks are learnt from cold, and resumed with a lower limit and a softer tuning. Only the steps after a second resumption are kept."""
    noise, levels, pipe = random.Random(8), [0.0, 0.0], [[0.0, 0.0]] * 2
    for steps, config in (range(0, 250), TANKS % (40, 100)), (range(250, 300), TANKS % (20, 80)), (range(300, 420), TANKS % (10, 70)):
        run, port = start("changed", config, "--begin-or-resume")
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
            for t in steps:
                frame = {"t": t, "x": [level + noise.gauss(0, 0.05) for level in levels], "setpoint": [50, 40 + 5 * (t // 120 % 2)]}
                link.sendall((json.dumps(frame) + "\n").encode())
                pipe.append(json.loads(replies.readline())["u"])
                flows = pipe.pop(0)
                levels = [level + (0.8 * flows[i] + 0.2 * flows[1 - i] - level) / 10 for i, level in enumerate(levels)]
            run.terminate()
        run.wait()
    for file in [*(ROOT / "replay-data/changed").glob("*.cq4*"), *(ROOT / "replay-data/changed/segment-00000001").iterdir()]:
        file.unlink()
    (ROOT / "replay-data/changed/segment-00000001").rmdir()


def tuned():
    """The paper's plant, resumed with a dearer input and a setpoint."""
    noise, x = random.Random(9), [0.0, 0.0]
    for steps, config in (range(0, 150), PAPER), (range(150, 300), PAPER.replace("R: 1", "R: 4") + "setpoint: [1, -0.2]"):
        run, port = start("tuned", config, "--begin-or-resume")
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile() as replies:
            for t in steps:
                link.sendall((json.dumps({"t": t, "x": x}) + "\n").encode())
                u = json.loads(replies.readline())["u"][0]
                x = [1.2 * x[0] + x[1] + noise.gauss(0, 0.3), x[1] + u + noise.gauss(0, 0.3)]
            run.terminate()
        run.wait()


for record in paper, rough, behind, room, trimmed, resting, faulty, changed, tuned:
    folder = ROOT / "replay-data" / record.__name__
    if not folder.exists():
        record()
        (folder / "writer.lock").unlink()
