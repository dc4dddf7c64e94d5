"""The words that head columns and label rows in tables of results."""

import re
import unicodedata

# For each role, its headings as `heading_key` gives them, the most telling first.
_HEADINGS = {
    "algorithm": "algorithm algorithms algorithmname algorithmid algo alg algid algname optimizer "
    "optimiser method solver technique approach",
    "problem": "problem problems problemname function functions functionname testfunction "
    "benchmarkfunction testproblem func fun fn funcname problemid functionid funcid fid instance "
    "benchmark dataset",
    "dimension": "dimension dimensions dim dims ndim dimensionality nvar variables d",
    "run": "run runid runno runnumber runindex trial repetition repeat rep replicate replication",
    "seed": "seed randomseed rngseed",
    "best": "best bestvalue bestfitness bestf besty bestcost bestobjective bestsofar fbest "
    "finalvalue finalfitness value fitness fitnessvalue objective objectivevalue functionvalue "
    "cost result score loss fval fx f y",
    "mean": "mean average avg ave meanvalue meanfitness meanbest median",
    "error": "error err besterror finalerror errorvalue meanerror medianerror regret",
    "feasible": "feasible isfeasible feasibility",
    "violation": "violation constraintviolation maxviolation cv",
    "failed": "failed",
    "failure": "failure failurereason",
    "status": "status",
    "maximize": "maximize maximise maximized maximised sense direction goal",
    "constrained": "constrained",
    "optimum": "optimum optimal optimalvalue globaloptimum knownoptimum fopt fmin",
    "evaluations": "evaluations evals nfev nfe nfes fes fevals functionevaluations nevals",
    "evaluations_to_target": "evaluationstotarget evalstotarget",
    "seconds": "seconds time runtime elapsed elapsedtime cputime walltime duration times timesec "
    "timeseconds runtimes timems runtimems",
    "statistic": "statistic statistics stat stats metric metrics measure criterion criteria",
}
HEADINGS = {role: tuple(words.split()) for role, words in _HEADINGS.items()}
_ROLES = {word: role for role, words in HEADINGS.items() for word in words}

# The statistics that may stand for a problem, the best first, and those that may not.
CENTRES = ("mean", "average", "avg", "ave", "aver", "meanerror", "error", "median", "best", "min")
_OTHER_STATISTICS = re.compile(
    r"std|stdev|stddev|sd|standarddeviation|var|variance|iqr|worst|max|rank|p|pvalue|time|sr"
)
_SUMMARY = re.compile(
    r"(mean|average|avg|ave|median|overall|final|total|totals|sum|of|friedman|wilcoxon|test|score"
    r"|rank|ranks|ranking|rankings|count|number|no|best|worst|wins?|ties?|loss|losses|better|worse"
    r"|equal|similar|pvalue|std|summary|grand|all)+|wtl|wlt|wdl|bew|bsw|[+=≈~]+"
)
_ASIDES = re.compile(
    r"no|nr|id|index|unnamed\d+|name|type|class|category|group|range|bounds|budget|runs"
    r"|notes?|comments?|remarks?|winner|"
)


def name_key(text: str) -> str:
    """A name without its case, spacing and leading zeros: "f 01" and "F1" share one."""
    plain = re.sub(r"[\s_\-–−]", "", unicodedata.normalize("NFKC", text).casefold().rstrip("."))
    return re.sub(r"(?<=[a-z])0+(?=\d)", "", plain)


def heading_key(text: str) -> str:
    return re.sub(r"[^\w+=≈~]", "", name_key(text))


def role_of(text: str) -> str | None:
    """What a column holds. A unit in brackets is passed over."""
    return _ROLES.get(heading_key(text)) or _ROLES.get(heading_key(re.sub(r"[(\[].*", "", text)))


def is_numbered_problem(text: str) -> bool:
    return bool(re.fullmatch(r"(cec\d*)?[fp]\d+", name_key(text)))


def is_statistic(text: str) -> bool:
    key = heading_key(text)
    return key in CENTRES or bool(_OTHER_STATISTICS.fullmatch(key))


def is_summary(text: str) -> bool:
    """Whether a row or column sums up the others, as "Mean rank" and "+/=/-" do."""
    return bool(_SUMMARY.fullmatch(heading_key(re.sub(r"(?<=\w)\s*\(.*", "", text[:60]))))


def is_aside(text: str) -> bool:
    """Whether a column of a wide table describes the problem, and is no algorithm's."""
    return bool(_ASIDES.fullmatch(heading_key(text))) or is_summary(text)
