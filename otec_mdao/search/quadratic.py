"""The step of a batched search: one small quadratic programme for each node."""

import numpy as np

PENALTY = 1e3
_BLOCK_PASSES, _PASSES = 6, 60


def quadratic_step(
    hessian: np.ndarray,
    gradient: np.ndarray,
    slack: np.ndarray,
    normals: np.ndarray,
    multipliers: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The step within `low` to `high` that minimises the augmented Lagrangian's model, and new multipliers.

    The model is `gradient.d + d.hessian.d/2 + sum(max(0, multipliers - PENALTY (slack + normals.d))**2)
    / (2 PENALTY)`, so constraints that cannot be met still leave a step. The first axis is the node.
    A primal-dual active-set method solves it, with further passes only where the set changed.
    """
    count, size = gradient.shape
    steps, new_multipliers = np.empty_like(gradient), np.empty_like(multipliers)
    nodes, diagonal = np.arange(count), np.arange(size)
    pressed = multipliers - PENALTY * slack
    active = pressed > 0
    at_low, at_high = (low >= 0) & (gradient > 0), (high <= 0) & (gradient < 0)
    for attempt in range(_PASSES):
        matrix, slope = hessian, gradient
        if active.any():
            rows = normals * active[..., None]
            matrix = hessian + PENALTY * rows.transpose(0, 2, 1) @ rows
            # A steep constraint can swamp the Hessian, and one singular node would stop them all.
            matrix[:, diagonal, diagonal] *= 1 + 1e-13
            slope = gradient - np.einsum("nc,nck->nk", pressed, rows)
        fixed, ends = at_low | at_high, np.where(at_low, low, high)
        system = matrix
        if fixed.any():
            system = matrix * ~fixed[..., None]
            system[:, diagonal, diagonal] += fixed
        step = np.linalg.solve(system, np.where(fixed, ends, -slope)[..., None])[..., 0]
        pull = slope + np.einsum("nkj,nj->nk", matrix, step) if fixed.any() else slope
        estimate = pressed - PENALTY * np.einsum("nck,nk->nc", normals, step)
        steps[nodes], new_multipliers[nodes] = np.clip(step, low, high), np.maximum(estimate, 0)
        sets = np.hstack([at_low, at_high, active])
        next_low = np.where(at_low, pull > 0, ~fixed & (step < low))
        next_high = np.where(at_high, pull < 0, ~fixed & (step > high))
        flips = np.hstack([next_low, next_high, estimate > 0]) != sets
        changed = flips.any(axis=1)
        if attempt >= _BLOCK_PASSES:
            # Whole sets can cycle; one change at a time, always the first (Murty's rule), does not.
            flips &= flips.cumsum(axis=1) == 1
        next_low, next_high, next_active = np.split(sets ^ flips, [size, 2 * size], axis=1)
        if not changed.any():
            break
        nodes, hessian, gradient, normals, pressed, low, high, at_low, at_high, active = (
            each[changed]
            for each in (
                nodes,
                hessian,
                gradient,
                normals,
                pressed,
                low,
                high,
                next_low,
                next_high,
                next_active,
            )
        )
    return steps, new_multipliers
