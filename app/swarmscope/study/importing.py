"""The path that the manual gives for `swarmscope.analysis.importing`."""

from swarmscope.analysis.importing import *  # noqa: F403
