"""Other processes that take over some of this one's calculations, and are never waited for."""

from stepmark.workers.team import Team

__all__ = ["Team"]
