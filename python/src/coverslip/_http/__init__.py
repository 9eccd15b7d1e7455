"""The server, and its connections to the pages that show the viewer."""
