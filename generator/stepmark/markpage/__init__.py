"""The marking page: a local web server through which people enter answers and judge what needs a person."""

from stepmark.markpage.app import make_app
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.server import Server

__all__ = ["OpenFolder", "Server", "make_app"]
