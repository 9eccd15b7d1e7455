"""Puts the built site, as the npm package has it, into the wheel."""

import json
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilderConfig


class SiteHook(BuildHookInterface[WheelBuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        clone = Path(self.root).parent
        if not (clone / "dist" / "index.html").is_file():
            raise SystemExit(f"The site is not built. Run `npm run bundle` in {clone}, then install again.")
        # An editable install serves dist/ from where it is.
        if version == "editable":
            return
        listed = json.loads((clone / "package.json").read_text("utf-8"))["files"]
        for entry in (clone / "dist").iterdir():
            if f"!dist/{entry.name}" not in listed:
                build_data["force_include"][str(entry)] = f"coverslip/site/{entry.name}"
        build_data["force_include"][str(clone / "LICENSE")] = "coverslip/LICENSE"
