"""The exam folder that `build` writes: its file names, its lock, its drafts, and recovery after a crash."""

from stepmark.folder.drafts import Draft
from stepmark.folder.exam_folder import Folder
from stepmark.folder.names import Names

__all__ = ["Draft", "Folder", "Names"]
