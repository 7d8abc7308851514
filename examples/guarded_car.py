"""The car of braking_car.dl with a driver who never brakes, once alone and once under the proved monitor.

    dlproof monitor examples/braking_car.dl --only stops_in_time --emit python > monitor.py
    python3 examples/guarded_car.py monitor.py

It writes the logs reckless.csv and guarded.csv, and the plot guarded_car.svg.
"""

import csv
import dataclasses
import runpy
import sys
import types

monitor = types.SimpleNamespace(**runpy.run_path(sys.argv[1]))
START = monitor.State(x=0.0, v=0.0, a=0.0, t=0.0, wall=100.0, A=4.0, b=6.0, T=0.25)
STEPS = 48


def reckless(now):
    """Full throttle. Any controller could stand here, a neural network too."""
    return dataclasses.replace(now, a=now.A, t=0.0)


def guarded(now):
    """The same, but it brakes where the monitor refuses."""
    wish = reckless(now)
    return wish if monitor.allows(now, wish) else dataclasses.replace(wish, a=-now.b)


def drive(car):
    """The state one period later. A car that has stopped stays."""
    time = car.T if car.a >= 0 else min(car.T, car.v / -car.a)
    x, v = car.x + car.v * time + car.a * time**2 / 2, max(car.v + car.a * time, 0.0)
    return dataclasses.replace(car, x=x, v=v, t=time)


def run(controller):
    """The state before and after each decision. It is also written as a log."""
    steps, now = [], START
    for _ in range(STEPS + 1):
        steps.append((now, controller(now)))
        now = drive(steps[-1][1])
    with open(f"{controller.__name__}.csv", "w", newline="") as file:
        log = csv.writer(file)
        log.writerow([*dataclasses.asdict(START), "a+", "t+"])
        log.writerows([*dataclasses.astuple(now), chosen.a, chosen.t] for now, chosen in steps)
    return steps


def plot(alone, watched):
    """The position over time, as SVG."""
    duration, farthest = STEPS * START.T, 1.2 * START.wall

    def at(time, x):
        return round(60 + 540 * time / duration, 1), round(310 - 280 * x / farthest, 1)

    def line(points, style):
        text = " ".join("{},{}".format(*at(*point)) for point in points)
        return f'<polyline points="{text}" fill="none" {style}/>'

    def label(time, x, text, style=""):
        return '<text x="{}" y="{}" {}>{}</text>'.format(*at(time, x), style, text)

    def path(steps):
        return [(index * START.T, now.x) for index, (now, _) in enumerate(steps) if now.x <= farthest]

    overridden = [point for point, (_, chosen) in zip(path(watched), watched) if chosen.a < 0]
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 360" font-family="sans-serif" font-size="13">',
        '<rect width="640" height="360" fill="white"/>',
        line([(0, farthest), (0, 0), (duration, 0)], 'stroke="#555"'),
        *(label(time, -8, time, 'text-anchor="middle"') for time in range(0, int(duration) + 1, 2)),
        *(label(-0.2, x - 2, x, 'text-anchor="end"') for x in range(0, int(farthest) + 1, 20)),
        label(duration / 2, -17, "time (s)", 'text-anchor="middle"'),
        label(0, farthest + 5, "x (m)", 'text-anchor="middle"'),
        line([(0, START.wall), (duration, START.wall)], 'stroke="#555" stroke-dasharray="6 4"'),
        label(0.2, START.wall + 3, "wall"),
        line(path(alone), 'stroke="#c0392b" stroke-width="2"'),
        label(7.8, 112, "without the monitor", 'fill="#c0392b"'),
        line(path(watched), 'stroke="#1f6fb2" stroke-width="2"'),
        *('<circle cx="{}" cy="{}" r="3" fill="#1f6fb2"/>'.format(*at(*point)) for point in overridden),
        label(7.2, 72, "with it; a dot where it brakes", 'fill="#1f6fb2"'),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"


alone, watched = run(reckless), run(guarded)
crash = next(index for index, (now, _) in enumerate(alone) if now.x > now.wall)
print(f"without the monitor: through the wall after {crash * START.T} s, at {alone[crash][0].v} m/s")
print(f"with the monitor: {START.wall - watched[-1][0].x:.2f} m before the wall after {STEPS * START.T} s")
with open("guarded_car.svg", "w") as file:
    file.write(plot(alone, watched))
