import numpy as np


def search(f, bounds, rng, tries=20, shrink=0.7):
    """A cloud of tries around the best point, which narrows when none of them is better."""
    low, high = np.transpose(bounds)
    best, best_value, reach = rng.uniform(low, high), np.inf, 0.3
    while True:  # the budget ends it
        points = np.clip(rng.normal(best, reach * (high - low), (tries, len(low))), low, high)
        values = f(points)
        if values.min() < best_value:
            best, best_value = points[values.argmin()], values.min()
        else:
            reach *= shrink
