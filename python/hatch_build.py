"""Puts a published executable into the wheel, where build_wheel.py has made one."""

import os
import platform
import sysconfig
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def platform_tag() -> str:
    """The platform of the executable, which is this machine's even where Python itself is built for several."""
    if platform.system() == "Darwin":
        # .NET 10 runs on macOS 14 and later.
        return f"macosx_14_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


class ExecutableHook(BuildHookInterface):  # type: ignore[type-arg]
    """Without COHILP_PUBLISHED, the wheel holds the Python code alone."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if published := os.environ.get("COHILP_PUBLISHED"):
            build_data["force_include"][published] = "cohilp/bin"
            build_data["pure_python"] = False
            build_data["tag"] = f"py3-none-{platform_tag()}"
