"""An independent statement of docs/mathematics.md in NumPy and SciPy: slow, plain, and sharing no code with the product.

    python3 oracle.py        rewrites the three files beside it
"""
import json
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp


def power(beta):
    return lambda r: (1 + r * r) ** -beta


def acceleration(x, v, psi, kappa):
    w = psi(np.linalg.norm(x[..., :, None, :] - x[..., None, :, :], axis=-1))
    return kappa / (x.shape[-2] - 1) * (w[..., None] * (v[..., None, :, :] - v[..., :, None, :])).sum(-2)


def advance(x, v, psi, kappa, dt, substeps, integrator="euler"):
    def f(z):
        return np.stack([z[1], acceleration(z[0], z[1], psi, kappa)])

    z = np.stack([x, v])
    for _ in range(substeps):
        k1 = f(z)
        if integrator == "euler":
            z = z + dt * k1
        else:
            k2 = f(z + dt / 2 * k1)
            k3 = f(z + dt / 2 * k2)
            z = z + dt / 6 * (k1 + 2 * k2 + 2 * k3 + f(z + dt * k3))
    return z[0], z[1]


def exact(x, v, psi, kappa, end):
    def f(_, y):
        z = y.reshape(2, *x.shape)
        return np.stack([z[1], acceleration(z[0], z[1], psi, kappa)]).ravel()

    y = solve_ivp(f, (0, end), np.stack([x, v]).ravel(), method="DOP853", rtol=1e-13, atol=1e-14).y[:, -1]
    return y.reshape(2, *x.shape)


def ssd(a):
    return 2 * a.var(axis=-2).sum(-1)


def ensemble(method, x0, v0, psi, kappa, p, tau, substeps, steps, replicates, seed):
    """Per-replicate observables after `steps` periods, as arrays. p must divide N."""
    rng, n, dt = np.random.default_rng(seed), len(x0), tau / substeps
    x, v = np.tile(x0, (replicates, 1, 1)), np.tile(v0, (replicates, 1, 1))
    row, clock = np.arange(replicates), np.zeros((replicates, n), int)
    for _ in range(steps):
        if method == "mc":
            drawn = rng.random((replicates, n, n)).argsort(-1)[..., : p - 1]
            for _ in range(substeps):
                dx, dv = (a[row[:, None, None], drawn] - a[:, :, None] for a in (x, v))
                pull = (psi(np.linalg.norm(dx, axis=-1))[..., None] * dv).sum(2)
                x, v = x + dt * v, v + dt * kappa / (p - 1) * pull
            continue
        for _ in range(1 if method == "rbm-1" else n // p):
            order = rng.random((replicates, n)).argsort(-1)
            who = row[:, None, None], (order.reshape(replicates, -1, p) if method == "rbm-1" else order[:, None, :p])
            x[who], v[who] = advance(x[who], v[who], psi, kappa, dt, substeps)
            clock[who] += 1
    path = [(x0, v0)]
    for _ in range(max(steps, clock.max())):
        path.append(advance(*path[-1], psi, kappa, dt, substeps))
    full = np.array([state[1] for state in path])

    def l2(a):
        return np.sqrt((a * a).sum(-1).mean(-1))

    out = {"ssdV": ssd(v), "ssdX": ssd(x), "errorV": l2(v - full[steps]), "errorX": l2(x - path[steps][0]),
           "momentumDrift": np.linalg.norm(v.mean(1) - v0.mean(0), axis=-1)}
    if method == "rbm-r":
        own = full[clock, np.arange(n)]
        out |= {"batchErrorV": l2(v - own), "clockErrorV": l2(own - full[steps])}
    if method != "mc":
        del out["momentumDrift"]
    return out


def constant_kernel(method, n, p, rate, tau, substeps, steps):
    """Exact E ssdV(t) / ssdV(0) and E errorV(t)^2 / (ssdV(0) / 2) for constant psi, rate = kappa psi, forward Euler."""
    dt = tau / substeps
    g = (1 - rate * dt * p / (p - 1)) ** substeps
    full = (1 - rate * dt * n / (n - 1)) ** (substeps * steps)
    keep, count = ((n - p) / (p * (n - 1)), steps) if method == "rbm-1" else ((n - p) / (n - 1), steps * n // p)
    second, first = (keep + (1 - keep) * g * g) ** count, (keep + (1 - keep) * g) ** count
    return second, second - 2 * first * full + full * full


def main():
    here, rng = Path(__file__).parent, np.random.default_rng(2026)
    x, v = rng.uniform(-1, 1, (2, 64, 1))
    v -= v.mean(0)
    (here / "state-64.csv").write_text("x1,v1\n" + "".join(f"{a!r},{b!r}\n" for a, b in zip(x[:, 0].tolist(), v[:, 0].tolist())))

    fixed = []
    for n, d, beta, kappa in (8, 1, 0.25, 1), (7, 2, 0.5, 2.5), (9, 3, 0.8, 0.7):
        a, b = rng.uniform(-2, 2, (2, n, d))
        psi = power(beta)
        case = {"beta": beta, "coupling": kappa, "dt": 0.1, "endTime": 2, "x": a.tolist(), "v": b.tolist()}
        for name, z in (("euler", advance(a, b, psi, kappa, 0.1, 20)), ("rk4", advance(a, b, psi, kappa, 0.1, 20, "rk4")),
                        ("exact", exact(a, b, psi, kappa, 2))):
            case[name] = {"x": z[0].tolist(), "v": z[1].tolist()}
        batches = [rng.permutation(n)[: 2 + k % 3].tolist() for k in range(12)]
        a, b = a.copy(), b.copy()
        for who in batches:
            a[who], b[who] = advance(a[who], b[who], psi, kappa, 0.05, 2)
        case["givenBatches"] = {"tau": 0.1, "dt": 0.05, "integrator": "euler", "batches": batches, "x": a.tolist(), "v": b.tolist()}
        fixed.append(case)
    (here / "deterministic.json").write_text(json.dumps(fixed) + "\n")

    rows = []
    designs = [(m, p, 0.1, 1) for m in ("rbm-1", "rbm-r") for p in (2, 4, 8, 16, 32)]
    designs += [(m, 2, 0.0125 * s, s) for m in ("rbm-1", "rbm-r") for s in (8, 4, 2, 1)] + [("mc", 2, 0.1, 1), ("mc", 4, 0.1, 2)]
    for seed, (method, p, tau, substeps) in enumerate(designs):
        got = ensemble(method, x, v, power(0.25), 1, p, tau, substeps, round(1 / tau), 4000, seed)
        rows.append({"method": method, "batchSize": p, "tau": tau, "dt": tau / substeps, "t": 1, "replicates": 4000,
                     **{k: {"mean": float(f"{a.mean():.7g}"), "sem": float(f"{a.std(ddof=1) / len(a) ** 0.5:.3g}")} for k, a in got.items()}})
    (here / "ensembles.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")


if __name__ == "__main__":
    main()
