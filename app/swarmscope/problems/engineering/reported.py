"""The designs that Debnath et al. report for CoBSA (Section 5), as printed."""

from typing import NamedTuple


class ReportedDesign(NamedTuple):
    """A design and its cost, as a paper prints them."""

    design: tuple[float, ...]
    cost: float


COBSA_DESIGNS = {
    "three-bar-truss": ReportedDesign((0.7884761, 0.4087993), 263.8946488),
    "welded-beam": ReportedDesign((0.20583967, 3.4704779, 9.0367147, 0.2056296), 1.7242803),
    "speed-reducer": ReportedDesign(
        (3.5, 0.7, 17, 7.3, 7.7161987, 3.3503597, 5.2865659), 2994.4710585
    ),
    "cantilever-beam": ReportedDesign(
        (6.01605591, 5.3091931, 4.4946927, 3.501525, 2.1521718), 1.3399550
    ),
    "i-beam": ReportedDesign((79.9999929, 49.9998265, 0.9000011, 2.3217993), 0.0130741),
    "car-side-impact": ReportedDesign(
        (0.5, 1.107895, 0.51, 0.501, 0.5, 1.5, 0.5, 0.345, 0.192, -30, 0), 19.6504496
    ),
}
