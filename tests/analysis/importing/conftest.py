import pytest

from swarmscope.analysis.importing import read_results


@pytest.fixture
def read(tmp_path):
    """Reads a table given as text or bytes."""

    def read(content, **options):
        path = tmp_path / "paper.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_results(path, **options)

    return read


@pytest.fixture
def listing():
    """The best values of each algorithm on each problem, by their names."""

    def listing(results):
        return {
            (algorithm, problem): results.cell(across, down)["best"].tolist()
            for across, algorithm in enumerate(results.algorithms)
            for down, problem in enumerate(results.problem_names)
            if len(results.cell(across, down))
        }

    return listing
