"""Student psychology based optimization, as in the authors' program.

Das, Mukherjee and Das, Advances in Engineering Software 146 (2020) 102804.
"""

from dataclasses import dataclass

import numpy as np

from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats, Ints
from swarmscope.core.marks import Mark
from swarmscope.core.optimizer import Cast, Group, Optimizer, Steps
from swarmscope.core.parameters import Parameters, population_size
from swarmscope.core.phases import Colour, Phase, Role

STUDENT = Role("student", "account", Colour.WHITE)
FOLLOWER = Role("good follower", "account-school", Colour.SKY, badge="arrow-right-bold")
STRIVER = Role("good striver", "account-school", Colour.GREEN, badge="arrow-up-bold")
AVERAGE = Role("average student", "account", Colour.YELLOW, badge="equal")
GUESSER = Role("guessing student", "account", Colour.PINK, badge="dice-5")
BEST = Role("best student", "account-school", Colour.ORANGE, 1.25, badge="crown")
KINDS = (FOLLOWER, STRIVER, AVERAGE, GUESSER, BEST)  # a student's kind is an index into these
_BEST_KIND = KINDS.index(BEST)

CLASSIFYING = Phase(
    "Classifying",
    "Subject {subject}: all but the best draw a way to study.",
    "chance = ¼ each: follower, striver, average, guesser\n"
    "where all who tie for first place count as best",
)
STUDYING = Phase(
    "Studying",
    "Subject {subject}: each student tries for a new mark in it alone.",
    "best: u = x ± r(x − rival) (Eq. 1)\n"
    "follower: u = best + r(best − x) (Eq. 2a)\n"
    "striver: u = x + r(best − x) + r′(x − mean) (Eq. 2b)\n"
    "average: u = x + r(mean − x) (Eq. 3)\n"
    "guesser: u = low + r(high − low) (Eq. 4)\n"
    "where x is the mark, and r and r′ are random in [0, 1]",
)
EXAMINING = Phase(
    "Examining",
    "Subject {subject}: a new mark stays only if the total improves.",
    "x ← u if f(u) < f(x)\nwhere u differs from x in this subject alone, and f is the objective",
)
RANKING = Phase(
    "Ranking",
    "Subject {subject} is done, and the best student leads the class.",
    "best ← x if f(x) < f(best)\nwhere x is the fittest student; a tie does not unseat the best",
)


@dataclass(frozen=True)
class StudentParameters(Parameters):
    """The settings of SPBO."""

    population: int = population_size(
        20, 3, "Number of students. One iteration costs students × dimensions evaluations."
    )


def study(
    x: Floats, best: float, mean: float, rivals: Floats, guesses: Floats, r1: Floats, r2: Floats
) -> Floats:
    """The mark that each student would try for in one subject, with a row for each of KINDS."""
    follow = r1 * (best - x)
    above_mean = x - mean
    return np.array(
        (
            best + follow,  # Eq. 2a
            x + follow + r2 * above_mean,  # Eq. 2b, whose two random numbers are independent
            x - r1 * above_mean,  # Eq. 3
            guesses,  # Eq. 4
            x + np.copysign(r1, r2 - 0.5) * (x - rivals),  # Eq. 1; r2 gives its random sign
        )
    )


class StudentPsychology(Optimizer[StudentParameters]):
    """SPBO: each kind of student improves by its own rule."""

    title = "Student psychology (SPBO)"
    summary = "A class improves one subject at a time, each student studying in their own way."
    citation = "Das, Mukherjee and Das, Advances in Engineering Software 146 (2020)"
    group = Group.PAPERS
    parameter_class = StudentParameters
    roles = (STUDENT, *KINDS)
    phases = (CLASSIFYING, STUDYING, EXAMINING, RANKING)

    top: int  # the row of the best student
    kinds: Ints | None = None  # set while a subject is under way

    @property
    def iteration_cost(self) -> int:
        return self.size * self.box.dimension

    @property
    def iteration_length(self) -> int:
        return len(self.phases) * self.box.dimension

    def start(self) -> Steps:
        self.students = np.arange(self.size)
        yield from super().start()
        self.top = self.swarm.best

    def iterate(self) -> Steps:
        # In turn, because each subject starts from the class that the one before left.
        for subject in range(self.box.dimension):
            yield from self.take_subject(subject)

    def take_subject(self, subject: int) -> Steps:
        positions, scores, top = self.swarm.positions, self.swarm.scores, self.top
        x, number = positions[:, subject], subject + 1
        mean = x.sum() / self.size
        kind_draws, rival_draws, r1, r2 = self.rng.random((4, self.size))
        kinds = self.kinds = (kind_draws * _BEST_KIND).astype(np.intp)  # a quarter each
        kinds[scores == scores[top]] = _BEST_KIND  # everyone who ties for first place
        yield CLASSIFYING.showing(lambda: [self._class_mean(subject)], subject=number)

        rivals = (rival_draws * self.size).astype(np.intp)
        guesses = self.box.place(r1, subject)
        points = positions.copy()
        points[:, subject] = study(x, x[top], mean, x[rivals], guesses, r1, r2)[
            kinds, self.students
        ]
        yield STUDYING.showing(
            lambda: self._explain(subject, points, kinds, rivals), subject=number
        )

        exams = self.evaluate(points)
        passed = self.swarm.accept(exams, exams.scores < scores)
        yield EXAMINING.showing(lambda: marks.verdicts(points, passed), subject=number)

        self.kinds = None
        if scores[challenger := self.swarm.best] < scores[top]:  # a tie does not unseat the top
            self.top = challenger
        yield RANKING.showing(
            lambda: [marks.rings("top of class", positions[self.top])], subject=number
        )

    def cast(self) -> Cast:
        if self.kinds is None:
            return {BEST: self.swarm.scores == self.swarm.scores.min()}
        return _by_role(self.kinds)

    def _class_mean(self, subject: int) -> Mark:
        return marks.level("class mean", self.swarm.positions.mean(axis=0), subject)

    def _explain(self, subject: int, points: Floats, kinds: Ints, rivals: Ints) -> list[Mark]:
        positions, cast = self.swarm.positions, _by_role(kinds)
        good = cast[FOLLOWER] | cast[STRIVER]
        return [
            self._class_mean(subject),
            marks.links("looks to best", positions[good], positions[self.top]),
            marks.links("chosen rival", positions[cast[BEST]], positions[rivals[cast[BEST]]]),
            marks.arrows("new mark", positions, self.box.clip(points.copy())),
        ]


def _by_role(kinds: Ints) -> dict[Role, Bools]:
    return {role: kinds == kind for kind, role in enumerate(KINDS)}
