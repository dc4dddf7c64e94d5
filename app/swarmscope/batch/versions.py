"""The software that shapes a run's numbers."""

import platform
from contextlib import suppress
from functools import cache
from importlib import metadata

import numpy as np

import swarmscope

_LIBRARIES = ("scipy", "cmaes", "opfunu-core", "ioh")


@cache
def software_versions() -> dict[str, str]:
    versions = {
        "SwarmScope": swarmscope.__version__,
        "Python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
        "numpy": np.__version__,
    }
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions
