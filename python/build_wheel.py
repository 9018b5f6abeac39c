"""Builds a wheel for this platform into artifacts/wheels. It carries the executable, so its users need no .NET."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
REPOSITORY = PACKAGE.parent


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        published = Path(scratch, "published")
        publish = ["dotnet", "publish", str(REPOSITORY / "src" / "Cli"), "--output", str(published)]
        options = ["--self-contained", "-p:RunAnalyzers=false", "-p:PublishDocumentationFiles=false"]
        subprocess.run([*publish, *options, "--verbosity", "quiet"], check=True)
        shutil.copy(REPOSITORY / "THIRD-PARTY-NOTICES.md", published)
        shutil.copytree(REPOSITORY / "third-party", published / "third-party", dirs_exist_ok=True)

        wheels = REPOSITORY / "artifacts" / "wheels"
        build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(wheels)]
        subprocess.run(build, check=True, cwd=PACKAGE, env={**os.environ, "COHILP_PUBLISHED": str(published)})


if __name__ == "__main__":
    main()
