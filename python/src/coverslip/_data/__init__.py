"""From arrays and paths to the files that the viewer reads. Nothing here knows HTTP."""
