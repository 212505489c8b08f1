"""P.533 §4 and §5.1: E-layer screening, and the mirror height that it is judged by."""

import numpy as np

from skywave.transforms.arrays import Floats, cosd, polynomial, power


def screening_frequency(foe: Floats, incidence110_deg: Floats) -> Floats:
    """fs in MHz. P.533 §4, equation (11)."""
    return 1.05 * foe / cosd(incidence110_deg)


def mirror_height(
    frequency: Floats, hop_km: Floats, fof2: Floats, foe: Floats, m3000f2: Floats, r12: Floats
) -> Floats:
    """hr in km, as it varies with frequency. P.533 §5.1, equations (14) to (16)."""
    x, xr = fof2 / foe, frequency / fof2
    y = np.maximum(x, 1.8)
    h = 1490 / (m3000f2 + 0.18 / (y - 1.4) + 0.096 * (r12 - 25) / 150) - 316
    height = np.empty_like(h)
    above, below, thick_e = (x > 3.33) & (xr >= 1), (x > 3.33) & (xr < 1), x <= 3.33
    height[above] = _above_fof2(hop_km[above], h[above], xr[above])
    height[below] = _below_fof2(hop_km[below], h[below], xr[below])
    height[thick_e] = _over_thick_e_layer(hop_km[thick_e], h[thick_e], y[thick_e])
    return np.minimum(height, 800)


def _above_fof2(d: Floats, h: Floats, xr: Floats) -> Floats:
    """Equation (14)."""
    e1 = polynomial(xr, (0.6, -0.7506, 0.6870, -0.09707))
    f1 = np.where(
        xr <= 1.71, polynomial(xr, (-10.91, 33.50, -32.03, 12.95, -1.862)), 1.21 + 0.2 * xr
    )
    g = np.where(xr <= 3.7, polynomial(xr, (-44.73, 90.47, -63.15, 19.50, -2.102)), 19.25)
    a1 = 140 + (h - 47) * e1
    b1 = 150 + (h - 17) * f1 - a1
    a = (d - (160 + (h + 43) * g)) / (h + 140)
    decay = np.where(b1 >= 0, np.exp(np.maximum(a, 0) * -float(np.log(2.4))), 1)
    # A1 + B1 · decay, in a form that stays exact where A1 is huge.
    return np.asarray(a1 * (1 - decay) + (150 + (h - 17) * f1) * decay)


def _below_fof2(d: Floats, h: Floats, xr: Floats) -> Floats:
    """Equation (15)."""
    z = np.maximum(xr, 0.1)
    a2 = 151 + (h - 47) * polynomial(z, (0.1936, 0.00583, 0.1906))
    b2 = 141 + (h - 24) * polynomial(z, (0.162, 0.883, 0.645)) - a2
    df = np.minimum(0.115 * d / (z * (h + 140)), 0.65)
    b = polynomial(df, (1, -0.378, -8.834, 15.75, -7.535))
    return a2 + b2 * np.where(b2 >= 0, b, 1)


def _over_thick_e_layer(d: Floats, h: Floats, y: Floats) -> Floats:
    """Equation (16)."""
    j = polynomial(y, (16.07, -16.13, 5.863, -0.7126))
    u = 8e-5 * (h - 80) * (1 + 11 * power(y, -2.2)) + 1.2e-3 * h * power(y, -3.6)
    return np.asarray(115 + h * j + u * d)
