"""View any array in Coverslip: `coverslip.view(image, labels=mask)`."""

from ._http.pages import ViewerError
from ._viewer import Viewer, close_all, view

__all__ = ["Viewer", "ViewerError", "close_all", "view"]
