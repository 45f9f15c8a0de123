"""Print pip constraints that pin each requirement in pyproject.toml to its declared minimum.

python .ci/lowest.py build    for what builds the package
python .ci/lowest.py run      for its dependencies and all its extras
"""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
project = settings["project"]
groups = {
    "build": [settings["build-system"]["requires"]],
    "run": [project["dependencies"], *project["optional-dependencies"].values()],
}
for group in groups[sys.argv[1]]:
    for requirement in group:
        if ">=" in requirement:
            without_extras = re.sub(r"\[.*\]", "", requirement)  # which a constraint may not have
            print(without_extras.replace(">=", "=="))
