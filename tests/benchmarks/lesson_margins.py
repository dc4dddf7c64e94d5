"""How often each general claim of the lessons holds, over many more seeds than the tests play."""

import sys

from swarmscope.scenes.claims import Examiner
from swarmscope.scenes.lessons import lesson_files, read_lesson

SEEDS = 100


def main(sources):
    for source in sources:
        lesson = read_lesson(source)
        examiner = Examiner(lesson.stages)
        for step_number, step in enumerate(lesson.steps, 1):
            for number, claim in enumerate(step.claims, 1):
                if claim.seeds > 1:
                    held = [examiner.trial(claim, offset)[0] for offset in range(SEEDS)]
                    note = "" if held[0] or claim.sometimes else ", but not the one on show"
                    name = f"{source}, step {step_number}, claim {number}"
                    print(f"{name}: {sum(held)} of {SEEDS} seeds{note}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or lesson_files())
